"""Writes a certificate for some claims, and has the checker judge it."""

from __future__ import annotations

import json
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from typing import TYPE_CHECKING, Any, NamedTuple

from symtruss.algebra.surd import divisions_of
from symtruss.checker.certificate import FORMAT, parse_certificate
from symtruss.checker.rules import RESULTS
from symtruss.checker.verification import Objection, Verification
from symtruss.deadline import time_limit
from symtruss.errors import InputError, MechanismError
from symtruss.induction.counts import standing
from symtruss.induction.validity import Validity
from symtruss.model.problem import Problem
from symtruss.progress import report, stage
from symtruss.proof.evidence import EMPTY, Evidence, Support
from symtruss.proof.outcome import Proved, judged
from symtruss.proof.reach import too_many_cases
from symtruss.regions.margins import NoLaw
from symtruss.regions.turning import is_turning
from symtruss.sampling.sampler import Sampler, sampling
from symtruss.sampling.search import LATEST_CHANGE, Search
from symtruss.sequences.table import NoFit

if TYPE_CHECKING:
    from symtruss.proof.rings import RingEvidence

MOST_ATTEMPTS = 10


class Attempt(NamedTuple):
    outcome: Proved
    objections: list[Objection]


def prove(
    problem: Problem, claims: Mapping[str, Any], validity: Validity, search: Search, given_up: str | None = None
) -> Attempt:
    """Tries to prove both claims within the time limit; or only the mechanisms, if the formula is `given_up`, and why.

    `claims` are keys of the JSON output: `valid`, `degenerate`, and `formula` or else `laws` and `reactions`.
    """
    with time_limit(search.time_limit), sampling(problem, search) as sampler, ExitStack() as stack:
        prover = _Prover(sampler, claims, validity, stack)
        prover.given_up = given_up
        with stage("proving"):
            formula, mechanisms = prover.objections()
    outcome = judged(formula, mechanisms, prover.text(), prover.provisos)
    return Attempt(outcome, [each for each in (formula, mechanisms) if each])


def with_new_standing(problem: Problem, claims: Mapping[str, Any], seconds: float) -> Verification | None:
    """Gathers fresh support for the claim on mechanisms alone, and gives the verification that accepts it, if any."""
    with sampling(problem, Search(time_limit=seconds)) as sampler, ExitStack() as stack:
        try:
            validity = standing(sampler).verified.validity
        except (NoLaw, MechanismError):
            return None
        prover = _Prover(sampler, claims, validity, stack)
        return None if prover.mechanisms(Evidence(sampler, validity, stack)) else prover.verification


