"""Writing a file so that a full disk or a kill leaves the earlier one whole."""

import errno
import os
import stat
import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from venueplanner.core.errors import InputError
from venueplanner.core.scratch import Scratch


@contextmanager
def replacing(path: str | Path) -> Iterator[Path]:
    """Yield a scratch path, which takes the place of `path` once the block has written it.

    The scratch path has no suffix to go by. Where it is to replace a file, it is private until it
    is whole, and then takes that file's owner, group and permissions.
    """
    check_writable(path)
    try:
        target = Path(os.path.realpath(path))
        with closing(Scratch(target.parent, 0o600 if target.exists() else 0o666)) as scratch:
            yield scratch.path
            scratch.name()
            with suppress(FileNotFoundError):
                _copy_access(target, scratch.descriptor)
            scratch.move_to(target)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror or error}.") from error


def write_bytes(path: str | Path, content: bytes) -> None:
    with replacing(path) as scratch:
        scratch.write_bytes(content)


def check_writable(path: str | Path) -> None:
    """Refuse a bad output path. Call it before long work, so that the work is not wasted."""
    try:
        with suppress(FileNotFoundError, NotADirectoryError):
            Path(path).stat()  # raises for a loop of links, which exists() takes for no file
        target = Path(os.path.realpath(path))
        if not target.parent.is_dir():
            cause = "its folder does not exist"
        elif Path(path).exists() and not target.is_file():
            cause = "it is a folder or a device, not a file"
        elif not os.access(target.parent, os.W_OK):
            cause = "its folder is read-only"
        elif target.exists() and not os.access(target, os.W_OK):
            cause = "it is read-only"
        else:
            return
    except OSError as error:
        looped = error.errno == errno.ELOOP
        cause = "its symbolic links go round in a loop" if looped else str(error.strerror)
    except ValueError:
        cause = "its name has a character that no file name can"
    raise InputError(f"Cannot write {path}: {cause}.")


def _copy_access(target: Path, descriptor: int) -> None:
    """As far as this user may: only root can give a file away, and a member can keep its group."""
    if sys.platform == "win32":  # a file there takes its folder's access
        return
    before = target.stat()
    for owner in (before.st_uid, -1):
        with suppress(OSError):
            os.fchown(descriptor, owner, before.st_gid)
            break
    if sys.platform == "linux":  # access control lists are among the attributes
        with suppress(OSError):
            os.removexattr(descriptor, "system.posix_acl_access")  # one that the folder gave it
        with suppress(OSError):
            for name in os.listxattr(target):
                with suppress(OSError):
                    os.setxattr(descriptor, name, os.getxattr(target, name))
    mode = stat.S_IMODE(before.st_mode)
    if os.fstat(descriptor).st_gid != before.st_gid:  # another group gets only what anyone had
        mode = mode & ~stat.S_IRWXG | (mode & stat.S_IRWXO) << 3
    with suppress(OSError):  # FAT and some network shares have no permissions
        os.fchmod(descriptor, mode)
