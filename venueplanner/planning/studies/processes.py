"""A pool of spawned processes that end at once when it closes, or when their parent is killed.

Each has a pipe of its own, whose far end only it holds, so its death at any moment ends the read
or write that waits on it. The standard process pool shares its pipes, and can wait for ever on a
worker that died while it started, or in the middle of a reply.
"""

import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from multiprocessing import resource_tracker
from queue import SimpleQueue
from typing import Any

from venueplanner.core.errors import InputError
from venueplanner.core.progress import compiling
from venueplanner.planning.studies.packed import TaskFailed, run_packed

_WATCH_S = 0.2


class Processes:
    def __init__(self, packed_work: bytes, workers: int) -> None:
        context = multiprocessing.get_context("spawn")
        self._packed_work = packed_work
        self._compiled_at_s = context.RawValue("d", 0.0)  # when a worker was last seen compiling
        self._said_compiling = False
        self._callers = ThreadPoolExecutor(workers)
        self._idle: SimpleQueue[tuple[Any, bool]] = SimpleQueue()  # a pipe; has it sent the work?
        self._started: list[tuple[Any, Any]] = []
        try:
            for _ in range(workers):
                self._start(context)
        except BaseException as error:
            self.close()
            if isinstance(error, OSError):
                raise InputError(f"Cannot start {workers} workers: {error.strerror}.") from error
            raise

    def submit(self, task: Any) -> Future:
        return self._callers.submit(self._call, task)

    def size(self) -> int:
        return len(self._started)

    def news(self) -> list[str]:
        """None: a loss breaks the whole pool. It passes on that workers are compiling, though."""
        self._say_compiling(time.time() - self._compiled_at_s.value < 5 * _WATCH_S)
        return []

    def close(self) -> None:
        for process, _ in self._started:
            process.kill()
        self._callers.shutdown(cancel_futures=True)
        for process, pipe in self._started:
            process.join()
            pipe.close()
        self._say_compiling(False)

    def _start(self, context: Any) -> None:
        ours, theirs = context.Pipe()
        process = context.Process(target=_serve, args=(theirs, self._compiled_at_s), daemon=True)
        with theirs, _interrupts_held():
            process.start()
            self._started.append((process, ours))
        self._idle.put((ours, False))

    def _call(self, task: Any) -> Any:
        pipe, has_work = self._idle.get()
        try:
            if not has_work:
                pipe.send_bytes(self._packed_work)
            pipe.send(task)
            reply = pipe.recv()
        except (EOFError, OSError):
            raise BrokenExecutor from None
        finally:
            self._idle.put((pipe, True))
        if isinstance(reply, TaskFailed):
            raise reply
        return reply

    def _say_compiling(self, now: bool) -> None:
        if now != self._said_compiling:
            self._said_compiling = now
            (compiling.set if now else compiling.clear)()


def _serve(pipe: Any, compiled_at_s: Any) -> None:
    """A worker's whole life."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to handle
    if hasattr(os, "nice"):
        os.nice(5)  # so that the window keeps its turn on a core
    threading.Thread(target=_watch, args=(compiled_at_s,), daemon=True).start()
    with suppress(EOFError, OSError):
        packed_work = pipe.recv_bytes()
        while True:
            task = pipe.recv()
            try:
                pipe.send(run_packed(packed_work, task))
            except TaskFailed as failure:
                pipe.send(failure)


def _watch(compiled_at_s: Any) -> None:
    parent = multiprocessing.parent_process()
    while parent and parent.is_alive():
        if compiling.is_set():
            compiled_at_s.value = time.time()
        parent.join(_WATCH_S)
    os._exit(0)


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """A new process inherits the mask, so Ctrl-C cannot make it print a traceback as it starts."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    resource_tracker.ensure_running()  # starting it would lift the mask
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)
