"""`venueplanner compile`: compile every kernel now, so that no first use has to wait."""

import argparse
import time

from venueplanner.cli.output import note, print_text, say
from venueplanner.core.cores import CORES
from venueplanner.planning.studies.workers import run_tasks


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--workers", type=int, default=min(CORES, 4), metavar="W",
        help="Processes to compile in. Default: one for each core, up to 4.",
    )  # fmt: skip


def run(args: argparse.Namespace) -> int:
    """Exits with 1 when any part failed."""
    from venueplanner.cli.first_uses import FIRST_USES, use

    started_s, log = time.monotonic(), _Log(len(FIRST_USES))
    run_tasks(use, FIRST_USES, log, args.workers)
    if not log.failures:
        print_text(f"All is compiled, after {time.monotonic() - started_s:.0f} s.")
    return 1 if log.failures else 0


class _Log:
    def __init__(self, planned: int) -> None:
        self._planned, self._ended, self.failures = planned, 0, 0

    def finished(self, task: str, result: None) -> None:
        self._ended += 1
        say(f"Compiled {self._ended} of {self._planned}: {task}")

    def failed(self, task: str, message: str) -> None:
        self.failures += 1
        note(f"Could not compile {task}: {message}")

    def note(self, text: str) -> None:
        note(text)

    def tick(self) -> None:
        pass
