"""What the window remembers between launches."""

from pathlib import Path

from PySide6.QtCore import QSettings

from venueplanner.core.assets import state_folder

_MOST_RECENT = 8


def preferences() -> QSettings:
    return QSettings(str(state_folder() / "window.ini"), QSettings.Format.IniFormat)


def recent_files() -> list[Path]:
    stored = preferences().value("recent") or []
    return [Path(name) for name in ([stored] if isinstance(stored, str) else stored)]


def remember_file(path: Path) -> None:
    path = path.absolute()
    files = [path, *(other for other in recent_files() if other != path)]
    preferences().setValue("recent", [str(file) for file in files[:_MOST_RECENT]])


def last_folder() -> Path:
    return next((file.parent for file in recent_files() if file.parent.is_dir()), Path.cwd())
