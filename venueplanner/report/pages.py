"""Flowing headings, text, tables and figures down A4 pages."""

import textwrap
from collections.abc import Callable, Sequence

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from venueplanner.core.chart import Chart
from venueplanner.core.values import Floats
from venueplanner.drawing.chart import paint_chart
from venueplanner.drawing.colours import LIGHT
from venueplanner.drawing.strokes import LEFT, RIGHT, paragraph, pen, text, width_px
from venueplanner.report.table import Table

PAGE = QRectF(0, 0, 794, 1123)  # in pixels at 96 to the inch
BODY = PAGE.adjusted(50, 50, -50, -62)
_HEADING_PX, _ROW_PX, _CELL_PAD_PX, _TABLE_TEXT_PX = 36, 17, 5, 10


class Pages:
    def __init__(self, painter: QPainter, turn_page: Callable[[int], None], footer: str) -> None:
        self.painter, self._turn_page, self._footer = painter, turn_page, footer
        self._number, self._top = 1, BODY.top()
        self._paint_footer()

    @property
    def room_px(self) -> float:
        return BODY.bottom() - self._top

    def new_page(self) -> None:
        if self._top > BODY.top():
            self._number, self._top = self._number + 1, BODY.top()
            self._turn_page(self._number)
            self._paint_footer()

    def take(self, height_px: float, gap_px: float = 8) -> QRectF:
        """The next strip of the page, or of a new one."""
        if height_px > self.room_px:
            self.new_page()
        box = QRectF(BODY.left(), self._top, BODY.width(), height_px)
        self._top += height_px + gap_px
        return box

    def heading(self, words: str, note: str = "", keep_px: float = 90) -> None:
        """Kept on one page with its note and the first `keep_px` of what follows."""
        note_px = paragraph(None, BODY, note, "") + 8 if note else 0
        if _HEADING_PX + note_px + keep_px > self.room_px:
            self.new_page()
        box = self.take(_HEADING_PX, 0)
        text(self.painter, box.adjusted(0, 8, 0, -4), words, LIGHT.ink, 15, bold=True)
        if note:
            self.paragraph(note, LIGHT.muted)

    def paragraph(self, words: str, colour: str = LIGHT.ink, gap_px: float = 8) -> None:
        paragraph(self.painter, self.take(paragraph(None, BODY, words, ""), gap_px), words, colour)

    def bullets(self, lines: Sequence[str], colour: str = LIGHT.ink) -> None:
        for line in lines:
            box = self.take(paragraph(None, BODY.adjusted(14, 0, 0, 0), line, ""), 4)
            paragraph(self.painter, box, "•", colour)
            paragraph(self.painter, box.adjusted(14, 0, 0, 0), line, colour)

    def charts(self, charts: Sequence[Chart], height_px: float = 220) -> None:
        for first in range(0, len(charts), 3):
            line, box = charts[first : first + 3], self.take(height_px, 12)
            step_px = (box.width() + 14) / min(max(len(charts), 2), 3)
            for at, chart in enumerate(line):
                cell = QRectF(box.left() + at * step_px, box.top(), step_px - 14, height_px)
                paint_chart(self.painter, cell, chart)

    def table(self, table: Table) -> None:
        """The header is repeated on each page that the table reaches."""
        cells = [
            [c.shown(value) for c, value in zip(table.columns, row, strict=True)]
            for row in table.rows
        ]
        headers = [_two_lines(column.label) for column in table.columns]
        spans_px = _column_spans_px(headers, cells)
        aligns = [RIGHT if table.is_numeric(at) else LEFT for at in range(len(headers))]

        def paint_line(box: QRectF, words: Sequence[str], colour: str) -> None:
            for (left_px, span_px), word, align in zip(spans_px, words, aligns, strict=True):
                cell = QRectF(left_px, box.top(), span_px, box.height())
                text(self.painter, cell, word, colour, _TABLE_TEXT_PX, align)

        for at, line in enumerate(cells):
            parts = _wrapped(line[-1], spans_px[-1, 1])
            if at == 0 or self.room_px < _ROW_PX * len(parts):
                if self.room_px < 6 * _ROW_PX:
                    self.new_page()
                for labels in zip(*headers, strict=True):
                    if any(labels):
                        paint_line(self.take(13, 0), labels, LIGHT.muted)
                rule = self.take(3, 0)
                self.painter.setPen(pen(LIGHT.solid, 0.8))
                self.painter.drawLine(rule.bottomLeft(), rule.bottomRight())
            box = self.take(_ROW_PX * len(parts), 0)
            if at % 2:
                self.painter.fillRect(box, LIGHT.window)
            box.setHeight(_ROW_PX)
            for depth, part in enumerate(parts):
                words = [*(line[:-1] if depth == 0 else [""] * (len(line) - 1)), part]
                paint_line(box.translated(0, depth * _ROW_PX), words, LIGHT.ink)
        self._top += 10

    def _paint_footer(self) -> None:
        box = QRectF(BODY.left(), BODY.bottom() + 18, BODY.width(), 14)
        text(self.painter, box.adjusted(0, 0, -70, 0), self._footer, LIGHT.muted, 9)
        text(self.painter, box, f"Page {self._number}", LIGHT.muted, 9, RIGHT)


def _wrapped(words: str, span_px: float) -> list[str]:
    """A last column holds sentences, which may take up to three lines."""
    if (needed_px := width_px(words, _TABLE_TEXT_PX)) <= span_px:
        return [words]
    letters = max(int(0.85 * len(words) * span_px / needed_px), 5)
    return textwrap.wrap(words, letters, max_lines=3, placeholder="…") or [""]


def _two_lines(label: str) -> tuple[str, str]:
    """A long header breaks at the space nearest its middle."""
    spaces = [at for at, letter in enumerate(label) if letter == " "]
    if len(label) <= 8 or not spaces:
        return "", label
    at = min(spaces, key=lambda at: abs(at - len(label) / 2))
    return label[:at], label[at + 1 :]


def _column_spans_px(headers: list[tuple[str, str]], cells: list[list[str]]) -> Floats:
    """Rows of (left, width). Spare room goes between columns; if short, the widest give way."""
    wanted_px = np.array([
        max(width_px(word, _TABLE_TEXT_PX) for word in {*header, *(line[at] for line in cells)})
        for at, header in enumerate(headers)
    ]) + 2 * _CELL_PAD_PX + 1  # fmt: skip
    cap_px = wanted_px.max()
    while np.minimum(wanted_px, cap_px).sum() > BODY.width():
        cap_px *= 0.98
    widths_px = np.minimum(wanted_px, cap_px)
    gap_px = (BODY.width() - widths_px.sum()) / max(len(widths_px) - 1, 3)
    lefts_px = BODY.left() + np.cumsum(widths_px + gap_px) - widths_px - gap_px
    return np.c_[lefts_px + _CELL_PAD_PX, widths_px - 2 * _CELL_PAD_PX]
