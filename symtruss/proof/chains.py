"""This module writes the forces and displacements of a chain of equal cells into a certificate.

Their laws are read off the solution that the formula was read off, if there was one.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator
from contextlib import ExitStack
from dataclasses import replace
from itertools import count

from symtruss.algebra.decays import Decay, decay, decays_in, generators_within
from symtruss.algebra.exact import Exact
from symtruss.algebra.fundamental import Fundamental, fundamental
from symtruss.algebra.generators import Generator, Named, Power
from symtruss.algebra.inspection import symbols_under
from symtruss.algebra.makeup import size
from symtruss.algebra.opaque import named, power_generator, replace_generators
from symtruss.algebra.rational_function import symbol, variable
from symtruss.algebra.roots import root_generator
from symtruss.algebra.surd import divide
from symtruss.algebra.text import as_text
from symtruss.induction.validity import Validity
from symtruss.laws.chains.candidates import Quantities
from symtruss.laws.chains.search import Purpose, chain_search
from symtruss.laws.search import Entries
from symtruss.laws.subject import Subject
from symtruss.model.problem import Counts
from symtruss.piecewise.region import Point
from symtruss.proof.laws import VECTOR, Subjects, Written
from symtruss.proof.outcome import ONE_SPAN
from symtruss.regions.horizon import horizon_of
from symtruss.regions.margins import TooManyRoots
from symtruss.regions.runs import RuleRuns
from symtruss.sampling.sampler import Sampler
from symtruss.sampling.states import ELASTIC_STATE, Component, ElasticState, components_of, rows_of
from symtruss.statics.analysis import Analysis
from symtruss.statics.gauges import Gauge
from symtruss.statics.primary_system import density_scale

SHORT = 12  # terms of a value that is written out wherever it stands


class ChainLaws(Subjects):
    """These are the laws of all unknowns of a chain under its load. The search ends with the stack. Raises NoLaw."""

    def __init__(self, sampler: Sampler, validity: Validity, stack: ExitStack) -> None:
        problem = sampler.task.problem.without_result()
        super().__init__(RuleRuns(problem))
        horizon = horizon_of(problem).past(validity.starts).past(validity.mechanisms.pattern.starts)
        unknowns = Quantities(self._unknowns, self._subject_of_unknown, ELASTIC_STATE, self._read)
        self._search = stack.enter_context(chain_search(sampler, self.runs, horizon, unknowns))
        self._purpose = Purpose.FIRST_CERTIFICATE
        indices = (index for rule in self.plan.in_use(problem.load, None) for index in rule.indices)
        self._names = _Names(
            taken={*problem.scope.counts, *problem.scope.symbols, *indices},
            constants={*problem.variables, *problem.symbols},
        )

    def _unknowns(self, analysis: Analysis, at: Counts) -> Iterator[Gauge]:
        for column, (of_member, axis, origin) in enumerate(components_of(analysis)):
            kind = "member" if of_member else "support"
            yield Gauge(f"{kind} {axis}", origin, {column: density_scale(analysis, column)}, {})
        for origin, rows in zip(self.origins(self.problem.values(at)), rows_of(analysis)):
            yield from (Gauge(f"motion {k}", origin, {}, {} if x is None else {x: 1}) for k, x in enumerate(rows))

    def _subject_of_unknown(self, quantity: str, rule: int, indices: Point) -> tuple[Subject, Point]:
        kind, axis = quantity.split()
        if kind != "motion":
            return self.of_force(Component(kind == "member", int(axis), (rule, indices)))
        return self.placed(VECTOR, "nodes", int(axis), (rule, indices))

    def _read(self, at: Counts, state: ElasticState) -> Entries:
        return self.densities(at, state.forces) | self.vectors(at, state.displacements)

    def learn(self, counts: Counts) -> bool:
        """Takes in an objection of the checker at these counts, and tells whether the evidence may now differ."""
        was_untested, self._purpose = self._purpose is Purpose.FIRST_CERTIFICATE, Purpose.LATER_CERTIFICATE
        return self._search.add_places(self.problem.places(counts)) or was_untested

    def evidence(self) -> dict[str, Written | dict[str, str]]:
        """Gives the keys `loaded` and `displacements` of a proof, and `names` unless all laws are rational."""
        pieces = [(subject, piece) for subject, own in self._search.pieces(self._purpose).items() for piece in own]
        forces = [(subject, piece) for subject, piece in pieces if subject.quantity != VECTOR]
        motions = [(subject, piece) for subject, piece in pieces if subject.quantity == VECTOR]
        loaded, displacements = self.written(forces, self._names.used_in), self.written(motions, self._names.used_in)
        forms = (form for _, piece in pieces for form in piece.law.branches.values())
        if self._names.definitions or any(isinstance(g, Power) for form in forms for g in generators_within(form)):
            return {"names": dict(self._names.definitions), "loaded": loaded, "displacements": displacements}
        return {"loaded": loaded, "displacements": displacements}


class _Names:
    """A certificate defines the roots, the amplitudes and other long values once, as X1, X2, ...

    Those names avoid the `taken` ones. A long value can have one only if it holds no other names than the `constants`.
    """

    def __init__(self, taken: Collection[str], constants: set[str]) -> None:
        self.definitions: dict[str, str] = {}  # each after those that it uses
        self._constants = constants
        self._fresh = (f"X{k}" for k in count(1) if f"X{k}" not in taken)
        self._given: dict[Generator, str] = {}
        self._two_pairs: Decay | None = None  # the one such recurrence that the checker gets through

    def used_in(self, form: Exact) -> Exact:
        """Writes a form in the names, and defines those that are new."""
        return replace_generators(form, self._replacement)

    def _replacement(self, generator: Generator) -> Exact | None:
        if generator in self._given:
            return symbol(self._given[generator])
        if isinstance(generator, Power):
            return power_generator(self.used_in(generator.base), generator.exponent)
        if isinstance(generator, Fundamental):
            return self._in_chebyshev(generator)
        if isinstance(generator, Decay):
            if generator.side:
                raise TooManyRoots(ONE_SPAN)
            t = as_text(generator.mean)
            return self._defined(generator, f"({t})*(1 - sqrt(1 - 1/({t})**2))")
        if isinstance(generator, Named):
            value = self.used_in(generator.value)
            if generator.is_shown or (size(generator.value) > SHORT and symbols_under(generator) <= self._constants):
                return self._defined(generator, as_text(value))
            return named(value)
        return None

    def _in_chebyshev(self, solution: Fundamental) -> Exact:
        """Writes g in Chebyshev polynomials, whose arguments t get names."""
        root, means = solution.root, []
        if root.side:
            self._two_pairs = self._two_pairs or root
            if root != self._two_pairs:
                raise TooManyRoots(ONE_SPAN)
        for side in (1, -1) if root.side else (0,):
            text = f"{as_text(root.mean)} + ({side})*sqrt({as_text(root.spread)})" if side else as_text(root.mean)
            means.append(self._defined(replace(root, name=text), text))
        first, *second = (fundamental(solution.index, decays_in(decay(t))[0]) for t in means)
        if not second:
            return first
        return named(divide(first - second[0], 4 * variable(root_generator(root.spread))))

    def _defined(self, generator: Generator, text: str) -> Exact:
        if generator not in self._given:
            self._given[generator] = name = next(self._fresh)
            self.definitions[name] = text
        return symbol(self._given[generator])
