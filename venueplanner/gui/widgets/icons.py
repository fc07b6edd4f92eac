"""Material Design icons, in the colour of whichever theme is on.

They come from QtAwesome's font, and not through its API. That loads QtPy, all of Qt's classes and a
dozen fonts, which made every launch a third longer: 0.70 s against 0.52 s.
"""

import json
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from PySide6.QtCore import QPoint, QRect, QSize, Qt
from PySide6.QtGui import QFont, QFontDatabase, QIcon, QIconEngine, QPainter, QPixmap

from venueplanner.gui.theme import current_theme


@cache
def icon(name: str) -> QIcon:
    return QIcon(_Glyph(chr(int(_font()[1][name], 16))))


@cache
def _font() -> tuple[str, dict[str, str]]:
    """Its family, and each name's code point."""
    package = find_spec("qtawesome")
    assert package and package.origin
    files = {f.suffix: f for f in Path(package.origin).parent.glob("fonts/materialdesignicons6-*")}
    loaded = QFontDatabase.addApplicationFontFromData(files[".ttf"].read_bytes())
    return QFontDatabase.applicationFontFamilies(loaded)[0], json.loads(files[".json"].read_bytes())


class _Glyph(QIconEngine):
    def __init__(self, letter: str) -> None:
        super().__init__()
        self._letter = letter

    def clone(self) -> "_Glyph":
        return _Glyph(self._letter)

    def paint(self, painter: QPainter, rect: QRect, mode: QIcon.Mode, state: QIcon.State) -> None:
        theme, font = current_theme(), QFont(_font()[0])
        font.setPixelSize(rect.height())
        painter.save()
        painter.setFont(font)
        painter.setPen(theme.seat if mode == QIcon.Mode.Disabled else theme.ink)
        painter.drawText(rect, Qt.AlignmentFlag.AlignCenter, self._letter)
        painter.restore()

    def pixmap(self, size: QSize, mode: QIcon.Mode, state: QIcon.State) -> QPixmap:
        pixmap = QPixmap(size)
        pixmap.fill(Qt.GlobalColor.transparent)
        with QPainter(pixmap) as painter:
            self.paint(painter, QRect(QPoint(), size), mode, state)
        return pixmap
