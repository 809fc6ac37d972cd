"""What the checker has accepted."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Proved:
    formula: bool
    mechanisms: bool
    reason: str | None = None  # why not both
    certificate: str | None = None  # its text, if either claim was accepted


ONE_PAIR = "proofs cover cells with one pair of roots, and these have more"
NOT_SOUGHT = Proved(False, False, "no proof was asked for")


def judged(formula: str | None, mechanisms: str | None, certificate: str | None) -> Proved:
    """From the objection to each claim, if there is one."""
    both = f"the formula: {formula}; the mechanisms: {mechanisms}"
    reason = both if formula and mechanisms and formula != mechanisms else formula or mechanisms
    return Proved(not formula, not mechanisms, reason, None if formula and mechanisms else certificate)
