"""Material Design icons from QtAwesome, in the colours of whichever theme is on."""

from functools import cache

import qtawesome  # type: ignore[import-untyped]
from PySide6.QtGui import QColor, QIcon
from PySide6.QtWidgets import QApplication

from venueplanner.gui.theme import current_theme

_FILLS_ITS_BOX = 8 / 7  # QtAwesome draws a glyph at seven eighths of the icon's height


def icon(name: str) -> QIcon:
    ink, greyed = _colours()
    return qtawesome.icon(
        f"mdi6.{name}", color=ink, color_disabled=greyed, scale_factor=_FILLS_ITS_BOX
    )


@cache
def _colours() -> tuple[QColor, QColor]:
    """An icon reads these each time that it is painted, so changing them recolours every icon."""
    ink, greyed = QColor(), QColor()

    def follow_theme() -> None:
        theme = current_theme()
        ink.setRgba(QColor(theme.ink).rgba())
        greyed.setRgba(QColor(theme.seat).rgba())

    app = QApplication.instance()
    assert isinstance(app, QApplication)
    app.paletteChanged.connect(follow_theme)
    follow_theme()
    return ink, greyed
