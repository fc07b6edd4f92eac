"""A file that is parsed once, however often it is read with other choices."""

import gc
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

from venueplanner.files.import_log import Findings

T = TypeVar("T")


class LayoutFile:
    """Keeps the last outcome of each slow step, with what that step reported."""

    def __init__(self, path: str | Path) -> None:
        self.path = path
        self._kept: dict[str, tuple[object, Any, Findings]] = {}
        self._lock = threading.RLock()

    @classmethod
    def of(cls, source: "str | Path | LayoutFile") -> "LayoutFile":
        return source if isinstance(source, LayoutFile) else cls(source)

    def once(
        self, step: str, choices: object, findings: Findings, work: Callable[[Findings], T]
    ) -> T:
        """The outcome of `work`, which runs again only when `choices` have changed."""
        with self._lock, _collector_paused():
            if step not in self._kept or self._kept[step][0] != choices:
                own = Findings()
                try:
                    self._kept[step] = (choices, work(own), own)
                except BaseException:
                    findings.include(own)
                    raise
            _, outcome, own = self._kept[step]
        findings.include(own)
        return outcome

    def forget(self, step: str) -> None:
        with self._lock:
            self._kept.pop(step, None)


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Parsing makes millions of objects that all stay, and each collection would visit them."""
    was_running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_running:
            gc.enable()
