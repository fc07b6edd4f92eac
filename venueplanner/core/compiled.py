"""The decorator for hot loops. Importing it imports numba, so the window does that late."""

from collections.abc import Callable
from typing import Any, TypeVar

import numba
from numba.core import event
from numba.extending import register_jitable

from venueplanner.core.kernel_cache import KernelCache
from venueplanner.core.progress import compiling

Function = TypeVar("Function", bound=Callable[..., Any])


class _CompileWatch(event.Listener):
    """Compilations nest, and numba's lock keeps them to one thread."""

    depth = 0

    def on_start(self, event: event.Event) -> None:
        self.depth += 1
        compiling.set()

    def on_end(self, event: event.Event) -> None:
        self.depth -= 1
        if not self.depth:
            compiling.clear()


event.register("numba:compile", _CompileWatch())


def kernel(function: Function) -> Function:
    """Compile on first use, keep the code on disk, and run serially without the GIL."""
    return _compile(function)


def inlined(function: Function) -> Function:
    """A small part of a kernel, merged into its callers so that passing arrays costs nothing."""
    return _compile(function, inline="always")


def in_place(function: Function) -> Function:
    """A kernel that makes no array, and so is spared the cost of counting references to them."""
    return _compile(function, _nrt=False)


def part(function: Function) -> Function:
    """A piece of an `in_place` kernel. It has no entry from Python, which halves compile time."""
    return register_jitable(error_model="numpy", forceinline=True, _nrt=False)(function)


def _compile(function: Function, **options: Any) -> Function:
    decorate = numba.njit(nogil=True, error_model="numpy", no_cfunc_wrapper=True, **options)
    compiled = decorate(function)
    if hasattr(compiled, "enable_caching"):  # unless NUMBA_DISABLE_JIT is set
        compiled._cache = KernelCache(function)  # numba has no public way to choose a cache
    return compiled
