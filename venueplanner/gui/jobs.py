"""Work off the GUI thread. Workers see only plain values; replies come back through one signal."""

import gc
import sys
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from venueplanner.core.errors import Cancelled
from venueplanner.core.progress import Progress, Step

_LANES_AT_ONCE = 8


def _ignore(value: Any) -> None:
    """A reply that nobody waits for."""


@dataclass(eq=False)
class _Job:
    work: Callable[[Progress], Any]
    done: Callable[[Any], None]
    failed: Callable[[BaseException], None]
    progress: Callable[[Step], None]
    stop: threading.Event = field(default_factory=threading.Event)
    steps: dict[str, Step] = field(default_factory=dict)  # the latest of each stage, not yet shown


class Jobs(QObject):
    """Each named lane runs one job at a time, and only its newest request waits behind that."""

    failed = Signal(object)  # an exception that its job had no handler for
    changed = Signal()  # a lane started or ended
    stepped = Signal(str, object)  # a lane, and its latest Step
    _reply = Signal(object)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._pool = ThreadPoolExecutor(_LANES_AT_ONCE, "venueplanner")
        self._running: dict[str, _Job] = {}
        self._waiting: dict[str, _Job] = {}
        self._closed = False
        self._reply.connect(self._call, Qt.ConnectionType.QueuedConnection)
        self._ticker = QTimer(self, interval=50)
        self._ticker.timeout.connect(self._show_progress)

    def start(
        self,
        lane: str,
        work: Callable[[Progress], Any],
        done: Callable[[Any], None] = _ignore,
        *,
        progress: Callable[[Step], None] = _ignore,
        failed: Callable[[BaseException], None] | None = None,
        cancel_older: bool = True,
    ) -> None:
        """Call `work(progress)` on a worker, and the other callbacks on the GUI thread.

        A cancelled job is never heard from again. Live views let the older job finish instead, or
        a steady drag would never see a result.
        """
        if self._closed:
            return
        if cancel_older:
            self.cancel(lane)
        self._waiting[lane] = _Job(work, done, failed or self.failed.emit, progress)
        self._advance(lane)
        self.changed.emit()

    def cancel(self, lane: str) -> None:
        self._waiting.pop(lane, None)
        if lane in self._running:
            self._running[lane].stop.set()
            self.changed.emit()

    def cancel_all_but(self, *spared: str) -> None:
        for lane in {*self._running, *self._waiting} - set(spared):
            self.cancel(lane)

    def is_busy(self, lane: str) -> bool:
        running = self._running.get(lane)
        return lane in self._waiting or (running is not None and not running.stop.is_set())

    @property
    def idle(self) -> bool:
        return not self._running

    def close(self) -> None:
        """Cancel everything, and wait for the workers to end."""
        self._closed = True
        for lane in list(self._running):
            self.cancel(lane)
        self._ticker.stop()
        self._pool.shutdown()
        self._running.clear()

    def _advance(self, lane: str) -> None:
        if lane not in self._running and lane in self._waiting:
            job = self._running[lane] = self._waiting.pop(lane)
            self._pool.submit(self._work, lane, job.work, job.stop, job.steps)
            if not self._ticker.isActive():
                self._ticker.start()

    def _work(
        self,
        lane: str,
        work: Callable[[Progress], Any],
        stop: threading.Event,
        steps: dict[str, Step],
    ) -> None:
        def report(step: Step) -> None:
            if stop.is_set():
                raise Cancelled
            steps.pop(step.stage, None)  # so that the newest stage comes last
            steps[step.stage] = step

        try:
            self._reply.emit(partial(self._finish, lane, work(report), None))
        except BaseException as error:
            self._reply.emit(partial(self._finish, lane, None, error))

    def _call(self, reply: Callable[[], None]) -> None:
        if not self._closed:
            reply()

    def _finish(self, lane: str, result: Any, error: BaseException | None) -> None:
        self._show_progress()
        job = self._running.pop(lane)
        self._advance(lane)
        if not self._running:
            self._ticker.stop()
        self.changed.emit()
        if job.stop.is_set():
            return
        if error is None:
            job.done(result)
        else:
            job.failed(error)

    def _show_progress(self) -> None:
        for lane, job in list(self._running.items()):
            for stage in list(job.steps):
                if (step := job.steps.pop(stage, None)) and not job.stop.is_set():
                    job.progress(step)
                    self.stepped.emit(lane, step)


def collect_on_gui_thread(owner: QObject) -> None:
    """Python's cycle collector runs on any thread, and could destroy a QObject on a worker."""

    modules = 0

    def collect() -> None:
        nonlocal modules
        if modules != len(sys.modules):  # what imports make lives for good, and is slow to scan
            modules = len(sys.modules)
            gc.freeze()
        due = [count > limit for count, limit in zip(gc.get_count(), (700, 10, 100), strict=True)]
        if any(due):
            gc.collect(max(generation for generation in range(3) if due[generation]))

    gc.disable()
    timer = QTimer(owner, interval=100)
    timer.timeout.connect(collect)
    timer.start()
