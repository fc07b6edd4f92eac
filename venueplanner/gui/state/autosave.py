"""A copy of unsaved work, from which it can be recovered after a crash."""

import os
import secrets
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer

from venueplanner.core.assets import state_folder
from venueplanner.core.atomic import write_bytes
from venueplanner.core.errors import InputError
from venueplanner.core.progress import Progress
from venueplanner.files.project.file import PROJECT_SUFFIX, save_project
from venueplanner.files.project.model import Project
from venueplanner.gui.state.workspace import Workspace

DELAY_MS = 3000


@dataclass(frozen=True)
class Copy:
    """Its lock is held for as long as the window that writes it is alive."""

    file: Path
    lock: QLockFile

    @classmethod
    def claim(cls, file: Path) -> "Copy | None":
        lock = QLockFile(f"{file}.lock")
        lock.setStaleLockTime(0)  # stale only when its process is gone, however old it is
        return cls(file, lock) if lock.tryLock(0) else None

    def origin(self) -> Path | None:
        """The project file that the work is an edit of, where it has one."""
        with suppress(OSError):
            if name := self._origin_file.read_bytes():
                return Path(os.fsdecode(name))
        return None

    def write(self, project: Project, origin: Path | None) -> None:
        # Blank in between, or a kill could pair one project's work with another's file.
        if origin != self.origin():
            write_bytes(self._origin_file, b"")
        save_project(project, self.file)
        if origin and origin != self.origin():
            write_bytes(self._origin_file, os.fsencode(origin))

    def discard(self) -> None:
        for path in (self.file, self._origin_file):
            with suppress(OSError):
                path.unlink()

    @property
    def _origin_file(self) -> Path:
        return Path(f"{self.file}.origin")


def orphans() -> list[Copy]:
    """Copies whose window is gone, newest first, each now claimed by the caller."""
    try:
        files = sorted(_folder().glob(f"[!.]*{PROJECT_SUFFIX}"), key=lambda f: -f.stat().st_mtime)
    except OSError:
        return []
    return [copy for file in files if (copy := Copy.claim(file))]


class Autosave(QObject):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._workspace = workspace
        self._copy: Copy | None = None
        self._written: Project | None = None
        self._warned = False
        self._timer = QTimer(self, singleShot=True, interval=DELAY_MS)
        self._timer.timeout.connect(self.write)
        workspace.changed.connect(self._schedule)

    def adopt(self, copy: Copy) -> None:
        """Go on writing to a recovered copy, so that the work is never without one."""
        self.close()
        self._copy, self._written = copy, self._workspace.project.as_stored()

    def write(self) -> None:
        document = self._workspace.document
        project = document.settled.project.as_stored() if document.modified else None
        if project == self._written:
            return None
        if (copy := self._claimed()) is None:
            return self._failed(InputError(f"Cannot write to {_folder()}."))
        self._written, origin = project, self._origin()

        def work(progress: Progress) -> None:
            if project:
                copy.write(project, origin)
            else:
                copy.discard()

        return self._workspace.jobs.start("autosave", work, failed=self._failed)

    def close(self) -> None:
        """For a clean exit, once the jobs have ended."""
        self._timer.stop()
        if self._copy:
            self._copy.discard()
            self._copy.lock.unlock()
        self._copy = self._written = None

    def leave_for_recovery(self) -> None:
        """For an exit without questions, once the jobs have ended."""
        document = self._workspace.document
        if not document.modified:
            self.close()
        elif copy := self._claimed():
            copy.write(document.settled.project, self._origin())
            copy.lock.unlock()

    def _origin(self) -> Path | None:
        path = self._workspace.document.path
        return path.absolute() if path else None

    def _claimed(self) -> Copy | None:
        if self._copy is None:
            with suppress(OSError):
                _folder().mkdir(parents=True, exist_ok=True)
            self._copy = Copy.claim(_folder() / f"{secrets.token_hex(6)}{PROJECT_SUFFIX}")
        return self._copy

    def _schedule(self) -> None:
        if not self._timer.isActive():
            self._timer.start()

    def _failed(self, error: BaseException) -> None:
        self._written = None
        if not self._warned:
            self._warned = True
            self._workspace.said.emit(f"Autosave is not working, so save often. {error}")


def _folder() -> Path:
    return state_folder() / "recovery"
