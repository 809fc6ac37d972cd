"""What the checker has accepted."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Proved:
    formula: bool
    mechanisms: bool
    reason: str | None = None  # why not both
    certificate: str | None = None  # its text, if either claim was accepted
    provisos: tuple[str, ...] = ()  # conditions on the symbols, without which the structure would not exist


ONE_SPAN = "proofs cover two pairs of roots along one row of equal cells, and this formula has more, or repeated ones"
NOT_SOUGHT = Proved(False, False, "no proof was asked for")


def judged(formula: object, mechanisms: object, certificate: str | None, provisos: Iterable[str] = ()) -> Proved:
    """Sums up the objections to the two claims, each of which is None or words itself as `str`."""
    first, second = (None if each is None else str(each) for each in (formula, mechanisms))
    reason = f"the formula: {first}; the mechanisms: {second}" if first and second and first != second else None
    return Proved(
        not first, not second, reason or first or second, None if first and second else certificate, (*provisos,)
    )
