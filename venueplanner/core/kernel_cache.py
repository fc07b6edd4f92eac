"""Where compiled kernels are kept between launches.

numba's own cache notices only a change to a kernel's file. It misses a callee or a constant in
another module, so each module's code is kept in a folder named after all the source it imports.
"""

import hashlib
import re
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
import platformdirs
from numba.core import caching

_PACKAGE = Path(__file__).parents[1]
_IMPORT = re.compile(rb"^from (venueplanner[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)


def source_key(module: Path, package: Path = _PACKAGE) -> str:
    """A digest of the module, and of each module of the package that it reaches by imports."""
    reached, waiting = {module}, [module]
    while waiting:
        for imported in _imports(waiting.pop(), package) - reached:
            reached.add(imported)
            waiting.append(imported)
    digests = sorted(hashlib.sha256(_source(path)).digest() for path in reached)
    return hashlib.sha256(b"".join(digests)).hexdigest()[:16]


@cache
def _source(path: Path) -> bytes:
    return path.read_bytes()


@cache
def _imports(module: Path, package: Path) -> set[Path]:
    found = set()
    for home, names in _IMPORT.findall(_source(module)):
        place = package.joinpath(*home.decode().split(".")[1:])
        found.add(place.with_suffix(".py"))
        if place.is_dir():  # the names are then modules
            found |= {place / f"{name}.py" for name in re.findall(r"\w+", names.decode())}
    return {path for path in found if path.is_file()}


@cache
def _folder(module: str) -> Path:
    root = numba.config.CACHE_DIR or platformdirs.user_cache_dir("venueplanner")
    return Path(root, "kernels", f"{Path(module).stem}-{source_key(Path(module))}")


class _Locator(caching.UserProvidedCacheLocator):
    def __init__(self, py_func: Callable[..., Any], py_file: str) -> None:
        super().__init__(py_func, py_file)
        self._folder = _folder(py_file)

    @classmethod
    def from_function(cls, py_func: Callable[..., Any], py_file: str) -> "_Locator":
        return cls(py_func, py_file)

    def get_cache_path(self) -> str:
        return str(self._folder)

    def get_source_stamp(self) -> str:
        return self._folder.name


class _Storage(caching.CompileResultCacheImpl):
    _locator_classes = (_Locator,)


class KernelCache(caching.FunctionCache):
    """A cache that is damaged, full or read-only costs a compilation, and nothing else."""

    _impl_class = _Storage

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            return super().load_overload(sig, target_context)
        except Exception:  # unpickling damaged bytes can raise anything
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(Exception):  # saving reads the index first, which may be damaged too
            super().save_overload(sig, data)
