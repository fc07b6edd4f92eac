"""Work as a worker gets it: pickled once, and run for each task."""

import hashlib
import pickle
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from venueplanner.core.errors import InputError
from venueplanner.core.progress import silent


class TaskFailed(Exception):
    """What a task raised, in words: not every error survives the journey from a worker."""


def run_packed(packed_work: bytes, task: Any) -> Any:
    try:
        return _unpacked(packed_work)(task, silent)
    except Exception as error:
        raise TaskFailed(described(error)) from None


def described(error: BaseException) -> str:
    plain = isinstance(error, InputError | TaskFailed)
    return str(error) if plain else f"{type(error).__name__}: {error}"


@cache
def source_digest() -> str:
    """Tells apart two checkouts that bear one release number. Line endings do not count."""
    files = Path(__file__).parents[2].rglob("*.py")
    sources = (path.read_bytes() for path in files if path.parent.name != "sample_venues")
    digests = sorted(hashlib.sha256(each.replace(b"\r\n", b"\n")).digest() for each in sources)
    return hashlib.sha256(b"".join(digests)).hexdigest()[:8]


@lru_cache(maxsize=1)
def _unpacked(packed_work: bytes) -> Any:
    return pickle.loads(packed_work)
