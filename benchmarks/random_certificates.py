"""Tries to get a false claim past the checker: `python -m benchmarks.random_certificates [LAST] [FIRST]`.

Each seed gives a small family, which is derived and proved. Its certificate is then changed several times. Whatever the
checker accepts is compared with exact solves at all small counts and positions, at several proportions. The
seeds below zero give rings, arcs and domes.
"""

import gc
import json
import random
import re
import sys
from collections import Counter
from dataclasses import replace
from functools import lru_cache
from itertools import product

import mpmath
import sympy

import symtruss
from benchmarks.mixed_families import changed, draft_of
from benchmarks.mixed_rings import changed_ring, ring_of
from symtruss.checker.certificate import parse_certificate
from symtruss.checker.verification import Verification
from symtruss.deadline import time_limit
from symtruss.errors import LimitError
from symtruss.readers.family_file import parse_family
from symtruss.readers.question import pose
from symtruss.statics.analysis import Analysis

CHANGES, SECONDS, LAST_COUNT = 6, 6, 4
SECONDS_FOR_A_RING, LAST_RING = 20, 7
SYMBOLS = ("a", "h", "d", "P", "e", "EF", "EI", "c")
PROPORTIONS = [(3, 4, 5, 7, 2, 11, 17, 13), (12, 5, 13, 2, 3, 19, 7, 5), (8, 15, 7, 5, 11, 3, 2, 23)]


def judged(certificate, seconds=SECONDS):
    """Gives whether each claim is accepted, and the conditions on the symbols that go with them."""
    try:
        with time_limit(seconds):
            checked = Verification(parse_certificate(json.dumps(certificate)))
            return checked.formula() is None, checked.mechanisms() is None, list(getattr(checked, "provisos", ()))
    except symtruss.InputError:
        return False, False, []


@lru_cache(maxsize=256)
def reader(text):
    """Reads a claim with SymPy, as a function of a dictionary of numbers."""
    expression = sympy.S(sympy.parse_expr(text, {"e": sympy.Symbol("e")}))
    names = sorted(expression.free_symbols, key=str)
    function = sympy.lambdify(names, expression, "mpmath")
    function.__globals__["range"] = lambda first, stop: range(int(first), int(stop))  # for the ends of a sum
    return lambda values: function(*(mpmath.mpf(values[x.name]) for x in names))


def is_near(claim, values, true):
    with mpmath.workdps(60):
        try:
            return true is not None and abs(claim(values) - (x := mpmath.mpf(sympy.N(true, 50)))) <= 1e-12 * (
                1 + abs(x)
            )
        except ZeroDivisionError:
            return False


def with_numbers(settings, values):
    """A symbol may be set to a multiple of itself."""
    own = {name: re.sub(rf"\b{name}\b", str(values.get(name, name)), x) for name, x in settings.items()}
    return values | own


def fault_of(certificate, formula, mechanisms, provisos):
    """Gives the first thing that solves say against the accepted claims, or None."""
    try:
        family = parse_family(certificate["family"], "family")
    except symtruss.InputError as error:
        return f"solve refuses the file: {error}"
    free = {name: least for name, least in family.counts.items() if name not in certificate["set"]}
    valid, degenerate = reader(certificate["valid"]), reader(certificate["degenerate"])
    conditions, compared, exists = list(map(reader, provisos)), 0, False
    last = LAST_RING if "angles" in certificate["proof"] else LAST_COUNT
    for numbers, counts in product(PROPORTIONS, product(*(range(n, last + 2 - len(free)) for n in free.values()))):
        values = dict(zip(SYMBOLS, numbers)) | dict(zip(free, counts))
        if not all(condition(values) for condition in conditions):
            continue
        if not _ties_hold(certificate, family, values):
            if formula and any(map(valid, _places(certificate, values))):
                return f"the formula is claimed at {values}, where a tied count is too small"
            continue
        exists, settings = True, with_numbers(certificate["set"], values)
        try:
            structure = pose(family, None, None, settings, certificate["stiffness"]).bare().build(())
            moves = bool(Analysis(structure).mechanisms)
            if mechanisms and moves != bool(degenerate(values)):
                return f"a mechanism is missed or made up at {values}"
            for place in _places(certificate, values) if formula and not moves else ():
                if valid(place):
                    compared += 1
                    if not _holds(certificate, family, place):
                        return f"the formula is wrong at {place}"
        except LimitError:
            compared += 1
        except symtruss.InputError as error:
            return f"solve refuses at {values}: {error}"
    return "the formula is claimed nowhere" if formula and exists and not compared else None


