"""`verify`, and what is known of a proof."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any

from symtruss.api.arguments import checked
from symtruss.errors import InputError, located
from symtruss.files import write_whole
from symtruss.output.sheets.proof import proof_json
from symtruss.proof.outcome import Proved, judged
from symtruss.sampling.search import Search


class Proof:
    """True if both claims are proved."""

    def __init__(self, proved: Proved) -> None:
        self._proved = proved
        self.formula: bool = proved.formula
        """Whether the checker has accepted the formula for all counts that `valid` covers."""
        self.mechanisms: bool = proved.mechanisms
        """Whether it has accepted that the structure is a mechanism just where `degenerate` holds."""
        self.reason: str | None = proved.reason
        """Why not both."""

    def __bool__(self) -> bool:
        return self.formula and self.mechanisms

    def json(self) -> dict[str, Any]:
        """The object under the key `proof` of the JSON output."""
        return proof_json(self._proved)

    @checked
    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the certificate. Raises InputError if neither claim is proved, since then there is none."""
        if self._proved.certificate is None:
            raise InputError(f"there is no certificate: {self.reason}")
        write_whole(path, self._proved.certificate)

    def __repr__(self) -> str:
        return f"Proof({', '.join(f'{key}={value!r}' for key, value in self.json().items())})"


class Verification(Proof):
    """What the checker says of a saved certificate."""

    def __init__(self, path: str | os.PathLike[str], seconds: float) -> None:
        from symtruss.checker import verification
        from symtruss.checker.certificate import parse_certificate
        from symtruss.deadline import time_limit
        from symtruss.readers.decoding import read_text

        text = read_text(Path(path))
        with time_limit(seconds):
            try:
                self._certificate = certificate = parse_certificate(text)
            except InputError as error:
                raise located(error, str(path)) from None
            checker = verification.Verification(certificate)
            objections = checker.formula(), checker.mechanisms()
        self._reasons = [each.describe(certificate.problem) if each else None for each in objections]
        super().__init__(judged(self._reasons[0], self._reasons[1], text))

    def text(self) -> str:
        """As the command line prints it."""
        from symtruss.output.sheets.verification import verification_text

        return verification_text(self._certificate, *self._reasons)

    def json(self) -> dict[str, Any]:
        """The object that `verify --format json` prints."""
        from symtruss.output.sheets.verification import verification_json

        return verification_json(self._certificate, self._proved)

    __repr__ = text


@checked
def verify(path: str | os.PathLike[str], *, time_limit: float = 60) -> Verification:
    """Checks a certificate for all counts, from the family's rules in it. The answer is true if both claims hold.

    Raises InputError for a file that is damaged, too large, or takes more than `time_limit` seconds.

    >>> from symtruss import derive
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     derive("cantilever").proof.save(f"{folder}/proof.json")
    ...     bool(verify(f"{folder}/proof.json"))
    True
    """
    return Verification(path, Search(time_limit=time_limit).time_limit)
