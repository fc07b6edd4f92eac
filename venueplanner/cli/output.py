"""Results go to standard output; notes and progress go to standard error."""

import argparse
import json
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from venueplanner.core.errors import InputError
from venueplanner.core.progress import Progress, Step, compiling

COMPILING = (
    "Compiling the calculations for this computer. It happens once, and may take a minute or so."
)
_COMPILING_POLL_S = 0.5


def add_json_flag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--json", action="store_true", help="Print one JSON object in place of the summary."
    )


def print_json(result: dict[str, Any]) -> None:
    print_text(json.dumps(result, allow_nan=False))


def print_text(text: str) -> None:
    try:
        print(text, flush=True)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"Cannot write the output: {error.strerror}.") from error


def note(text: str) -> None:
    say(f"note: {text}")


def say(text: str, end: str = "\n") -> None:
    """To standard error. A log that cannot be written is no reason to lose the work."""
    with suppress(OSError):
        print(text + end, end="", file=sys.stderr, flush=True)


@contextmanager
def progress_line() -> Iterator[Progress]:
    """Progress on one rewritten line of a terminal, or a line every few seconds in a log."""
    terminal = sys.stderr.isatty()
    interval_s = 0.1 if terminal else 5.0
    shown_s = time.monotonic()
    width = 0

    def show(step: Step) -> None:
        nonlocal shown_s, width
        if time.monotonic() - shown_s >= interval_s:
            shown_s = time.monotonic()
            text = f"{step.stage}: {step.fraction:.0%}".ljust(width)
            width = len(text) if terminal else 0
            say(text, end="\r" if terminal else "\n")

    try:
        yield show
    finally:
        if width:
            say(" " * width, end="\r")


@contextmanager
def noting_compilation() -> Iterator[None]:
    """Says once that kernels are being compiled, since no progress moves meanwhile."""
    ended = threading.Event()

    def watch() -> None:
        while not ended.wait(_COMPILING_POLL_S):
            if compiling.is_set():
                return note(COMPILING)
        return None

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        yield
    finally:
        ended.set()
        watcher.join()
