"""The python-flint polynomial rings that generators span."""

from __future__ import annotations

from functools import lru_cache
from hashlib import sha256
from math import lcm
from weakref import WeakValueDictionary

from flint import fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly

from symtruss.algebra.cyclotomic import conjugates, double_cosine, minimal_polynomial
from symtruss.algebra.generators import Generator, Polygonal, Symbol, polygonal
from symtruss.deadline import require_time

LONGEST_NAME = 2000


class Ring:
    """A ring holds polynomials over the rationals. Generators are sorted, so leading terms agree between rings."""

    def __init__(self, generators: tuple[Generator, ...]) -> None:
        self.generators = generators
        names = tuple(map(_short_name, generators))
        self.context = fmpq_mpoly_ctx.get(names, "lex")
        self.is_plain = all(isinstance(g, Symbol) for g in generators)
        self.one = self.context.constant(1)
        self.field = next((Field(self, g) for g in generators if isinstance(g, Polygonal)), None)


class Field:
    """This is what a ring needs whose coefficients are in the field of cos(π/N), and not only rational."""

    def __init__(self, ring: Ring, generator: Polygonal) -> None:
        self.context, self.divisions, self.place = ring.context, generator.divisions, ring.generators.index(generator)
        self.modulus = self.polynomial(minimal_polynomial(self.divisions))

    def polynomial(self, number: fmpq_poly, times: tuple[int, ...] = ()) -> fmpq_mpoly:
        """Gives a number of the field as a polynomial of the ring, times the monomial with these exponents."""
        times = times or (0,) * self.context.nvars()
        before, after = times[: self.place], times[self.place + 1 :]
        return self.context.from_dict({(*before, k, *after): c for k, c in enumerate(number.coeffs()) if c})

    def numbers(self, polynomial: fmpq_mpoly) -> dict[tuple[int, ...], fmpq_poly]:
        """Gives the coefficient of each monomial in the other generators."""
        found: dict[tuple[int, ...], fmpq_poly] = {}
        for exponents, coefficient in polynomial.terms():
            others = tuple(0 if k == self.place else int(e) for k, e in enumerate(exponents))
            found.setdefault(others, fmpq_poly([]))[int(exponents[self.place])] = coefficient
        return found

    def with_image(self, polynomial: fmpq_mpoly, image: fmpq_poly) -> fmpq_mpoly:
        """Puts a number of the field in place of its generator."""
        images = list(self.context.gens())
        images[self.place] = self.polynomial(image)
        return polynomial.compose(*images) % self.modulus

    def lifted(self, polynomial: fmpq_mpoly, divisions: int) -> fmpq_mpoly:
        """Reads the generator in a polynomial as that of a subfield."""
        return self.with_image(polynomial, double_cosine(self.divisions // divisions, self.divisions))

    def cofactor(self, polynomial: fmpq_mpoly) -> fmpq_mpoly:
        """Gives something whose product with a polynomial that is not zero has rational coefficients."""
        if len(numbers := self.numbers(polynomial)) == 1:
            return self.polynomial(next(iter(numbers.values())).xgcd(minimal_polynomial(self.divisions))[1])
        leading = self.polynomial(numbers[max(numbers)].xgcd(minimal_polynomial(self.divisions))[1])
        found, met = leading, [polynomial * leading % self.modulus]
        for image in conjugates(self.divisions):
            require_time()
            if (other := self.with_image(met[0], image)) not in met:
                met.append(other)
                found = found * other % self.modulus
        return found


def _short_name(generator: Generator) -> str:
    """Printing a polynomial repeats each name in each term, which the name of a huge root would not survive."""
    name = generator.name.encode("ascii", "backslashreplace")
    return name.decode() if len(name) <= LONGEST_NAME else "g" + sha256(name).hexdigest()


_alive: WeakValueDictionary[frozenset[Generator], Ring] = WeakValueDictionary()


@lru_cache(maxsize=4096)
def ring_of(generators: frozenset[Generator]) -> Ring:
    """Gives the one ring of these generators. Values in two equal rings would be converted whenever they meet."""
    ring = _alive[generators] = _alive.get(generators) or Ring(tuple(sorted(generators)))
    return ring


@lru_cache(maxsize=4096)
def joined(first: Ring, second: Ring) -> Ring:
    """Gives the least ring that holds both."""
    held = frozenset(first.generators + second.generators)
    if first.field and second.field:
        common = polygonal(lcm(first.field.divisions, second.field.divisions))
        held = frozenset(common if isinstance(g, Polygonal) else g for g in held)
    return ring_of(held)


@lru_cache(maxsize=4096)
def places_in(source: Ring, target: Ring) -> dict[int | str, int | str]:
    """Tells where the generators of one ring stand in another. python-flint would search for them on every call."""
    places = {generator: place for place, generator in enumerate(target.generators)}
    if source.field and target.field:
        places[source.generators[source.field.place]] = target.field.place
    return {k: places[generator] for k, generator in enumerate(source.generators) if generator in places}
