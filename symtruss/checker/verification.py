"""Checks both claims of a certificate, each on its own."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from symtruss.algebra.exact import Exact
from symtruss.checker.cell import Rejected
from symtruss.checker.certificate import Certificate
from symtruss.checker.evaluation import Test
from symtruss.checker.force_laws import require_force_laws
from symtruss.checker.mechanisms import require_mechanisms
from symtruss.checker.ranges import validity
from symtruss.checker.results import require_formula
from symtruss.checker.truss import Truss
from symtruss.errors import InputError, LimitError, Overdue
from symtruss.language.expression import names_in
from symtruss.memory import without_collection
from symtruss.model.problem import Counts, Problem


@dataclass(frozen=True)
class Objection:
    """Why a claim is not accepted."""

    reason: str
    at: Counts | None = None  # counts and positions at which the check fails
    is_false: bool = False  # whether the claim itself fails there, and not only what should show it
    excess: Exact | None = None  # of what is claimed over what is true

    def describe(self, problem: Problem) -> str:
        return f"at {problem.describe(self.at)}, {self.reason}" if self.at else self.reason


class Verification:
    """Each claim gives None if it is accepted. Raises Overdue."""

    def __init__(self, certificate: Certificate, earlier: Verification | None = None) -> None:
        """What an `earlier` one found about the very same problem is not checked again."""
        self.certificate, self.problem = certificate, certificate.problem
        if earlier and earlier.problem == self.problem and earlier.structure() is None:
            self._structure = None
            if earlier.certificate.names == certificate.names:
                self.truss = earlier.truss

    @cached_property
    def truss(self) -> Truss:
        return Truss(self.problem, self.certificate.names)

    @cached_property
    def _structure(self) -> Objection | None:
        return self._objection(lambda: self.truss.require_sound())

    def structure(self) -> Objection | None:
        """Whether the rules can be read, and make a truss at every count."""
        return self._structure

    def formula(self) -> Objection | None:
        return self._structure or self._objection(self._require_formula)

    def mechanisms(self) -> Objection | None:
        return self._structure or self._objection(self._require_mechanisms)

    def _degenerate(self) -> Test:
        if names_in(self.certificate.degenerate) & {*self.problem.positions, *self.problem.symbols}:
            raise Rejected("'degenerate' must be a condition on the counts alone")
        return self.truss.conditions.condition(self.certificate.degenerate)

    def _require_formula(self) -> None:
        truss, certificate = self.truss, self.certificate
        valid = validity(truss, certificate.valid, self._degenerate())
        if isinstance(certificate.formula, list):
            require_force_laws(truss, certificate, certificate.formula, valid)
        else:
            require_formula(truss, certificate, truss.claimed.scope.resolve(certificate.formula), valid)

    def _require_mechanisms(self) -> None:
        require_mechanisms(self.truss, self.certificate, self._degenerate())

    @without_collection
    def _objection(self, check: Callable[[], None]) -> Objection | None:
        try:
            check()
        except Rejected as fault:
            return Objection(
                str(fault), fault.at and fault.at[: len(self.problem.variables)], fault.is_false, fault.excess
            )
        except Overdue:
            raise
        except LimitError as fault:
            return Objection(str(fault).partition(";")[0])  # without the advice, which is for those who derive
        except (InputError, ZeroDivisionError, RecursionError) as fault:
            return Objection(str(fault) if isinstance(fault, InputError) else "an expression has no value")
        finally:
            if "truss" in vars(self):
                self.truss.cell.clear()
                self.truss.values.assumed.clear()
        return None
