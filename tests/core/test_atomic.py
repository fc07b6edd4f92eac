"""A save keeps the earlier file's access, shows nothing meanwhile, and leaves nothing behind."""

import errno
import os
import stat
import subprocess
import sys

import pytest

from venueplanner.core.atomic import replacing, write_bytes
from venueplanner.core.errors import InputError

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs POSIX permissions")


def refuse(*args, **options):
    raise OSError(errno.EPERM, "Operation not permitted")


@pytest.fixture(params=["as this system allows", "with a named scratch file", "with no hard links"])
def file(request, tmp_path, monkeypatch):
    if "named" in request.param:
        monkeypatch.delattr(os, "O_TMPFILE", raising=False)
    if "links" in request.param:
        monkeypatch.setattr(os, "link", refuse)
    path = tmp_path / "plan.csv"
    path.write_bytes(b"old")
    path.chmod(0o640)
    return path


def mode_of(path):
    return stat.S_IMODE(path.stat().st_mode)


def test_the_copy_is_private_until_it_takes_the_files_place(file):
    with replacing(file) as scratch:
        scratch.write_bytes(b"new")
        assert (mode_of(scratch), file.read_bytes()) == (0o600, b"old")
    assert (mode_of(file), file.read_bytes()) == (0o640, b"new")
    assert list(file.parent.iterdir()) == [file]


def test_a_new_file_is_as_open_as_any_other(file):
    file.with_name("usual").touch()
    write_bytes(file.with_name("new"), b"")
    assert mode_of(file.with_name("new")) == mode_of(file.with_name("usual"))


def test_owner_and_group_are_kept(file):
    owner, groups = (4321, {4322}) if os.geteuid() == 0 else (os.geteuid(), set(os.getgroups()))
    if not (others := groups - {file.stat().st_gid}):
        pytest.skip("this user has only one group")
    os.chown(file, owner, group := min(others))
    write_bytes(file, b"new")
    assert (file.stat().st_uid, file.stat().st_gid, mode_of(file)) == (owner, group, 0o640)


@pytest.mark.skipif(os.name != "posix" or os.geteuid() != 0, reason="must give a file away")
@pytest.mark.parametrize(("member", "kept"), [(True, (4322, 0o640)), (False, (0, 0o600))])
def test_a_colleague_keeps_the_group_and_an_outsider_opens_it_to_no_other(
    file, monkeypatch, member, kept
):
    os.chown(file, 4321, 4322)
    chown = os.fchown
    monkeypatch.setattr(
        os, "fchown", lambda fd, uid, gid: chown(fd, uid, gid) if member and uid < 0 else refuse()
    )
    write_bytes(file, b"new")
    assert (file.stat().st_gid, mode_of(file)) == kept


def test_a_link_still_leads_to_the_file(file):
    (link := file.with_name("link")).symlink_to(file)
    write_bytes(link, b"new")
    assert link.is_symlink() and file.read_bytes() == b"new"


def test_a_full_disk_leaves_the_earlier_file_and_nothing_else(file):
    with pytest.raises(InputError, match=r"plan\.csv: No space"), replacing(file) as scratch:
        scratch.write_bytes(b"ne")
        raise OSError(errno.ENOSPC, "No space left on device")
    assert (list(file.parent.iterdir()), file.read_bytes()) == ([file], b"old")


def test_a_save_leaves_another_that_is_under_way_alone(file):
    with replacing(file) as scratch:
        scratch.write_bytes(b"new")
        write_bytes(file.with_name("other"), b"other")
    assert file.read_bytes() == b"new"


@pytest.mark.parametrize("named", [False, True])
def test_a_kill_leaves_nothing_or_what_the_next_save_removes(tmp_path, named):
    if not named:
        try:
            os.close(os.open(tmp_path, os.O_RDWR | os.O_TMPFILE))
        except (AttributeError, OSError):
            pytest.skip("this file system has no unnamed files")
    (file := tmp_path / "plan.csv").write_bytes(b"old")
    script = f"""
import os, sys
from venueplanner.core.atomic import replacing
if {named}: vars(os).pop("O_TMPFILE", None)
with replacing(sys.argv[1]) as scratch:
    scratch.write_bytes(b"half")
    os.kill(os.getpid(), 9)
"""
    assert subprocess.run([sys.executable, "-c", script, file]).returncode == -9
    assert (len(list(tmp_path.iterdir())), file.read_bytes()) == (1 + named, b"old")
    write_bytes(file, b"new")
    assert list(tmp_path.iterdir()) == [file]


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("loop", "in a loop"),
        ("loop/plan.csv", "in a loop"),
        ("absent/plan.csv", "does not exist"),
        ("file/plan.csv", "does not exist"),
        (".", "a folder"),
        ("a\0b", "no file name can"),
        ("long" * 100, "too long"),
    ],
    ids=lambda text: ascii(text[:20]),
)
def test_a_path_that_cannot_be_written_is_refused_with_its_cause(tmp_path, name, cause):
    (tmp_path / "loop").symlink_to("loop")
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match=cause):
        write_bytes(tmp_path / name, b"new")
    assert (tmp_path / "loop").is_symlink()
