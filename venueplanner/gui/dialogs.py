"""Questions and messages that need an answer. Their text is always plain."""

import traceback
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QInputDialog, QMessageBox, QWidget

from venueplanner.core.errors import InputError
from venueplanner.gui.state.preferences import last_folder

TITLE = "Venue Planner"


def ask(parent: QWidget, question: str, *answers: str) -> str:
    """The first answer is the default, and Escape gives the last."""
    box = _box(parent, QMessageBox.Icon.Question, question)
    buttons = [box.addButton(answer, QMessageBox.ButtonRole.ActionRole) for answer in answers]
    box.setDefaultButton(buttons[0])
    box.setEscapeButton(buttons[-1])
    box.exec()
    return next((b.text() for b in buttons if b is box.clickedButton()), answers[-1])


def ask_number(
    parent: QWidget, prompt: str, value: float, low: float, high: float, decimals: int
) -> float | None:
    number, accepted = QInputDialog.getDouble(parent, TITLE, prompt, value, low, high, decimals)
    return number if accepted else None


def tell(parent: QWidget, text: str) -> None:
    _box(parent, QMessageBox.Icon.Information, text).open()


def show_error(parent: QWidget, error: BaseException) -> None:
    if isinstance(error, InputError):
        box = _box(parent, QMessageBox.Icon.Warning, str(error))
    else:
        text = f"Something went wrong in {TITLE}: {error!r:.300}\n\nYour work is still open."
        box = _box(parent, QMessageBox.Icon.Critical, text)
        box.setDetailedText("".join(traceback.format_exception(error)))
    # A fault in a redraw repeats, and must not bury the window in dialogs.
    if not any(b.isVisible() and b.text() == box.text() for b in parent.findChildren(QMessageBox)):
        box.open()
    else:
        box.deleteLater()


def file_to_open(parent: QWidget, title: str, kinds: str) -> Path | None:
    name, _ = QFileDialog.getOpenFileName(parent, title, str(last_folder()), kinds)
    return Path(name) if name else None


def file_to_write(parent: QWidget, title: str, stem: str, kinds: dict[str, str]) -> Path | None:
    """`kinds` gives each suffix its name. A typed suffix wins over the chosen kind."""
    filters = {f"{name} (*{suffix})": suffix for suffix, name in kinds.items()}
    offer = last_folder() / "".join(c if c.isalnum() or c in " -_" else "_" for c in stem)
    name, kind = QFileDialog.getSaveFileName(parent, title, str(offer), ";;".join(filters))
    if not name or name.lower().endswith(tuple(kinds)):
        return Path(name) if name else None
    suffix = filters.get(kind, next(iter(kinds)))
    path = Path(name.removesuffix(Path(f"x{suffix}").suffix) + suffix)
    # The dialog asked about the name without its suffix, which is another file.
    if (
        path.exists()
        and ask(parent, f"{path.name} exists. Replace it?", "Replace", "Cancel") != "Replace"
    ):
        return None
    return path


def _box(parent: QWidget, icon: QMessageBox.Icon, text: str) -> QMessageBox:
    box = QMessageBox(icon, TITLE, text, parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.finished.connect(box.deleteLater)
    return box
