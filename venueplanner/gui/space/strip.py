"""Buttons that float over a view."""

from collections.abc import Callable

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QLayout, QToolButton, QWidget

from venueplanner.drawing.strokes import pen
from venueplanner.gui.theme import current_theme
from venueplanner.gui.widgets.basic import row, tipped
from venueplanner.gui.widgets.icons import icon

MARGIN_PX = 8


class Strip(QWidget):
    """A row of buttons on a card."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self._row = row()
        self._row.setContentsMargins(2, 2, 2, 2)
        self._row.setSpacing(1)
        self._row.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)
        self.setLayout(self._row)
        self.setStyleSheet("QToolButton { font-size: 12px; padding: 2px 0; }")
        self.setCursor(Qt.CursorShape.ArrowCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)

    def add(
        self, words: str, tip: str, clicked: Callable[[], object] | None, glyph: str = ""
    ) -> QToolButton:
        made = tipped(QToolButton(), tip)
        made.setText(words)
        made.setCheckable(clicked is not None)
        made.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        if glyph:
            made.setIcon(icon(glyph))
            made.setIconSize(QSize(14, 14))
            made.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        if clicked:
            made.clicked.connect(lambda: clicked())
        self._row.addWidget(made)
        return made

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = current_theme()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(pen(theme.line))
            painter.setBrush(QColor(theme.panel))
            painter.drawRoundedRect(self.rect().toRectF().adjusted(0.5, 0.5, -0.5, -0.5), 6, 6)
