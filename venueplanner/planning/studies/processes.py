"""A pool of spawned processes that end at once when it closes, or when their parent is killed."""

import multiprocessing
import os
import pickle
import signal
import threading
from collections.abc import Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from contextlib import contextmanager, suppress
from functools import lru_cache
from typing import Any

from venueplanner.core.progress import silent

_packed_work = b""  # set in a worker


class Processes:
    def __init__(self, packed_work: bytes, workers: int) -> None:
        context = multiprocessing.get_context("spawn")
        self._workers = workers
        self._watched, self._held = context.Pipe(duplex=False)
        self._executor = ProcessPoolExecutor(workers, context, _start, (packed_work, self._watched))

    def submit(self, task: Any) -> Future:
        with _interrupts_held():  # this may start a process, which inherits the mask
            return self._executor.submit(_run, task)

    def size(self) -> int:
        return self._workers

    def losses(self) -> list[str]:
        return []  # a loss breaks the whole pool, and every future says so

    def close(self) -> None:
        self._held.close()
        self._executor.shutdown()
        self._watched.close()


def run_packed(packed_work: bytes, task: Any) -> Any:
    return _unpacked(packed_work)(task, silent)


@lru_cache(maxsize=1)
def _unpacked(packed_work: bytes) -> Any:
    return pickle.loads(packed_work)


def _run(task: Any) -> Any:
    return run_packed(_packed_work, task)


def _start(packed_work: bytes, watched: Any) -> None:
    global _packed_work
    _packed_work = packed_work
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to handle
    if hasattr(os, "nice"):
        os.nice(5)  # so that the window keeps its turn on a core

    def end_with_parent() -> None:
        with suppress(EOFError, OSError):
            watched.recv_bytes()
        os._exit(0)

    threading.Thread(target=end_with_parent, daemon=True).start()


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """So that Ctrl-C cannot reach a worker that is still starting, and print a traceback."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)
