"""Writing files so that a failure never leaves half of one."""

import os
import secrets
import shutil
from pathlib import Path

from symtruss.errors import InputError


def write_whole(path: str | os.PathLike[str], content: str | bytes) -> None:
    """Writes beside the target and renames, so the old file stays whole until the new one is."""
    data = content.encode() if isinstance(content, str) else content
    target = Path(os.path.realpath(path))
    draft = target.parent / f".symtruss-{secrets.token_hex(6)}.tmp"
    try:
        if target.exists() and not target.is_file():  # a pipe or a device must not be replaced
            target.write_bytes(data)
            return
        try:
            draft.write_bytes(data)
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None


def make_folder(path: str | os.PathLike[str]) -> Path:
    try:
        Path(path).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {path}: {error.strerror}") from None
    return Path(path)
