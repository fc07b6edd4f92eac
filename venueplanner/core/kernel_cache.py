"""Where compiled kernels are kept between launches.

numba's own cache notices only a change to a kernel's file. It misses a callee or a constant in
another module, so each module's code is kept in a folder named after all the source it imports.
It also trusts its files, and damaged machine code can crash the process, so ours carry a checksum.
"""

import hashlib
import os
import pickle
import re
import shutil
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
import platformdirs
from numba.core import caching, serialize

UNUSED_DAYS = 30  # a folder that no launch has read for so long is removed

_PACKAGE = Path(__file__).parents[1]
_IMPORT = re.compile(
    rb"^(?:from|import) (venueplanner[\w.]*)(?: import (\([^)]*\)|.*))?", re.MULTILINE
)
_NEVER_IN_KERNELS = {Path(__file__), _PACKAGE / "core" / "progress.py"}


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
    return {path for path in found - _NEVER_IN_KERNELS if path.is_file()}


def kernels_folder() -> Path:
    return Path(numba.config.CACHE_DIR or platformdirs.user_cache_dir("venueplanner"), "kernels")


@cache
def _folder(module: str) -> Path:
    folder = kernels_folder() / f"{Path(module).stem}-{source_key(Path(module))}"
    with suppress(OSError):
        os.utime(folder)  # marks it as in use
    return folder


def remove_unused() -> None:
    """Those of earlier releases. A place that NUMBA_CACHE_DIR names is its owner's to tidy."""
    if numba.config.CACHE_DIR:
        return
    with suppress(OSError):
        for folder in kernels_folder().iterdir():
            if time.time() - folder.stat().st_mtime > UNUSED_DAYS * 86_400:
                shutil.rmtree(folder, ignore_errors=True)


class _Locator:
    """What numba asks of a cache locator. Its own classes for that change their names."""

    def __init__(self, py_func: Callable[..., Any], py_file: str) -> None:
        self._py_file, self._line = py_file, py_func.__code__.co_firstlineno
        self._folder = _folder(py_file)

    @classmethod
    def from_function(cls, py_func: Callable[..., Any], py_file: str) -> "_Locator":
        return cls(py_func, py_file)

    def get_cache_path(self) -> str:
        return str(self._folder)

    def get_source_stamp(self) -> str:
        return self._folder.name

    def get_disambiguator(self) -> str:
        return str(self._line)

    def ensure_cache_path(self) -> None:
        self._folder.mkdir(parents=True, exist_ok=True)


class _Storage(caching.CompileResultCacheImpl):
    _locator_classes = (_Locator,)


class _CheckedFiles:
    """A file for each signature of one kernel: a SHA-256 digest, and then the pickled code.

    There is no index, so two processes that compile at once cannot mix their entries up.
    """

    def __init__(self, folder: Path, name: str) -> None:
        self._folder, self._name = folder, name

    def load(self, key: Any) -> Any:
        try:
            content = self._path(key).read_bytes()
        except OSError:
            return None
        digest, code = content[:32], content[32:]
        return pickle.loads(code) if digest == hashlib.sha256(code).digest() else None

    def save(self, key: Any, data: Any) -> None:
        code, path = serialize.dumps(data), self._path(key)
        scratch = path.with_suffix(f".{os.getpid()}.part")
        try:
            scratch.write_bytes(hashlib.sha256(code).digest() + code)
            scratch.replace(path)
        finally:
            scratch.unlink(missing_ok=True)

    def flush(self) -> None:
        for path in self._folder.glob(f"{self._name}.*"):
            path.unlink()

    def _path(self, key: Any) -> Path:
        """numba's key holds the arguments' types, the processor and the function's bytecode."""
        digest = hashlib.sha256(_described((numba.__version__, key)).encode()).hexdigest()
        return self._folder / f"{self._name}.{digest[:16]}.code"


def _described(value: Any) -> str:
    """With the names of a record's fields, which the name of its numba type leaves out."""
    if isinstance(value, tuple | numba.types.BaseTuple):
        record = getattr(value, "instance_class", ""), getattr(value, "fields", "")
        return f"{record}({', '.join(map(_described, value))})"
    return str(value)


class KernelCache(caching.FunctionCache):
    """A cache that is damaged, full or read-only costs a compilation, and nothing else."""

    _impl_class = _Storage

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self._cache_file = _CheckedFiles(Path(self.cache_path), self._impl.filename_base)

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            return super().load_overload(sig, target_context)
        except (ImportError, AttributeError):  # it names a record's class that has since moved
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(OSError):
            if not Path(self.cache_path).is_dir():  # new source, so some other folder may be spent
                remove_unused()
            super().save_overload(sig, data)
