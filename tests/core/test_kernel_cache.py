"""Compiled code is reused only while it is whole, and all that it was made from is the same."""

import errno
import os
import time
from collections import namedtuple
from pathlib import Path

import numba
import pytest

from venueplanner.core import kernel_cache
from venueplanner.core.compiled import kernel
from venueplanner.core.kernel_cache import source_key

PACKAGE = Path(kernel_cache.__file__).parents[1]


def key_of(folder, **sources):
    files = {"core/sizes": "WIDTH = 1", "core/apart": "OTHER = 1"} | {
        name.replace("__", "/"): source for name, source in sources.items()
    }
    for name, source in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / f"{name}.py").write_text(source)
    return source_key(folder / "hot.py", folder)


@pytest.mark.parametrize(
    "hot",
    [
        "from venueplanner.core.sizes import WIDTH",
        "from venueplanner.core import sizes",
        "from venueplanner.core import (\n    sizes as s,\n)",
        "import venueplanner.core.sizes",
        "from venueplanner.between import WIDTH",
    ],
)
def test_a_constant_in_another_module_changes_the_key(tmp_path, hot):
    same = {"hot": hot, "between": "from venueplanner.core.sizes import WIDTH"}
    key = key_of(tmp_path / "a", **same)
    assert key_of(tmp_path / "b", **same, core__sizes="WIDTH = 2") != key
    assert key_of(tmp_path / "c", **same, core__apart="OTHER = 2") == key


def test_the_sweep_is_keyed_on_the_causes(monkeypatch):
    sweep, causes = PACKAGE / "blockage/sweep.py", PACKAGE / "blockage/causes.py"
    key, read = source_key(sweep), kernel_cache._source
    monkeypatch.setattr(kernel_cache, "_source", lambda p: read(p) + b"#" * (p == causes))
    assert source_key(sweep) != key


def test_no_import_is_relative_since_the_key_would_miss_it():
    assert [path for path in PACKAGE.rglob("*.py") if b"\nfrom ." in path.read_bytes()] == []


def doubled(x):
    return 2 * x


def width_of(box):
    return box.width


def launch(function=doubled, argument=21):
    """What a new process would get, and whether it had to compile."""
    compiled = kernel(function)
    return compiled(argument), bool(compiled.stats.cache_misses)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """Where this module's kernels go, when NUMBA_CACHE_DIR is not set."""
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    monkeypatch.setattr(kernel_cache, "kernels_folder", lambda: tmp_path)
    monkeypatch.setattr(kernel_cache, "_folder", kernel_cache._folder.__wrapped__)
    return kernel_cache._folder(__file__)


def test_each_signature_compiles_once(folder):
    assert [launch(), launch(argument=0.25)] == [(42, True), (0.5, True)]
    assert [launch(), launch(argument=0.25)] == [(42, False), (0.5, False)]


def test_a_record_with_its_fields_in_another_order_is_another_signature(folder):
    assert launch(width_of, namedtuple("Box", "width depth")(1, 2)) == (1, True)
    assert launch(width_of, namedtuple("Box", "depth width")(1, 2)) == (2, True)


def in_the_machine_code(content):
    """It still unpickles, and LLVM would be handed a broken object file."""
    start = max(content.find(magic) for magic in (b"\x7fELF", b"\xcf\xfa\xed\xfe", b".text")) + 4
    return content[:start] + bytes(200) + content[start + 200 :]


@pytest.mark.parametrize("damage", [lambda c: b"", lambda c: c[:-9], in_the_machine_code])
def test_a_damaged_file_costs_one_compilation(folder, damage):
    launch()
    (path,) = folder.iterdir()
    path.write_bytes(damage(path.read_bytes()))
    assert [launch(), launch()] == [(42, True), (42, False)]


def test_a_full_disk_costs_a_compilation_and_leaves_nothing(folder, monkeypatch):
    def fill(path, content):
        path.touch()
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", fill)
    assert launch() == (42, True)
    assert list(folder.iterdir()) == []


def test_a_cache_that_cannot_be_made_costs_a_compilation(folder):
    folder.write_text("in the way")
    assert launch() == (42, True)


@pytest.mark.parametrize(("named", "left"), [("", ["recent"]), ("elsewhere", ["old", "recent"])])
def test_folders_long_unused_are_removed_unless_the_user_named_the_place(
    folder, monkeypatch, named, left
):
    for name, days in (("old", 31), ("recent", 29)):
        (folder.parent / name).mkdir()
        (folder.parent / name / "code").touch()
        os.utime(folder.parent / name, (0, time.time() - days * 86_400))
    monkeypatch.setenv("NUMBA_CACHE_DIR", named)  # numba reads it again when it compiles
    monkeypatch.setattr(numba.config, "CACHE_DIR", named)
    launch()
    assert sorted(path.name for path in folder.parent.iterdir() if path != folder) == left


def test_a_folder_in_use_is_never_old(folder):
    launch()
    os.utime(folder, (0, 0))
    launch()
    kernel_cache.remove_unused()
    assert launch() == (42, False)
