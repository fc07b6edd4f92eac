"""Results go to standard output; notes and progress go to standard error."""

import argparse
import json
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from venueplanner.core.progress import Progress, Step


def add_json_flag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="Print one JSON object instead.")


def print_json(result: dict[str, Any]) -> None:
    print(json.dumps(result, allow_nan=False))


def print_text(text: str) -> None:
    """Print a summary, even where the console's code page lacks a label's letters."""
    encoding = sys.stdout.encoding or "utf-8"
    print(text.encode(encoding, "replace").decode(encoding))


def note(text: str) -> None:
    print(f"note: {text}", file=sys.stderr)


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
            print(text, end="\r" if terminal else "\n", file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        if width:
            print(" " * width, end="\r", file=sys.stderr)
