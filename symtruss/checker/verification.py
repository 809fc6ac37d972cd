"""Checks both claims of a certificate, each on its own."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from symtruss.algebra.exact import Exact
from symtruss.algebra.text import as_text
from symtruss.checker.cell import Rejected
from symtruss.checker.certificate import Certificate
from symtruss.checker.evaluation import Test
from symtruss.checker.force_laws import require_force_laws
from symtruss.checker.mechanisms import require_mechanisms
from symtruss.checker.ranges import NOWHERE, examples, validity
from symtruss.checker.results import require_formula
from symtruss.checker.rigidity import stands_at
from symtruss.checker.truss import Truss
from symtruss.errors import InputError, LimitError, NotExact, Overdue
from symtruss.language.expression import Number, names_in
from symtruss.memory import without_collection


@dataclass(frozen=True)
class Objection:
    """Why a claim is not accepted."""

    reason: str
    at: tuple[int, ...] | None = None  # counts, and for the formula positions, at which the check fails
    is_false: bool = False  # whether the claim itself fails there, and not only what should show it
    excess: Exact | None = None  # of what is claimed over what is true
    is_limit: bool = False  # whether the check was merely too large
    variables: tuple[str, ...] = ()  # the names for `at`

    def __str__(self) -> str:
        place = ", ".join(f"{name} = {value}" for name, value in zip(self.variables, self.at or ()))
        return f"at {place}, {self.reason}" if place else self.reason


class Verification:
    """Each check gives None if it is passed, and raises Overdue when its time is over."""

    def __init__(self, certificate: Certificate, earlier: Verification | None = None) -> None:
        """What an `earlier` one found about the structure is kept if both share their question."""
        self.certificate, self.question = certificate, certificate.question
        self.provisos: dict[str, None] = {}  # what must hold for the structure and its load to exist
        self.positions: dict[str, str] = {}  # those in use, with their ranges as the family spells them
        self.has_mechanisms = False  # whether `degenerate` holds anywhere
        if (
            earlier
            and earlier.question is self.question
            and earlier.certificate.angles == certificate.angles
            and earlier.structure is None
        ):
            self.structure, self.bare = None, earlier.bare

    @cached_property
    def bare(self) -> Truss:
        """The structures alone. No position is bound in them."""
        return Truss(self.question, angles=self.certificate.angles)

    @cached_property
    def loaded(self) -> Truss:
        """The structures over the positions of their load and result."""
        self.positions = {name: self.question.table("positions")[name] for name in self.question.positions}
        assumes = names_in(self.certificate.valid) & {*self.question.symbols}  # which the mechanisms must not share
        if not self.positions and not assumes and self.certificate.names is None:
            return self.bare
        names, angles = self.certificate.names, self.certificate.angles
        return Truss(self.question, self.question.positions, names, self.bare.values.provisos, angles)

    @cached_property
    def structure(self) -> Objection | None:
        """To the rules, which must make a structure at every count."""
        return self._objection(lambda: self.bare, Truss.require_sound)

    def coverage(self) -> Objection | None:
        """Objects if the load or the result is of a kind that no certificate can prove."""
        return self.structure or self._objection(lambda: self.loaded, lambda truss: None)

    @cached_property
    def identity(self) -> Objection | None:
        """To the formula, wherever the structure stands. It might stand nowhere."""
        return self.structure or self._objection(lambda: self.loaded, self._require_identity)

    @cached_property
    def _mechanisms(self) -> Objection | None:
        return self.structure or self._objection(lambda: self.bare, self._require_mechanisms)

    def mechanisms(self) -> Objection | None:
        """Judges the second claim."""
        return self._mechanisms

    def formula(self) -> Objection | None:
        """Judges the first claim. If the second is accepted, the structure stands wherever `valid` holds."""
        return self.identity or (self._mechanisms and self.example())

    def example(self) -> Objection | None:
        """Objects unless the structure stands at some counts at which `valid` holds."""
        return self._objection(lambda: self.loaded, self._require_example)

    def adopt_mechanisms(self, other: Verification) -> None:
        """Takes over the verdict on the same claim of the same question, which had other support."""
        mine, theirs = ((x.question.text, x.question.typed_settings, x.certificate.degenerate) for x in (self, other))
        if mine == theirs and self.question.typed_stiffness == other.question.typed_stiffness:
            self._mechanisms, self.has_mechanisms = other._mechanisms, other.has_mechanisms
            self.provisos |= other.provisos

    def _degenerate(self, truss: Truss) -> Test:
        if names_in(self.certificate.degenerate) & {*self.question.ranges, *self.question.symbols}:
            raise Rejected("'degenerate' must be a condition on the counts alone")
        return truss.conditions.condition(self.certificate.degenerate)

    def _require_identity(self, truss: Truss) -> None:
        certificate = self.certificate
        valid = validity(truss, certificate.valid, self._degenerate(truss))
        if isinstance(certificate.formula, list):
            require_force_laws(truss, certificate, certificate.formula, valid)
        else:
            require_formula(truss, certificate, truss.claimed.bound(certificate.formula), valid)
        if next(examples(truss, certificate.valid, valid), None) is None:
            raise Rejected(NOWHERE)

    def _require_example(self, truss: Truss) -> None:
        valid = validity(truss, self.certificate.valid, self._degenerate(truss))
        if not any(stands_at(truss, point) for point in examples(truss, self.certificate.valid, valid)):
            raise Rejected("nothing shows that the structure ever stands, so it may claim nothing")

    def _require_mechanisms(self, truss: Truss) -> None:
        degenerate = self._degenerate(truss)
        require_mechanisms(truss, self.certificate, degenerate)
        self.has_mechanisms = bool(list(truss.structures(degenerate)))
        if next(examples(truss, Number(1), lambda row: True), None) is None:
            raise Rejected(NOWHERE)

    @without_collection
    def _objection(self, made: Callable[[], Truss], check: Callable[[Truss], None]) -> Objection | None:
        truss = None
        try:
            check(truss := made())
        except Rejected as fault:
            if truss is None or fault.at is None or len(fault.at) < len(truss.variables):
                return Objection(str(fault))
            at = fault.at[: len(truss.variables)]
            return Objection(str(fault), at, fault.is_false, fault.excess, variables=tuple(truss.variables))
        except Overdue:
            raise
        except InputError as fault:
            is_limit = isinstance(fault, LimitError) and not isinstance(fault, NotExact)
            return Objection(str(fault).partition("; give")[0], is_limit=is_limit)
        except ZeroDivisionError:
            return Objection("an expression has no value")
        except RecursionError:
            return Objection("an expression is nested deeper than the limit", is_limit=True)
        finally:
            if truss:
                truss.cell.clear()
        for value in truss.values.provisos:
            self.provisos[f"{as_text(-value)} < 0" if as_text(value)[0] == "-" else f"{as_text(value)} > 0"] = None
        return None
