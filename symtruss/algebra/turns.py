"""Sets symbols in a law of a ring without working out its angles, which at a large count would take a large field."""

from collections.abc import Mapping

from symtruss.algebra.compounds import Summed
from symtruss.algebra.exact import Exact
from symtruss.algebra.generators import Angular, Generator, Power, Root, Symbol
from symtruss.algebra.inspection import is_rational, symbols_under
from symtruss.algebra.opaque import as_opaque, power_generator, replace_generators
from symtruss.algebra.rational_function import variable
from symtruss.algebra.roots import root_generator, sqrt
from symtruss.algebra.text import as_text


def with_angles_kept(value: Exact, values: Mapping[str, Exact]) -> Exact:
    """Puts values in place of symbols. Tangents, roots and powers stay opaque generators, of their new arguments."""

    def inner(part: Exact) -> Exact:
        return with_angles_kept(part, values)

    def replacement(generator: Generator) -> Exact | None:
        if not symbols_under(generator) & values.keys():
            return None
        match generator:
            case Symbol(name):
                return values[name]
            case Angular(angle=angle):
                return variable(type(generator)(f"{generator.kind}({as_text(inner(angle), str)})", inner(angle)))
            case Root(radicand=radicand):
                radicand = inner(radicand)
                return as_opaque(sqrt(radicand)) if is_rational(radicand) else variable(root_generator(radicand))
            case Power(base=base, exponent=exponent):
                return power_generator(inner(base), inner(exponent))
            case Summed():
                return generator.with_parts(*map(inner, generator.parts))
        raise TypeError(f"cannot set a symbol in {generator.name}")

    return replace_generators(as_opaque(value), replacement)
