"""Exact terms on disk: one JSON file for each, named by a hash of the built structure."""

import hashlib
import json
from pathlib import Path
from typing import Any

from symtruss.algebra.storage import from_data, to_data
from symtruss.files import make_folder, write_whole
from symtruss.model.results import Frequency, Result, Sums
from symtruss.model.structure import Loading, Section, Structure, Support
from symtruss.statics.lengths import VaryingLengths

TERM_FORMAT = 1


def fingerprint(structure: Structure, varying: VaryingLengths, reading: str = "result") -> str:
    """Terms are filed under the built structure itself, so no change to a family can meet a stale one.

    The hashed text is part of the stored format. It may gain a field only where the structure has a use for it.
    """
    sections = {member.section: None for member in structure.members}
    numbers = {section: number for number, section in enumerate(sections)}
    members = [(start, end, numbers[section], hinges) for start, end, section, hinges, _ in structure.members]
    roots = (
        f"{key!r}: {_record('Generator', name=x.name, kind=x.kind, argument=x.argument)}" for key, x in varying.items()
    )
    parts = [
        str(TERM_FORMAT),
        repr(structure.points),
        f"[{', '.join(map(_section, sections))}]",
        repr(members),
        f"[{', '.join(map(_support, structure.supports))}]",
        _loading(structure.load),
        _result(structure.result) if structure.result else "None",
        f"{{{', '.join(roots)}}}",
    ]
    origins = [reading, *(x.indices for x in structure.members), *(x.origin for x in structure.supports)]
    parts += [] if reading == "result" else [repr(origins)]
    return hashlib.sha256(f"({', '.join(parts)})".encode()).hexdigest()


def _record(title: str, **fields: object) -> str:
    return f"{title}({', '.join(f'{name}={value!r}' for name, value in fields.items())})"


def _section(x: Section) -> str:
    first = {"group": x.group, "axial": x.axial, "is_beam": x.is_beam, "bending": x.bending, "rule": x.rule}
    plain = vars(Section(x.group, x.axial))
    return _record("Section", **first | {name: getattr(x, name) for name in plain if getattr(x, name) != plain[name]})


def _support(x: Support) -> str:
    return _record("Support", node=x.node, direction=x.direction, stiffness=x.stiffness)


def _loading(x: Loading) -> str:
    first = {"forces": x.forces, "moments": x.moments, "distributed": x.distributed}
    return _record("Load", **first | {name: value for name, value in vars(x).items() if value})


def _result(x: Result) -> str:
    first = {
        "kind": x.name,
        "nodes": x.nodes,
        "direction": x.directions if x.directions[1:] else x.direction,
        "mass": getattr(x, "mass", None),
        "part": x.part,
    }
    if isinstance(x, Frequency) and x.has_own_masses:
        first["own"] = [each.own for each in x.masses]
    covered = {"node", "ends", "masses", "along", "about", "bound", "sizes", "has_own_masses"}
    return _record(
        "Result",
        **first | {name: value for name, value in vars(x).items() if value is not None and name not in covered},
    )


def _checksum(name: str, sums: Any) -> str:
    return hashlib.sha256(json.dumps([name, sums]).encode()).hexdigest()


def write_term(path: Path, sample: Sums | None) -> None:
    sums = sample and [to_data(value) for value in sample]
    make_folder(path.parent)  # a worker may be on another machine
    write_whole(path, json.dumps({"format": TERM_FORMAT, "sums": sums, "checksum": _checksum(path.stem, sums)}))


def read_term(path: Path) -> Sums | None:
    entry = json.loads(path.read_text(encoding="utf-8"))
    if entry["format"] != TERM_FORMAT or entry["checksum"] != _checksum(path.stem, entry["sums"]):
        raise ValueError("damaged entry")
    return entry["sums"] and tuple(map(from_data, entry["sums"]))
