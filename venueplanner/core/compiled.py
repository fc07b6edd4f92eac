"""The decorator for hot loops. Importing it imports numba, so the window does that late."""

import hashlib
import threading
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import numba
import platformdirs
from numba.core import event
from numba.extending import register_jitable

from venueplanner.core.progress import compiling

Function = TypeVar("Function", bound=Callable[..., Any])

_PACKAGE = Path(__file__).parents[1]
_config_lock = threading.Lock()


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
    if not hasattr(compiled, "enable_caching"):  # NUMBA_DISABLE_JIT is set
        return compiled
    with _config_lock:
        usual = numba.config.CACHE_DIR
        numba.config.CACHE_DIR = _cache_folder()
        try:
            compiled.enable_caching()
        except RuntimeError:
            pass  # nowhere is writable, so every launch compiles
        finally:
            numba.config.CACHE_DIR = usual
    return compiled


@cache
def _cache_folder() -> str:
    """Named after the kernels' source: numba alone misses a change to a callee in another file."""
    digest = hashlib.sha256()
    for path in sorted(_PACKAGE.rglob("*.py")):
        if b"core.compiled" in (source := path.read_bytes()):
            digest.update(source)
    root = numba.config.CACHE_DIR or platformdirs.user_cache_dir("venueplanner")
    return str(Path(root, "kernels", digest.hexdigest()[:12]))
