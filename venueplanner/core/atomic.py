"""Writing a file so that a full disk or a kill leaves the earlier one whole."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from venueplanner.core.errors import InputError


@contextmanager
def replacing(path: str | Path) -> Iterator[Path]:
    """Yield a scratch path beside `path`, which takes its place once the block has written it."""
    check_writable(path)
    target = Path(path).resolve()
    scratch = target.with_name(f".{secrets.token_hex(6)}.part{target.suffix}")
    try:
        scratch.touch()
        yield scratch
        with scratch.open("rb+") as written:
            os.fsync(written.fileno())
        if target.exists():
            shutil.copymode(target, scratch)
        scratch.replace(target)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror or error}.") from error
    finally:
        with suppress(OSError):
            scratch.unlink()


def write_bytes(path: str | Path, content: bytes) -> None:
    with replacing(path) as scratch:
        scratch.write_bytes(content)


def check_writable(path: str | Path) -> None:
    """Refuse a bad output path. Call it before long work, so that the work is not wasted."""
    try:
        target = Path(path).resolve()
        if not target.parent.is_dir():
            cause = "its folder does not exist"
        elif target.exists() and not target.is_file():
            cause = "it is a folder or a device, not a file"
        elif not os.access(target.parent, os.W_OK):
            cause = "its folder is read-only"
        elif target.exists() and not os.access(target, os.W_OK):
            cause = "it is read-only"
        else:
            return
    except OSError as error:
        cause = str(error.strerror)
    raise InputError(f"Cannot write {path}: {cause}.")
