"""The conventional signs for supports and loads."""

import cmath

from symtruss.output.pictures.scene import GREEN, INK, PAPER, XY, Dot, Path, Scene

SIZE = 0.36


def _ground(scene: Scene, at: XY, away: XY, half: float = 0.26) -> None:
    across = away * 1j
    scene.paths.append(Path([at - across * half, at + across * half], width=0.8))
    for k in range(5):
        foot = at + across * half * (k / 2 - 1)
        scene.paths.append(Path([foot, foot + 0.11 * (away - across)], width=0.5))


def pin(scene: Scene, at: XY, away: XY) -> None:
    base = at + away * SIZE
    scene.paths.append(Path([at, base + away * 0.19j, base - away * 0.19j, at], width=0.8, fill=PAPER))
    _ground(scene, base, away)


def rod(scene: Scene, at: XY, away: XY, elastic: bool) -> None:
    length = SIZE * (1.9 if elastic else 1.3)
    coils = [away * complex(length * (0.25 + k / 10), 0.09 * (-1) ** k) for k in range(6)] if elastic else []
    lead = [away * length * 0.2, *coils, away * length * 0.8] if elastic else []
    scene.paths.append(Path([at, *(at + p for p in lead), at + away * length], width=0.8))
    _ground(scene, at + away * length, away, 0.17)
    if not elastic:
        scene.dots.append(Dot(at + away * length, 0.045))


def clamp(scene: Scene, at: XY, away: XY) -> None:
    _ground(scene, at, away, 0.34)


def turn_restraint(scene: Scene, at: XY, elastic: bool) -> None:
    if elastic:
        scene.paths.append(Path([at + cmath.rect(0.008 * k, k / 3) for k in range(36)], width=0.6))
    else:
        scene.paths.append(
            Path([at + 0.12 * corner for corner in (1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j, 1 + 1j)], fill=INK)
        )


def moment(scene: Scene, at: XY, sense: float, colour: str = GREEN) -> None:
    arc = [at + cmath.rect(0.42, cmath.pi / 2 + sense * (k / 5 - 2)) for k in range(21)]
    scene.paths.append(Path(arc[:-2], colour))
    scene.arrow(arc[-3], arc[-1] + (arc[-1] - arc[-2]), colour)


def distributed(scene: Scene, start: XY, end: XY, first: XY, last: XY) -> None:
    """`first` and `last` are the arrows that stand for the intensities at its two ends."""
    if start == end:
        return
    steps, pull = max(2, round(abs(end - start) / 0.4)), max(first, last, key=abs)
    along = abs((pull / (end - start)).imag) * abs(end - start) < 0.05  # a load along the member is set beside it
    shift = (end - start) / abs(end - start) * 0.15j if along else -pull / abs(pull) * 0.06
    for k in range(steps + 1):
        tip, arrow = start + (end - start) * k / steps + shift, first + (last - first) * k / steps
        if abs(arrow) > 0.05:
            scene.arrow(tip - arrow * (0.7 if along else 1), tip, GREEN, 0.6)
    if not along:
        scene.paths.append(Path([start - first + shift, end - last + shift], GREEN, 0.6))
