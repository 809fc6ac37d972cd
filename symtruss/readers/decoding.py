"""The one place where a user's file becomes text, however it was saved."""

import codecs
import re
import unicodedata
from pathlib import Path

from symtruss.errors import InputError, LimitError

MAX_BYTES = 5_000_000
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
# Letters that stand alone in Western text, as words or as the sign for a diameter.
_WESTERN_WORDS = {letter.encode("cp1252") for letter in "àáåèéíóöøÀÁÅÈÉÍÓÖØ"}


def read_text(path: Path) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    return decoded(data, str(path))


def decoded(data: bytes, source: str) -> str:
    if len(data) > MAX_BYTES:
        raise LimitError(f"{source} is larger than the limit of {MAX_BYTES:,} bytes")
    try:
        text = _in_its_encoding(data)
    except UnicodeDecodeError:
        text = "\0"
    if "\0" in text:
        raise InputError(f"{source} is not a text file; save it as plain text in UTF-8")
    return unicodedata.normalize("NFC", re.sub(r"\r+\n|\r", "\n", text)).lstrip("\ufeff").rstrip("\x1a")


def _in_its_encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding)
    if data.count(0) * 5 > len(data):
        return data.decode("utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        mended = data.decode("utf-8", "replace")
        if sum(not c.isascii() for c in mended) > 3 * mended.count("\ufffd"):  # UTF-8 with a stray byte
            return mended
        return data.decode("cp1251" if _looks_cyrillic(data) else "cp1252", "replace")


def _looks_cyrillic(data: bytes) -> bool:
    """Cyrillic words are wholly above ASCII, while Western accents and a times sign stand among ASCII letters."""
    words = re.findall(rb"[A-Za-z\xc0-\xff]*[\xc0-\xd6\xd8-\xff][A-Za-z\xc0-\xff]*", data)
    cyrillic = sum(len(word) for word in words if min(word) >= 0xC0 and word not in _WESTERN_WORDS)
    western = sum(2 for word in words if min(word) < 0xC0)
    return cyrillic > western
