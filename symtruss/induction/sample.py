"""One exact solve: the unit of work that is spread over processes and kept on disk."""

import hashlib
import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from symtruss.algebra.rewriting import substituted
from symtruss.algebra.ring import Exact, Generator
from symtruss.algebra.storage import from_data, to_data
from symtruss.errors import InputError, located
from symtruss.files import make_folder, write_whole
from symtruss.model.problem import Counts, Problem
from symtruss.model.structure import Structure
from symtruss.statics.analysis import Analysis
from symtruss.statics.lengths import Standins
from symtruss.statics.results import measure

TERM_FORMAT = 1
# The result's sums, as `measure` gives them; None for a mechanism.
Sample = tuple[Exact, ...] | None


@dataclass(frozen=True)
class Task:
    problem: Problem
    varying: tuple[tuple[int, Generator], ...] = ()  # by rule: the root that stands for a length that changes
    folder: Path | None = None

    def standins(self, counts: Counts) -> Standins:
        values = self.problem.named(counts)
        return {(rule, substituted(root.argument, values)): root for rule, root in self.varying}

    def run(self, counts: Counts) -> Sample:
        structure, standins = self.problem.build(counts), self.standins(counts)
        if self.folder is None:
            return self._solved(structure, standins, counts)
        path = self.folder / f"{_fingerprint(structure, standins)}.json"
        try:
            return _read(path)
        except (OSError, ValueError, LookupError, TypeError, RecursionError):  # absent or damaged
            sample = self._solved(structure, standins, counts)
            _write(path, sample)
            return sample

    def _solved(self, structure: Structure, standins: Standins, counts: Counts) -> Sample:
        if structure.result is None:
            raise InputError(f"{self.problem.family.source}: there is no [results] entry to derive")
        analysis = Analysis(structure, standins)
        try:
            return None if analysis.mechanisms else measure(analysis, structure.result)
        except InputError as error:
            raise located(error, self.problem.subject(counts)) from None


def _fingerprint(structure: Structure, standins: Standins) -> str:
    """Terms are filed under the built structure itself, so no change to a family can meet a stale one."""
    sections = {member.section: None for member in structure.members}
    numbers = {section: number for number, section in enumerate(sections)}
    members = [(start, end, numbers[section], hinges) for start, end, section, hinges in structure.members]
    parts = (
        TERM_FORMAT,
        structure.points,
        [*sections],
        members,
        structure.supports,
        structure.load,
        structure.result,
        standins,
    )
    return hashlib.sha256(repr(parts).encode()).hexdigest()


def _checksum(name: str, sums: Any) -> str:
    return hashlib.sha256(json.dumps([name, sums]).encode()).hexdigest()


def _write(path: Path, sample: Sample) -> None:
    sums = sample and [to_data(value) for value in sample]
    make_folder(path.parent)  # a worker may be on another machine
    write_whole(path, json.dumps({"format": TERM_FORMAT, "sums": sums, "checksum": _checksum(path.stem, sums)}))


def _read(path: Path) -> Sample:
    entry = json.loads(path.read_text(encoding="utf-8"))
    if entry["format"] != TERM_FORMAT or entry["checksum"] != _checksum(path.stem, entry["sums"]):
        raise ValueError("damaged entry")
    return entry["sums"] and tuple(map(from_data, entry["sums"]))
