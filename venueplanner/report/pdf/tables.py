"""A table on pages: columns sized from the measured text, and the header repeated on each page."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from venueplanner.core.chart import Chart
from venueplanner.core.printable import display_line
from venueplanner.core.values import Bools, Floats
from venueplanner.drawing.chart import paint_chart
from venueplanner.drawing.colours import LIGHT
from venueplanner.drawing.strokes import LEFT, RIGHT, pen, width_px
from venueplanner.drawing.typeset import Paragraph
from venueplanner.report.pdf.figures import add_charts
from venueplanner.report.pdf.pages import Block, Pages
from venueplanner.report.table import Table

_SIZES_PX = (10, 9, 8)  # the first at which no word need be broken
_PAD_PX, _MOST_LINES, _LONGEST_WORD_PX = 5, 4, 110
_WIDEST_GAP_PX = 48
_SHORT = 12  # rows
_STRIPE = "#f5f7fa"


class _Span(NamedTuple):
    left_px: float
    width_px: float
    align: Qt.AlignmentFlag


def add_table(pages: Pages, table: Table, *, keep: bool = False) -> None:
    """With `keep`, its end stays with the block that follows."""
    header, *lines = _lines(table, pages.width_px)
    # A short table stays whole. A long one leaves at least three lines on a page.
    first = len(lines) if len(lines) <= _SHORT else 3
    pages.add(header, keep=bool(lines))
    for at, line in enumerate(lines):
        together = lines[at:] if at == len(lines) - 3 else [line]
        if at >= first and sum(each.height_px for each in together) > pages.room_px:
            pages.new_page()
            pages.add(header, keep=True)
        pages.add(line, keep=at < first - 1 or (keep and line is lines[-1]))
    pages.space(10)


def add_table_and_chart(pages: Pages, table: Table, chart: Chart, least_px: float = 230) -> None:
    """Side by side, unless the table is long."""
    if len(table.rows) > 2 * _SHORT:
        add_charts(pages, [chart], least_px)
        add_table(pages, table)
        return
    table_px = 0.44 * pages.width_px
    lines = _lines(table, table_px)

    def paint(painter: QPainter, box: QRectF) -> None:
        top_px = box.top()
        for line in lines:
            line.paint(painter, QRectF(box.left(), top_px, table_px, line.height_px))
            top_px += line.height_px
        paint_chart(painter, box.adjusted(table_px + 24, 0, 0, 0), chart)

    pages.add(Block(max(sum(line.height_px for line in lines), least_px), paint, 10))


def _lines(table: Table, room_px: float) -> list[Block]:
    """The header, then the rows."""
    labels = [column.label for column in table.columns]
    rows = [
        [column.shown(value) for column, value in zip(table.columns, row, strict=True)]
        for row in table.rows
    ]
    numeric = np.array([table.is_numeric(at) for at in range(len(labels))])
    size_px, spans = _spans(labels, rows, numeric, room_px)
    lines = (_line(row, spans, size_px, at) for at, row in enumerate(rows))
    return [_line(labels, spans, size_px, None), *lines]


def _line(cells: Sequence[str], spans: list[_Span], size_px: int, row: int | None) -> Block:
    """A row, or with None the header."""
    laid = [
        Paragraph(
            words,
            span.width_px,
            size_px,
            bold=row is None,
            align=span.align,
            most_lines=_MOST_LINES,
        )
        for words, span in zip(cells, spans, strict=True)
    ]

    def paint(painter: QPainter, box: QRectF) -> None:
        if row is None:
            painter.setPen(pen(LIGHT.solid, 0.8, flat=True))
            painter.drawLine(box.bottomLeft(), box.bottomRight())
        elif row % 2:
            painter.fillRect(box, QColor(_STRIPE))
        for cell, span in zip(laid, spans, strict=True):
            top_px = box.bottom() - cell.height_px - 2 if row is None else box.top() + 1.5
            cell.paint(painter, QPointF(box.left() + span.left_px, top_px), LIGHT.ink)

    return Block(max(cell.height_px for cell in laid) + 3, paint, 0)


def _spans(
    labels: list[str], rows: list[list[str]], numeric: Bools, room_px: float
) -> tuple[int, list[_Span]]:
    """As a browser does it: each column gets its longest word, then its cells, then its header."""
    room_px -= 2 * _PAD_PX * len(labels)
    columns = [{display_line(row[at]) for row in rows} for at in range(len(labels))]
    for size_px in _SIZES_PX:
        label_px = np.array([_widest_px([label], size_px, bold=True) for label in labels])
        cell_px = np.array([_widest_px(list(cells), size_px) for cells in columns])
        word_px = np.maximum(
            [_widest_px(label.split(), size_px, bold=True) for label in labels],
            [_widest_px(" ".join(cells).split(), size_px) for cells in columns],
        )
        least_px = np.maximum(np.minimum(word_px, _LONGEST_WORD_PX), cell_px * numeric)
        if least_px.sum() <= room_px:
            break
    widths_px = np.zeros(len(labels))
    for wanted_px in (least_px, cell_px, label_px):
        widths_px = _grown(widths_px, wanted_px, room_px)
    gap_px = (room_px - widths_px.sum()) / max(len(labels) - 1, 1) + 2 * _PAD_PX
    if not numeric[-1]:  # words need not reach the right margin
        gap_px = min(gap_px, _WIDEST_GAP_PX)
    lefts_px = np.cumsum(widths_px + gap_px) - widths_px - gap_px + _PAD_PX
    aligns = [RIGHT if each else LEFT for each in numeric]
    return size_px, list(map(_Span, lefts_px.tolist(), widths_px.tolist(), aligns))


def _grown(widths_px: Floats, wanted_px: Floats, room_px: float) -> Floats:
    """Towards the wanted widths. If the room is short, those that want the most give way."""
    more_px = np.maximum(wanted_px - widths_px, 0)
    caps_px = np.r_[0, np.sort(more_px)]
    used_px = np.minimum(more_px, caps_px[:, None]).sum(axis=1)
    return widths_px + np.minimum(more_px, np.interp(room_px - widths_px.sum(), used_px, caps_px))


def _widest_px(texts: list[str], size_px: int, *, bold: bool = False) -> float:
    return max((width_px(each, size_px, bold=bold) for each in set(texts)), default=0) + 1