def _ties_hold(certificate, family, values):
    """Tells whether each count that is set has at least its least value. A tie may use one that is set to a number."""
    texts = {name: x for name, x in certificate["set"].items() if name in family.counts}
    numbers = values | {name: int(x) for name, x in texts.items() if x.isdecimal()}
    return all(reader(x.replace("min", "Min"))(numbers) >= family.counts[name] for name, x in texts.items())


def _places(certificate, values):
    if "k" in certificate["set"]:
        return [values]
    if re.search(r"\bk\b", certificate["valid"]):
        return [values | {"k": k} for k in range(-1, 2 * LAST_COUNT + 2)]
    return [values | {"k": 1}]  # which a claim without k must not depend on, and need not be in range for


def _holds(certificate, family, values):
    options = {"set": with_numbers(certificate["set"], values), "stiffness": certificate["stiffness"]}
    if "formula" in certificate:
        solved = symtruss.solve(family, certificate["load"], certificate["result"], part=certificate["part"], **options)
        return is_near(reader(certificate["formula"]), values, solved.value)
    forces = symtruss.solve(replace(family, results=()), certificate["load"], **options).forces
    for law in certificate["laws"]:
        for indices in product(range(-1, 2 * LAST_RING + 2), repeat=len(law["indices"])):
            at = values | dict(zip(law["indices"], indices))
            if reader(law["where"])(at):
                ends = tuple(re.sub(r"\[(.*)]", lambda x, at=at: f"[{int(reader(x[1])(at))}]", x) for x in law["ends"])
                if not is_near(reader(law["formula"]), at, forces.get(ends)):
                    return False
    return True


def outcomes(seed):
    """Goes through what became of one family, and then of each change to its certificate."""
    draft, change = (ring_of(seed), changed_ring) if seed < 0 else (draft_of(seed), changed)
    draw, seconds = random.Random(seed), SECONDS_FOR_A_RING if seed < 0 else SECONDS
    command = symtruss.forces if draw.random() < 0.15 else symtruss.derive
    try:
        found = command(
            parse_family(draft.text(), "family"), **draft.options, search=symtruss.Search(time_limit=seconds)
        )
    except symtruss.MismatchError as error:
        yield f"FALSE: withheld, since {error}"
        return
    except symtruss.SymtrussError as error:
        yield {2: "bad input", 3: "always a mechanism", 4: "no formula"}[error.exit_code]
        return
    if "internal error" in (found.proof.reason or ""):
        yield f"FALSE: {found.proof.reason}"
    if not (found.proof.formula or found.proof.mechanisms):
        yield "verified only"
        return
    original = json.loads(found._proved.certificate)
    # A proof that ran out of time may still be accepted when it is checked afresh. It is then compared with solves.
    has_verdict = "time limit" not in (found.proof.reason or "")
    for number in range(CHANGES + 1):
        certificate = change(original, draw) if number else original
        formula, mechanisms, provisos = judged(certificate, seconds)
        if not number and has_verdict and (formula, mechanisms) != (found.proof.formula, found.proof.mechanisms):
            yield "FALSE: the saved certificate gets another verdict"
        elif (formula or mechanisms) and (fault := fault_of(certificate, formula, mechanisms, provisos)):
            yield f"FALSE: {f'change {number}' if number else 'as derived'}, {fault}"
        else:
            claims = ["neither claim", "one claim", "both claims"][formula + mechanisms]
            yield f"{'changed' if number else 'derived'}, {claims} accepted"


if __name__ == "__main__":
    last, first = map(int, [*sys.argv[1:], *["2000", "-200"][len(sys.argv) - 1 :]])
    counted = Counter()
    gc.set_threshold(100_000)  # as the command line does
    for seed in range(first, last):
        try:
            found = list(outcomes(seed))
        except Exception as error:
            found = [f"FALSE: an internal error, {error!r}"]
        for outcome in found:
            counted[outcome.partition(":")[0]] += 1
            if outcome.startswith("FALSE"):
                print(f"seed {seed}: {outcome}", flush=True)
    for name, times in counted.most_common():
        print(f"{times:6} {name}")
    sys.exit(bool(counted["FALSE"]))
