"""Labels, buttons, icons and rows, made the same way everywhere."""

import html
from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QHBoxLayout,
    QLabel,
    QLayout,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

from venueplanner.core.printable import display_line

Widget = TypeVar("Widget", bound=QWidget)
Part = QWidget | QLayout | None  # None is a spring


def label(text: str = "", role: str = "", *, wrap: bool = True) -> QLabel:
    """Always plain text, so a seat named <b> stays <b>."""
    made = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    made.setProperty("role", role)
    if wrap:
        made.setMinimumWidth(40)  # or one long name would widen its dock
    return made


class OneLine(QLabel):
    """Plain text that takes the room it is given, and ends in … where that is too little."""

    def __init__(self) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)

    def paintEvent(self, event: QPaintEvent) -> None:
        line = self.fontMetrics().elidedText(
            display_line(self.text()), Qt.TextElideMode.ElideRight, self.width()
        )
        with QPainter(self) as painter:
            painter.drawText(self.rect(), Qt.AlignmentFlag.AlignVCenter, line)


def set_role(widget: QWidget, role: str) -> None:
    if widget.property("role") != role:
        widget.setProperty("role", role)
        widget.style().polish(widget)


def plain_tip(text: str, *, wrap: bool = True) -> str:
    """A tooltip that shows `text` as it is. Qt would otherwise guess whether it is HTML."""
    shown = "\n".join(map(display_line, text.split("\n")))
    return f"<p style='white-space:{'pre-wrap' if wrap else 'pre'}'>{html.escape(shown)}</p>"


def tipped(widget: Widget, tip: str) -> Widget:
    widget.setToolTip(plain_tip(tip))
    return widget


def button(text: str, tip: str, clicked: Callable[[], object], role: str = "") -> QPushButton:
    made = tipped(QPushButton(text), tip)
    made.setProperty("role", role)
    made.clicked.connect(lambda: clicked())
    return made


def row(*parts: Part) -> QBoxLayout:
    return _filled(QHBoxLayout(), parts, 0)


def column(*parts: Part, margin_px: int = 0) -> QBoxLayout:
    return _filled(QVBoxLayout(), parts, margin_px)


def holder(layout: QLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget


def scrolled(widget: QWidget) -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    area.setWidget(widget)
    return area


def _filled(layout: QBoxLayout, parts: tuple[Part, ...], margin_px: int) -> QBoxLayout:
    layout.setContentsMargins(margin_px, margin_px, margin_px, margin_px)
    layout.setSpacing(6)
    for part in parts:
        if part is None:
            layout.addStretch(1)
        elif isinstance(part, QLayout):
            layout.addLayout(part)
        else:
            layout.addWidget(part)
    return layout
