"""Forms made from the declarations of settings."""

import re
from collections.abc import Callable, Collection, Mapping
from contextlib import AbstractContextManager
from typing import Any

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QWheelEvent
from PySide6.QtWidgets import (
    QApplication,
    QComboBox,
    QGridLayout,
    QLineEdit,
    QStyledItemDelegate,
    QWidget,
)

from venueplanner.core.declared import Spec
from venueplanner.core.errors import InputError
from venueplanner.gui.widgets.basic import label, plain_tip, set_role

MIXED = object()  # the selected things differ


def parse_number(text: str, spec: Spec) -> float | None:
    """As people type it: with a decimal comma, or with its unit."""
    text = text.strip().removesuffix(spec.unit).strip().replace("−", "-")
    if not text and spec.automatic:
        return None
    if re.fullmatch(r"-?[1-9]\d{0,2},\d{3}", text):
        whole, decimal = text.replace(",", ""), text.replace(",", ".")
        raise InputError(f"{spec.label}: {text} could be {whole} or {decimal}. Type one of those.")
    try:
        return spec.checked(spec.kind(text.replace(",", ".")))
    except ValueError:
        return spec.checked(text or "nothing")  # which refuses it, and gives the range


class Choice(QComboBox):
    def __init__(self) -> None:
        super().__init__(minimumContentsLength=6)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        # The usual delegate draws a menu item, which takes the style sheet's colour for the
        # current entry's text but not for its background, and so leaves it blank.
        self.setItemDelegate(QStyledItemDelegate(self))

    def showPopup(self) -> None:
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 16)
        super().showPopup()

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # scrolling past a setting must not change it

    def offer(self, names: list[str], current: int) -> None:
        if names != [self.itemText(i) for i in range(self.count())]:
            self.clear()
            self.addItems(names)
        self.setCurrentIndex(current)


class Field(QLineEdit):
    """Reports its text once the user has changed and left it."""

    entered = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self._shown = ""
        self.editingFinished.connect(self.finish)

    def finish(self) -> None:
        if self.isModified():
            self.setModified(False)
            self.entered.emit(self.text())

    def show_text(self, text: str) -> None:
        self._shown = text
        if not self.isModified() and text != self.text():
            self.setText(text)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.setText(self._shown)
        else:
            super().keyPressEvent(event)

    def event(self, event: QEvent) -> bool:
        """Escape is the field's once something is typed. Until then, undo is the document's."""
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            if self.isModified() and event.key() == Qt.Key.Key_Escape:
                event.accept()
                return True
            history = (QKeySequence.StandardKey.Undo, QKeySequence.StandardKey.Redo)
            if not self.isModified() and any(map(event.matches, history)):
                return False
        return super().event(event)


def finish_typing() -> None:
    """Apply a half-entered value before a command acts."""
    if isinstance(field := QApplication.focusWidget(), Field):
        field.finish()


class Form(QWidget):
    """A row for each Spec. One with neither limits nor choices is free text."""

    def __init__(
        self,
        specs: Mapping[str, Spec],
        apply: Callable[[str, Any], None],
        guard: Callable[[], AbstractContextManager[None]],
    ) -> None:
        super().__init__()
        self._specs, self._apply, self._guard = specs, apply, guard
        self.editors: dict[str, Choice | Field] = {}
        self._rows: dict[str, list[QWidget]] = {}
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(4)
        grid.setColumnStretch(0, 1)
        for line, (name, spec) in enumerate(specs.items()):
            editor = self.editors[name] = self._editor(name, spec)
            caption = label(spec.caption, wrap=False)
            editor.setAccessibleName(spec.label)
            editor.setFixedWidth(150 if _is_wide(spec) else 92)
            self._rows[name] = [caption, editor]
            for widget in self._rows[name]:
                widget.setToolTip(plain_tip(spec.help))
            grid.addWidget(caption, line, 0, 1, 1 if _is_wide(spec) else 2)
            span = (1, 1, 2) if _is_wide(spec) else (2, 1, 1)
            grid.addWidget(editor, line, *span, Qt.AlignmentFlag.AlignRight)

    def show_values(self, values: Mapping[str, Any]) -> None:
        """Rows that have no value are hidden."""
        for name, editor in self.editors.items():
            for widget in self._rows[name]:
                widget.setHidden(name not in values)
            value, spec = values.get(name), self._specs[name]
            if isinstance(editor, Choice):
                editor.setCurrentIndex(spec.choices.index(value) if value in spec.choices else -1)
                continue
            editor.setPlaceholderText("Mixed" if value is MIXED else spec.automatic)
            blank = value is None or value is MIXED
            editor.show_text(
                "" if blank else f"{value:.10g}" if isinstance(value, float) else str(value)
            )

    def mark(self, names: Collection[str]) -> None:
        """Make these rows stand out, as differing from their defaults."""
        for name, (caption, _) in self._rows.items():
            set_role(caption, "changed" if name in names else "")

    def _editor(self, name: str, spec: Spec) -> Choice | Field:
        def enter(text: str) -> None:
            with self._guard():
                plain = spec.choices or _is_text(spec)
                self._apply(name, text.strip() if plain else parse_number(text, spec))

        if spec.only_choices:
            choice = Choice()
            choice.addItems([spec.label_of(value) for value in spec.choices])
            choice.setPlaceholderText("Mixed")
            choice.activated.connect(lambda at: enter(spec.choices[at]))
            return choice
        field = Field()
        field.entered.connect(enter)
        return field


def _is_wide(spec: Spec) -> bool:
    return _is_text(spec) or any(len(spec.label_of(value)) > 9 for value in spec.choices)


def _is_text(spec: Spec) -> bool:
    return not spec.choices and spec.limits == (0, 0)
