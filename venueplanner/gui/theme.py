"""The light and dark looks of the window."""

from dataclasses import asdict
from string import Template

from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from venueplanner.core.assets import RESOURCES
from venueplanner.drawing.colours import DARK, LIGHT, Theme
from venueplanner.gui.state.preferences import preferences


def apply_theme(dark: bool) -> None:
    app, theme = QApplication.instance(), DARK if dark else LIGHT
    assert isinstance(app, QApplication)
    if app.styleSheet() and theme is current_theme():
        return
    role = QPalette.ColorRole
    palette = QPalette(QColor(theme.panel), QColor(theme.window))
    for colour, roles in (
        (theme.ink, (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)),
        (theme.panel, (role.Base, role.Button, role.ToolTipBase, role.HighlightedText)),
        (theme.window, (role.Window, role.AlternateBase)),
        (theme.accent, (role.Highlight, role.Accent, role.Link)),
        (theme.muted, (role.PlaceholderText,)),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(
            QPalette.ColorGroup.Disabled, each, QColor(theme.solid).lighter(65 if dark else 145)
        )
    if not app.styleSheet():
        app.setStyle("Fusion")
    app.setPalette(palette)
    sheet = Template((RESOURCES / "style.qss").read_text(encoding="utf-8"))
    wash = QColor(theme.accent)
    wash.setAlphaF(0.18)
    app.setStyleSheet(
        sheet.substitute(
            asdict(theme), wash=wash.name(QColor.NameFormat.HexArgb), folder=RESOURCES.as_posix()
        )
    )


def toggle_theme() -> None:
    dark = current_theme() is not DARK
    apply_theme(dark)
    preferences().setValue("dark", dark)


def current_theme() -> Theme:
    return DARK if QApplication.palette().window().color().lightness() < 128 else LIGHT
