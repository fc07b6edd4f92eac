"""A Dask cluster as a pool. Dask itself redoes the tasks of a worker that dies."""

import asyncio
import logging
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from importlib import import_module
from typing import Any

from venueplanner.core.errors import InputError
from venueplanner.core.version import __version__
from venueplanner.planning.studies.packed import source_digest

CONNECT_S = 10
CENSUS_S = 0.5  # how often the scheduler is asked for its workers
SLOW_S, SILENT_S = 5, 30  # with no answer, when a note is given and when the study stops
DESERTED_S = 60
CLOSE_S = 2

WrongRelease = ImportError  # built in, since the worker that raises it may have none of our code


class Cluster:
    """Dask's blocking calls can wait for ever on a scheduler that has frozen, even to connect.

    So its client runs on a thread of ours, and no method here waits for it without a limit.
    """

    def __init__(self, packed_work: bytes, address: str) -> None:
        try:
            import distributed  # noqa: F401
        except ImportError:
            raise InputError(
                "A scheduler needs Dask. Install it with: pip install 'venueplanner[cluster]'"
            ) from None
        self._address = address
        self._run = _runner(f"{__version__} (source {source_digest()})")
        self._client: Any = None
        self._work: Any = None  # once connected
        self._threads: dict[str, int] = {}  # of each worker
        self._known: set[str] = set()
        self._answered_s = self._staffed_s = time.monotonic()
        self._said_slow = False
        self._connected, self._closing = asyncio.Event(), asyncio.Event()
        self._loop = asyncio.SelectorEventLoop()
        self._thread = threading.Thread(target=self._serve, daemon=True)
        self._thread.start()
        self._census = asyncio.run_coroutine_threadsafe(self._count(packed_work), self._loop)

    def submit(self, task: Any) -> Future:
        return asyncio.run_coroutine_threadsafe(self._call(task), self._loop)

    def size(self) -> int:
        return max(1, sum(self._threads.values()))

    def news(self) -> list[str]:
        scheduler, silent_s = f"scheduler at {self._address}", time.monotonic() - self._answered_s
        if not self._connected.is_set():
            if self._census.done() or silent_s > CONNECT_S:
                error = self._census.exception() if self._census.done() else None
                raise InputError(f"Cannot reach a Dask {scheduler}: {error or 'no answer.'}")
            return []
        if self._census.done() or self._client.status != "running":
            raise InputError(f"The connection to the {scheduler} was lost.")
        if silent_s > SILENT_S:
            raise InputError(f"The {scheduler} has not answered for {SILENT_S} s.")
        if self._answered_s - self._staffed_s > DESERTED_S:
            raise InputError(f"The {scheduler} has had no worker for {DESERTED_S} s.")
        before, self._known = self._known, set(self._threads)
        news = [
            f"The worker {name} left the cluster. Others redo its runs."
            for name in sorted(before - self._known)
        ]
        if silent_s > SLOW_S and not self._said_slow:
            news.append(f"The {scheduler} has not answered for {SLOW_S} s. It gets {SILENT_S} s.")
        self._said_slow = silent_s > SLOW_S
        return news

    def close(self) -> None:
        from distributed.utils import silence_logging_cmgr

        # Dask logs a traceback when it is closed while it tries to reconnect.
        with silence_logging_cmgr(logging.CRITICAL):
            self._loop.call_soon_threadsafe(self._closing.set)
            self._thread.join(2 * CLOSE_S)

    def _serve(self) -> None:
        with asyncio.Runner(loop_factory=lambda: self._loop) as runner:  # cancels what is left
            runner.run(self._stay_until_closed())

    async def _stay_until_closed(self) -> None:
        await self._closing.wait()
        self._census.cancel()
        if self._client:
            with suppress(Exception):
                await self._client.close(timeout=CLOSE_S)
            self._client.status = "closed"  # or Dask would try again at exit

    async def _count(self, packed_work: bytes) -> None:
        """Connect, and then keep asking for the workers, which also shows that it answers."""
        from distributed import Client

        self._client = Client(self._address, asynchronous=True, set_as_default=False)
        await self._client
        # A task, since scattered data would be lost with the worker that held it.
        self._work = self._client.submit(bytes, packed_work, pure=False)
        while True:
            self._threads = await self._client.nthreads()
            now_s = time.monotonic()
            self._staffed_s = now_s if self._threads else self._staffed_s
            self._answered_s = now_s
            self._connected.set()
            await asyncio.sleep(CENSUS_S)

    async def _call(self, task: Any) -> Any:
        await self._connected.wait()
        return await self._client.submit(self._run, self._work, task, pure=False)


def _runner(release: str) -> Callable[[bytes, Any], Any]:
    """Runs a task only on a worker of this release, however late that worker joined.

    Dask sends a nested function's own code, so the check runs whatever the worker has installed.
    """

    def run(packed_work: bytes, task: Any) -> Any:
        from distributed import get_worker

        found = "no venueplanner"
        with suppress(ImportError, AttributeError):
            found = f"venueplanner {import_module('venueplanner').__version__}"
            from venueplanner.planning.studies import packed

            found += f" (source {packed.source_digest()})"
        if found != f"venueplanner {release}":
            raise WrongRelease(
                f"The worker {get_worker().address} has {found}, and this is {release}. "
                "Install the same release on every worker, and restart them."
            )
        return packed.run_packed(packed_work, task)

    return run
