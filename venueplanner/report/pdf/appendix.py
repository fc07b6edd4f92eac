"""The last chapter: what the figures rest on. Every report has it."""

from functools import partial

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from venueplanner.core.declared import Spec, specs
from venueplanner.core.settings import (
    EQUIPMENT,
    FULL_HOUSE,
    PATHS,
    PEOPLE,
    RADIO,
    RUN,
    SEARCH,
    Settings,
)
from venueplanner.core.version import __version__
from venueplanner.drawing.colours import LIGHT
from venueplanner.drawing.strokes import RIGHT, pen, text, width_px
from venueplanner.report.content import Content
from venueplanner.report.pdf.pages import Block, Pages
from venueplanner.report.small_print import small_print

# The groups of settings, two abreast.
_PLANNING: tuple[tuple[str, ...], ...] = ((FULL_HOUSE, EQUIPMENT), (PEOPLE, PATHS))
_ALLOCATING = ((RUN, SEARCH), (RADIO,))
_LINE_PX = 16


def basis(pages: Pages, content: Content) -> None:
    pages.chapter("Basis of the figures")
    for title, lines in small_print(content).items():
        pages.heading(title)
        pages.bullets(lines, size_px=10)
    if "settings" in content.options.parts:
        pages.heading(
            "Settings",
            f"To repeat this report, use Venue Planner {__version__} with this venue, these "
            f"settings and seed {content.settings.seed}.",
        )
        for groups in _PLANNING + _ALLOCATING * content.has_allocations:
            pages.side_by_side([partial(_add_group, content.settings, each) for each in groups])


def _add_group(settings: Settings, group: str, pages: Pages) -> None:
    lines = []
    for name, spec in specs(Settings).items():
        if spec.group == group:
            value, default = getattr(settings, name), getattr(Settings, name)
            usual = f" (default: {_worded(spec, default)})" * (value != default)
            lines.append((spec.label, _worded(spec, value) + usual, value != default))

    def paint(painter: QPainter, box: QRectF) -> None:
        line = QRectF(box.left(), box.top(), box.width(), _LINE_PX)
        text(painter, line, group, LIGHT.ink, 10, bold=True)
        for at, (label, value, changed) in enumerate(lines):
            painter.setPen(pen(LIGHT.grid if at else LIGHT.solid, 0.8, flat=True))
            painter.drawLine(line.bottomLeft(), line.bottomRight())
            line.translate(0, _LINE_PX)
            text(painter, line, label, LIGHT.ink, 10)
            rest = line.adjusted(width_px(label, 10) + 10, 0, 0, 0)
            text(painter, rest, value, LIGHT.accent if changed else LIGHT.ink, 10, RIGHT)

    pages.add(Block(_LINE_PX * (len(lines) + 1), paint, 0))


def _worded(spec: Spec, value: object) -> str:
    if value is None:
        return spec.automatic
    words = f"{value:,.10g}".replace("-", "−") if isinstance(value, float) else spec.label_of(value)
    return f"{words}{' ' * (spec.unit not in ('', '°'))}{spec.unit}"
