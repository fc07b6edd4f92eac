"""Keeping BLAS to one thread while any allocation runs.

Its threads only slow matrices this small, and their number could change the last digit.
"""

import threading
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from functools import cache

import scipy.linalg.cython_blas  # noqa: F401  (the kernels' BLAS, loaded so that it can be limited)
from threadpoolctl import ThreadpoolController


class _SharedLimit:
    """The limit is the whole process's. The first holder sets it, and the last one restores it.

    With a limit each, a second holder would take the first one's limit for the state to restore.
    Both are done on a keeper thread, since threadpoolctl lets only the thread that set a limit
    lift it, and the last holder is seldom the first.
    """

    def __init__(self) -> None:
        self._lock, self._holders, self._restore = threading.Lock(), 0, ExitStack()

    @contextmanager
    def __call__(self) -> Iterator[None]:
        with self._lock:
            if not self._holders:
                self._set()
            self._holders += 1
        try:
            yield
        finally:
            with self._lock:
                self._holders -= 1
                if not self._holders:
                    self._restore.close()

    def _set(self) -> None:
        keeper, limit = self._restore.enter_context(ThreadPoolExecutor(1, "blas")), ExitStack()
        self._restore.callback(lambda: keeper.submit(limit.close).result())
        keeper.submit(
            lambda: limit.enter_context(_thread_pools().limit(limits=1, user_api="blas"))
        ).result()


one_blas_thread = _SharedLimit()


@cache
def _thread_pools() -> ThreadpoolController:
    return ThreadpoolController()
