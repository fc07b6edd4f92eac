"""A Dask cluster as a pool. Dask itself redoes the tasks of a worker that dies."""

import logging
import time
from concurrent.futures import Future
from typing import Any

from venueplanner.core.errors import InputError
from venueplanner.planning.studies.processes import run_packed

CONNECT_S = 10
CENSUS_S = 0.5
DESERTED_S = 60


class Cluster:
    def __init__(self, packed_work: bytes, address: str) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise InputError(
                "A scheduler needs Dask. Install it with: pip install 'venueplanner[cluster]'"
            ) from None
        try:
            self._client = Client(address, timeout=CONNECT_S, set_as_default=False)
        except (OSError, ValueError, RuntimeError) as error:
            raise InputError(f"Cannot reach a Dask scheduler at {address}: {error}") from None
        self._address = address
        self._executor = self._client.get_executor(pure=False)
        # A task, since scattered data would be lost with the worker that held it.
        self._work = self._client.submit(bytes, packed_work, pure=False)
        self._threads: dict[str, int] = self._client.nthreads()
        self._counted_s = self._staffed_s = time.monotonic()

    def submit(self, task: Any) -> Future:
        self._check_connection()
        return self._executor.submit(run_packed, self._work, task)

    def size(self) -> int:
        return max(1, sum(self._threads.values()))

    def losses(self) -> list[str]:
        self._check_connection()
        if time.monotonic() - self._counted_s < CENSUS_S:
            return []
        try:
            before, self._threads = self._threads, self._client.nthreads()
        except OSError:
            raise self._lost() from None
        self._counted_s = time.monotonic()
        if self._threads:
            self._staffed_s = self._counted_s
        elif self._counted_s - self._staffed_s > DESERTED_S:
            raise InputError(
                f"The scheduler at {self._address} has had no worker for {DESERTED_S} s."
            )
        gone = sorted(before.keys() - self._threads.keys())
        return [f"The worker {name} left the cluster. Others redo its runs." for name in gone]

    def close(self) -> None:
        from distributed.utils import silence_logging_cmgr

        # Dask logs a traceback when it is closed while it tries to reconnect.
        with silence_logging_cmgr(logging.CRITICAL):
            self._client.close()

    def _check_connection(self) -> None:
        if self._client.status != "running":
            raise self._lost()

    def _lost(self) -> InputError:
        return InputError(f"The connection to the scheduler at {self._address} was lost.")
