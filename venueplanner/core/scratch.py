"""The file that a save is written to, before it takes its target's place.

On Linux it has no name until it is whole, so a kill leaves nothing. Elsewhere, and on file systems
that cannot do that, it is a hidden file, which the next save in the folder clears away.
"""

import os
import secrets
import shutil
import sys
import time
from contextlib import suppress
from pathlib import Path

if sys.platform != "win32":
    import fcntl

_PATTERN = ".venueplanner-{}.part"


class Scratch:
    """Write to `path`, call `name`, and then `close`. It is locked for as long as it is open."""

    def __init__(self, folder: Path, mode: int) -> None:
        _remove_abandoned(folder)
        self._named = folder / _PATTERN.format(secrets.token_hex(6))
        self._mode = mode
        if (unnamed := _open_unnamed(folder, mode)) is None:
            self.descriptor, self.path = self._open_named(), self._named
        else:
            self.descriptor, self.path = unnamed, Path(f"/proc/self/fd/{unnamed}")
            _lock(unnamed)

    def name(self) -> None:
        """Give it a name in the folder, if it has none yet, and see that it is on the disk."""
        os.fsync(self.descriptor)
        if self.path != self._named:
            try:  # any src_dir_fd makes Python follow the link in /proc
                os.link(self.path, self._named, src_dir_fd=self.descriptor)
            except OSError:
                self._copy_to_named()
            self.path = self._named

    def move_to(self, target: Path) -> None:
        if sys.platform == "win32":  # which renames no open file
            self._release()
        self._named.replace(target)

    def close(self) -> None:
        self._release()
        with suppress(OSError):
            self._named.unlink()

    def _open_named(self) -> int:
        descriptor = os.open(self._named, os.O_RDWR | os.O_CREAT | os.O_EXCL, self._mode)
        _lock(descriptor)
        return descriptor

    def _copy_to_named(self) -> None:
        unnamed, self.descriptor = self.descriptor, self._open_named()
        with os.fdopen(unnamed, "rb") as source, self._named.open("wb") as copy:
            shutil.copyfileobj(source, copy)
        os.fsync(self.descriptor)

    def _release(self) -> None:
        if self.descriptor >= 0:
            with suppress(OSError):
                os.close(self.descriptor)
            self.descriptor = -1


def _open_unnamed(folder: Path, mode: int) -> int | None:
    if hasattr(os, "O_TMPFILE") and Path("/proc/self/fd").is_dir():
        with suppress(OSError):
            return os.open(folder, os.O_RDWR | os.O_TMPFILE, mode)
    return None


def _lock(descriptor: int) -> bool:
    """False when another holds it, or the file system has no locks."""
    if sys.platform != "win32":  # Windows itself refuses to delete a file that is open
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError:
            return False
    return True


def _remove_abandoned(folder: Path) -> None:
    for path in folder.glob(_PATTERN.format("[0-9a-f]" * 12)):
        with suppress(OSError):
            found = path.lstat()
            if not found.st_size and time.time() - found.st_mtime < 60:
                continue  # its writer may be about to lock it
            with path.open("rb") as file:
                abandoned = _lock(file.fileno())
            if abandoned:
                path.unlink()