class _Prover:
    def __init__(self, sampler: Sampler, claims: Mapping[str, Any], validity: Validity, stack: ExitStack) -> None:
        self.problem = problem = sampler.task.problem
        self.sampler, self.validity, self.stack = sampler, validity, stack
        self.verification: Verification | None = None
        self.given_up: str | None = None  # why the formula is not tried
        self.provisos: dict[str, None] = {}  # of the claims that were accepted
        self.document: dict[str, Any] = {
            "format": FORMAT,
            "family": problem.family.text,
            "load": problem.load,
            "result": problem.result,
            "part": problem.part,
            "set": {**{name: str(value) for name, value in problem.fixed.items()}, **problem.settings},
            "stiffness": problem.stiffness,
            **claims,
            "proof": dict(EMPTY),
        }

    def text(self) -> str:
        return json.dumps(self.document, indent=1, ensure_ascii=False) + "\n"

    def objections(self) -> tuple[Objection | None, Objection | None]:
        """Gives the objection to the formula and that to the mechanisms, each None if its claim is accepted."""
        problem = self.problem
        if problem.family.text is None:
            return (Objection("a Python family has no rules that a checker could read"),) * 2
        if any(rule.distance for rule in problem.rules.bars):
            return (Objection("proofs do not cover members whose stiffness depends on the distance along them"),) * 2
        if is_turning(problem):
            return self._of_ring()
        if not problem.variables and any(divisions_of(x) for point in problem.build().points for x in point):
            self.document["proof"]["angles"] = {"unit": "pi/2", "step": "pi"}  # one polygon, in its own field
        if reason := too_many_cases(self.validity.mechanisms):
            return (Objection(reason),) * 2
        if fault := self._judged(dict, lambda checked: checked.structure):
            return fault, fault
        # By its text, each claim on the mechanisms that was accepted for these structures, with its support.
        accepted: dict[str, Support] = problem.bare().found("accepted mechanisms", dict)
        claim = self.document["degenerate"]
        evidence = Evidence(self.sampler, self.validity, self.stack, needs_anchors=claim not in accepted)
        formula = self._formula(evidence)
        order = self.document["proof"]["order"]
        if claim in accepted:
            self.document["proof"] |= accepted[claim]
        elif mechanisms := self.mechanisms(evidence):
            return formula or self._judged(dict, self._identity_and_example), mechanisms
        elif not self.provisos:
            accepted[claim] = {key: self.document["proof"][key] for key in ("anchors", "order", "velocities")}
        if order and order != self.document["proof"]["order"]:  # the saved certificate must show both claims
            formula = formula or self._judged(dict, lambda checked: checked.identity)
        return formula, None

    def _of_ring(self) -> tuple[Objection | None, Objection | None]:
        """Does the same for a ring, whose support comes from its difference equations."""
        from symtruss.proof.rings import RingEvidence

        try:
            evidence = RingEvidence(self.problem)
        except NoLaw as cause:
            return (Objection(str(cause)),) * 2
        self.document["proof"]["angles"] = evidence.angles(self.document)
        if fault := self._judged(dict, lambda checked: checked.structure):
            return fault, fault
        mechanisms = self.mechanisms(evidence)
        before, formula = dict(self.document["proof"]), self._formula(evidence)
        if any(before[key] != self.document["proof"][key] for key in ("order", "angles")):  # both claims must stand
            mechanisms = mechanisms or self.mechanisms(evidence)
        return formula or (mechanisms and self._judged(dict, Verification.example)), mechanisms

    @stage("the formula")
    def _formula(self, evidence: Evidence | RingEvidence) -> Objection | None:
        """Judges the formula wherever the structure stands."""
        if self.problem.result and self.problem.kind.name not in RESULTS:
            kind = self.problem.kind
            return Objection(f"proofs do not cover the {kind.name}{' estimate' if kind.is_frequency else ''}")
        if self.given_up:
            return Objection(self.given_up)
        uncovered = self._judged(dict, Verification.coverage)
        return uncovered or self._judged(evidence.of_formula, lambda checked: checked.identity, evidence)

    @stage("the mechanisms")
    def mechanisms(self, evidence: Evidence | RingEvidence) -> Objection | None:
        """Judges the claim on the mechanisms."""
        return self._judged(evidence.of_mechanisms, Verification.mechanisms, evidence)

    @staticmethod
    def _identity_and_example(checked: Verification) -> Objection | None:
        return checked.identity or checked.example()

    def _judged(
        self,
        gather: Callable[[], Support],
        judge: Callable[[Verification], Objection | None],
        evidence: Evidence | RingEvidence | None = None,
    ) -> Objection | None:
        """Adds support and mends it until the checker, which reads the very text that would be saved, accepts."""
        search, objection = self.sampler.search, None
        try:
            for _ in range(MOST_ATTEMPTS):
                self.document["proof"] |= gather()
                report("checking the certificate")
                question = self.verification.question if self.verification else None
                self.verification = Verification(parse_certificate(self.text(), question), self.verification)
                objection = judge(self.verification)
                self.provisos |= self.verification.provisos
                if objection is None and evidence:
                    evidence.keep()
                if objection is None or objection.is_false or objection.at is None or evidence is None:
                    break
                counts = objection.at[: len(self.problem.free)]
                if max(counts, default=0) > LATEST_CHANGE * search.max_terms or not evidence.learn(counts):
                    break
        except (NoLaw, InputError) as cause:
            return objection or Objection(str(cause))
        except (NoFit, ArithmeticError, LookupError, TypeError, ValueError, RecursionError) as cause:
            return objection or Objection(f"an internal error, please report it with your input: {cause!r}")
        return objection
