"""Users' names as identifiers of other languages."""

import keyword
import re
import unicodedata
from collections.abc import Callable, Iterable

_MAPLE = set(
    "I D E O Pi gamma Beta Chi Ci Psi Si Zeta GAMMA Catalan Digits Order Re Im Ei Li FAIL NULL And Or Not infinity "
    "true false undefined constants and assuming break by catch description do done elif else end error export fi "
    "finally for from global if implies in intersect local minus mod module next not od option options or proc quit "
    "read return save stop subset then to try union until use uses while xor abs add arccos arctan cos cot csc sec "
    "degree diff exp floor harmonic int irem iquo length limit ln log max min mul op order piecewise plot print "
    "product rem root seq shift sign sin sqrt subs sum table tan time type value".split()
)


def _ascii(name: str) -> str:
    """Greek letters by name and Cyrillic ones by sound, as Unicode names them."""

    def spelled(character: str) -> str:
        if character.isascii():
            return character
        words = unicodedata.name(unicodedata.normalize("NFKD", character)[0], "").split()
        if "LETTER" not in words:
            return unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode() or f"u{ord(character):x}"
        word = words[-1].replace("LAMDA", "LAM")  # lambda is a keyword to too many readers
        return word.capitalize() if "CAPITAL" in words else word.lower()

    text = re.sub(r"[^A-Za-z0-9]+", "_", "".join(map(spelled, name))).strip("_")
    return text if text[:1].isalpha() else "x" + text


def for_maple(name: str) -> str:
    name = _ascii(name)
    return name + "_" if name in _MAPLE else name


def for_mathematica(name: str) -> str:
    """The system owns some single capitals and nearly any capitalised word; an underscore makes a pattern."""
    name = _ascii(name).replace("_", "")
    is_word = re.match(r"[A-Z]+[a-z]{2}|(Pi|Re|Im|If|Do|Or|On|In|Dt|Up|GCD|LCM|URL|CDF|PDF)$|[A-Z][a-z][A-Z]", name)
    return "s" + name if name in tuple("CDEIKNO") or is_word else name


def for_python(name: str) -> str:
    name = unicodedata.normalize("NFKC", name)
    name = name if name.isidentifier() else _ascii(name)
    return (
        name + "_"
        if keyword.iskeyword(name) or name in ("math", "mpmath", "abs", "float", "ValueError", "__debug__")
        else name
    )


def renaming(names: Iterable[str], rule: Callable[[str], str]) -> dict[str, str]:
    """A distinct identifier for each name; those that need no change keep their own."""
    proposed = {name: rule(name) for name in names}
    taken = {name for name, new in proposed.items() if new == name}
    for name, new in proposed.items():
        if new != name:
            while new in taken:
                new += "0"
            taken.add(new)
            proposed[name] = new
    return proposed
