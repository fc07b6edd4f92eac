"""Paragraphs, shaped and broken into lines by Qt's text layout."""

import re
import unicodedata
from collections.abc import Iterable

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QTextLayout, QTextOption

from venueplanner.core.phrases import listed
from venueplanner.core.printable import display_line, printable
from venueplanner.drawing.strokes import LEFT, font
from venueplanner.venue.model import Venue

_LEADING = 1.38  # from line to line, in font sizes
_IN_UNIT = re.compile(r"(?<=bit)/|(?<=bit/s)/")  # a line must not break there: a joiner follows it


class Paragraph:
    """Plain text within a width. A word that is too long is broken, and an excess ends in …"""

    def __init__(
        self, words: str, width_px: float, size_px: int = 11, *, bold: bool = False,
        align: Qt.AlignmentFlag = LEFT, most_lines: int = 40,
    ) -> None:  # fmt: skip
        self._font, self._room_px = font(size_px, bold=bold), width_px
        self._line_px = _LEADING * size_px
        self._option = QTextOption(align & Qt.AlignmentFlag.AlignHorizontal_Mask)
        self._option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        self._option.setTextDirection(Qt.LayoutDirection.LeftToRight)
        self._option.setUseDesignMetrics(True)
        self._layout = self._broken(_IN_UNIT.sub("/\u2060", display_line(words)), most_lines)
        self.height_px = self._layout.lineCount() * self._line_px

    @property
    def width_px(self) -> float:
        """Of the longest line."""
        lines = map(self._layout.lineAt, range(self._layout.lineCount()))
        return max((line.naturalTextWidth() for line in lines), default=0.0)

    def paint(self, painter: QPainter, top_left: QPointF, colour: str) -> None:
        painter.setPen(QColor(colour))
        self._layout.draw(painter, top_left)

    def _broken(self, words: str, most_lines: int) -> QTextLayout:
        layout = QTextLayout(words, self._font)
        layout.setTextOption(self._option)
        layout.setCacheEnabled(True)
        metrics = QFontMetricsF(self._font)
        baseline_px = (self._line_px - metrics.height()) / 2 + metrics.ascent()
        layout.beginLayout()
        while layout.lineCount() <= most_lines and (line := layout.createLine()).isValid():
            line.setLineWidth(self._room_px)
            # By its baseline, since a fallback font may make one line taller than the others.
            line.setPosition(
                QPointF(0, line.lineNumber() * self._line_px + baseline_px - line.ascent())
            )
        layout.endLayout()
        if layout.lineCount() <= most_lines:
            return layout
        units = words.encode("utf-16-le")[
            : 2 * layout.lineAt(most_lines).textStart()
        ]  # as Qt counts
        kept = units.decode("utf-16-le", errors="ignore").removesuffix("…").rstrip()
        return self._broken(kept[:-2] + "…", most_lines) if kept else QTextLayout("", self._font)


def venue_labels(venue: Venue) -> list[str]:
    """All the text of a venue that a plan or a report may show."""
    seats = venue.seats
    names = [item.name for item in venue.aps] + [item.name for item in venue.obstacles]
    return [venue.name, *names, *seats.id, *seats.section, *seats.row, *seats.number]


def missing_font_notes(labels: Iterable[str]) -> tuple[str, ...]:
    """A note on the characters that no installed font has, if there are any."""
    missing = [
        f"U+{ord(letter):04X}"
        for letter in sorted(set(printable("".join(labels))))
        if not letter.isascii() and unicodedata.category(letter) != "Cf" and not _has_glyph(letter)
    ]
    if not missing:
        return ()
    return (
        f"No installed font has these characters of the labels, so they print as boxes: "
        f"{listed(missing)}. Install a font that has them, such as one of the Noto family.",
    )


def _has_glyph(letter: str) -> bool:
    layout = QTextLayout(letter, font())
    layout.beginLayout()
    layout.createLine()
    layout.endLayout()
    return all(0 not in run.glyphIndexes() for run in layout.glyphRuns())
