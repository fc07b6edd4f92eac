"""How long work reports to its caller, and how the caller stops it."""

import threading
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Step:
    """`fraction` is the share of `stage` that is done; `partial` is an immutable result so far."""

    stage: str
    fraction: float
    partial: Any = None


# Work calls this at least ten times a second. To cancel, the callback raises Cancelled.
Progress = Callable[[Step], None]


# Set while a kernel is being compiled, which takes seconds and reports no progress.
compiling = threading.Event()


def silent(step: Step) -> None:
    """The progress callback of a caller that does not watch."""
