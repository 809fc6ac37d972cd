"""Draws what a family file gives: members, joints and supports."""

from collections import defaultdict

from symtruss.model.distance import varies
from symtruss.model.structure import Support
from symtruss.output.pictures import symbols
from symtruss.output.pictures.canvas import Canvas
from symtruss.output.pictures.scene import GREY, INK, PAPER, Dot, Path


def members(canvas: Canvas, faint: bool) -> None:
    for number, member in enumerate(canvas.structure.members):
        if member.section.varies and not faint:
            _haunch(canvas, number)
        width = 2.2 if member.section.is_beam and not faint else 1.0
        canvas.scene.paths.append(Path(list(canvas.ends(number)), GREY if faint else INK, width))


def _haunch(canvas: Canvas, number: int) -> None:
    """Outlines a member whose stiffness varies, as deep as a rectangle of even width would be."""
    member, (start, end) = canvas.structure.members[number], canvas.ends(number)
    section, length = member.section, canvas.length(number)
    laws = ((section.bending, 1 / 3), (section.axial, 1), (section.shear, 1))
    stiffness, exponent = next((x, exponent) for x, exponent in laws if x and varies(x))
    shares = [k / symbols.CURVE_POINTS for k in range(symbols.CURVE_POINTS + 1)]
    # Just inside its ends, at which it may be infinitely stiff.
    depths = [canvas.real.at(stiffness, length * min(max(t, 0.01), 0.99)) ** exponent for t in shares]
    across = 1j * (end - start) / (abs(end - start) or 1) * min(0.25, 0.08 * abs(end - start)) / max(depths)
    near, far = ([start + (end - start) * t + side * across * x for t, x in zip(shares, depths)] for side in (1, -1))
    canvas.scene.paths.append(Path([*near, *far[::-1], near[0]], INK, 0.5, fill=GREY, opacity=0.35))


def joints(canvas: Canvas) -> None:
    points, rigid = canvas.points, set(canvas.structure.rigid_joints())
    for member in canvas.structure.members:
        for node in rigid.intersection(member.hinges):
            inward = points[member.start + member.end - node] - points[node]
            canvas.scene.dots.append(Dot(points[node] + inward / abs(inward) * 0.17))
        for node, spring in zip((member.start, member.end), member.section.end_stiffness):
            if spring and node not in member.hinges:
                inward = points[member.start + member.end - node] - points[node]
                symbols.joint_spring(canvas.scene, points[node], inward / abs(inward))
    radius = min(0.06, canvas.bar / 12)
    canvas.scene.dots += [Dot(at, radius, INK if node in rigid else PAPER) for node, at in enumerate(points)]


def supports(canvas: Canvas) -> None:
    by_node: dict[int, list[Support]] = defaultdict(list)
    for support in canvas.structure.supports:
        by_node[support.node].append(support)
    for node, held in by_node.items():
        at, rods, turns = canvas.points[node], [s for s in held if s.direction], [s for s in held if not s.direction]
        if sum(s.stiffness is None for s in rods) >= canvas.structure.dimension:
            member, away = canvas.only_member(node), canvas.claim(node, [-1j, -1, 1, 1j])
            if any(s.stiffness is None for s in turns):
                symbols.clamp(canvas.scene, at, -member if member else away)
                continue
            symbols.pin(canvas.scene, at, away)
            rods = []
        for support in rods:
            line = canvas.flat(support.direction or ()) or 1
            line *= (-1 if (round(line.imag, 9), line.real) > (0, 0) else 1) / abs(line)
            symbols.rod(canvas.scene, at, canvas.claim(node, [line, -line]), support.stiffness is not None)
        for support in turns:
            symbols.turn_restraint(canvas.scene, at, support.stiffness is not None)
