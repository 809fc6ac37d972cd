"""A drawing or a plot as plain data, for a program that shows it in its own way."""

import math
from dataclasses import asdict

from symtruss.design.exhibit import Exhibit, Mode
from symtruss.model.rules import Rules
from symtruss.output.json_types import JsonObject
from symtruss.output.pictures.chart import COLOURS, Chart
from symtruss.output.pictures.scene import XY, Scene
from symtruss.output.printers.plain import one_line


def _xy(point: XY) -> list[float]:
    return [round(point.real, 4), round(point.imag, 4)]


def scene_data(scene: Scene, exhibit: Exhibit | None) -> JsonObject:
    return {
        "bounds": list(map(_xy, scene.bounds(0.15))),
        "paths": [vars(each) | {"points": list(map(_xy, each.points))} for each in scene.paths],
        "dots": [vars(each) | {"at": _xy(each.at)} for each in scene.dots],
        "texts": [vars(each) | {"at": _xy(each.at), "text": one_line(each.text)} for each in scene.texts],
        "nodes": list(map(_xy, scene.nodes)),
        "velocities": list(map(_xy, scene.velocities)),
        **({"dimension": exhibit.structure.dimension, "members": _members(exhibit)} if exhibit else {}),
        **({"mode": _mode(exhibit.mode, scene)} if exhibit and exhibit.mode else {}),
    }


def _mode(mode: Mode, scene: Scene) -> JsonObject:
    frequency, swing = mode.spectrum[mode.number - 1], list(map(_xy, scene.swing))
    return {"number": mode.number, "of": len(mode.spectrum), "frequency": frequency, "swing": swing}


def _members(exhibit: Exhibit) -> list[JsonObject]:
    structure, plan = exhibit.structure, exhibit.problem.family.plan
    found: list[JsonObject] = []
    for number, (start, end, section, _, indices) in enumerate(structure.members):
        rule = plan.bars[section.rule] if isinstance(plan, Rules) else None
        found.append(
            {
                "nodes": [start, end],
                "ends": [structure.label(start), structure.label(end)],
                "group": section.group,
                "rule": rule.place if rule else f"line {section.rule}",
                "indices": dict(zip(rule.indices, indices)) if rule else {},
                "force": exhibit.response.forces[number]
                if exhibit.response and not (exhibit.mode or exhibit.envelope)
                else None,
                **(dict(zip(("greatest", "least"), exhibit.envelope[number])) if exhibit.envelope else {}),
            }
        )
    return found


def chart_data(chart: Chart) -> JsonObject:
    curves = [
        asdict(each) | {"ys": [None if math.isnan(y) else y for y in each.ys], "colour": COLOURS[each.style]}
        for each in chart.curves
    ]
    return asdict(chart) | {"curves": curves}
