from PySide6.QtGui import QIcon

from venueplanner.drawing.colours import DARK, LIGHT
from venueplanner.gui.theme import apply_theme
from venueplanner.gui.widgets.icons import icon


def test_an_icon_follows_the_theme_that_is_on(qapp):
    square = icon("square")
    for theme in (DARK, LIGHT):
        apply_theme(theme is DARK)
        for mode, colour in ((QIcon.Mode.Normal, theme.ink), (QIcon.Mode.Disabled, theme.seat)):
            assert square.pixmap(32, mode).toImage().pixelColor(16, 16).name() == colour
