"""The conventional signs for supports and loads."""

import cmath
from collections.abc import Callable

from symtruss.output.pictures.scene import GREEN, INK, PAPER, XY, Dot, Path, Scene

SIZE = 0.36
CURVE_POINTS = 24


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


def joint_spring(scene: Scene, at: XY, inward: XY) -> None:
    """Draws a spiral on a member, beside the node to which it is softly joined."""
    centre = at + inward * 0.27
    scene.paths.append(Path([centre + cmath.rect(0.17, k / 3) for k in range(20)], PAPER, 0.1, fill=PAPER))
    scene.paths.append(Path([centre + inward * cmath.rect(0.17 * k / 38, (k - 38) / 3) for k in range(39)], width=0.7))


def distributed(scene: Scene, start: XY, end: XY, arrow_at: Callable[[float], XY], is_straight: bool = True) -> None:
    """`arrow_at` gives the arrow that stands for the intensity at each share of the way."""
    if start == end:
        return
    shares = [0, 1] if is_straight else [k / CURVE_POINTS for k in range(CURVE_POINTS + 1)]
    steps, pull = max(2, round(abs(end - start) / 0.4)), max(map(arrow_at, shares), key=abs)
    along = abs((pull / (end - start)).imag) * abs(end - start) < 0.05  # a load along the member is set beside it
    shift = (end - start) / abs(end - start) * 0.15j if along else -pull / abs(pull) * 0.06
    for k in range(steps + 1):
        tip, arrow = start + (end - start) * k / steps + shift, arrow_at(k / steps)
        if abs(arrow) > 0.05:
            scene.arrow(tip - arrow * (0.7 if along else 1), tip, GREEN, 0.6)
    if not along:
        scene.paths.append(Path([start + (end - start) * t - arrow_at(t) + shift for t in shares], GREEN, 0.6))
