"""Painting without a window."""

import sys

from PySide6.QtGui import QFontDatabase, QGuiApplication
from PySide6.QtWidgets import QApplication

from venueplanner.core.errors import InputError


def ready_to_paint() -> None:
    """Qt aborts when it paints text with no application, and omits the text when it has no font."""
    if QGuiApplication.instance() is None:
        # Elsewhere the usual platform needs no display, and is the one that finds the fonts.
        QApplication(["venueplanner", *(["-platform", "offscreen"] * (sys.platform == "linux"))])
    if not QFontDatabase.families():
        raise InputError("No font is installed, so no text can be drawn. Install DejaVu Sans, say.")
