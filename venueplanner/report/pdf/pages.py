"""Flowing blocks down pages. All are placed before any is painted, so each page knows the last."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from venueplanner.drawing.colours import LIGHT
from venueplanner.drawing.strokes import pen
from venueplanner.drawing.typeset import Paragraph

Paint = Callable[[QPainter, QRectF], None]

TEXT_PX = 11
_INDENT_PX, _GUTTER_PX = 14, 16


class Block(NamedTuple):
    height_px: float
    paint: Paint
    gap_px: float  # below it
    chapter: str = ""  # the one that it opens


class Pages:
    """Lengths are pixels, at 96 to the inch."""

    def __init__(self, body: QRectF) -> None:
        self.body = body  # the part of each page that is inside the margins
        self.placed: list[list[tuple[QRectF, Paint]]] = [[]]  # on each page
        self.chapters: dict[str, int] = {}  # each with its page's number
        self._top_px = self.body.top()
        self._held: list[Block] = []  # waiting to share a page with the next block

    @property
    def width_px(self) -> float:
        return self.body.width()

    @property
    def figure_px(self) -> float:
        """The height at which two figures, with their headings, fill a page."""
        return self.body.height() / 2 - 58

    @property
    def room_px(self) -> float:
        """What the next block may take and still be on this page."""
        held_px = sum(block.height_px + block.gap_px for block in self._held)
        return self.body.bottom() - self._top_px - held_px

    def new_page(self) -> None:
        if self.placed[-1]:
            self.placed.append([])
            self._top_px = self.body.top()

    def add(self, block: Block, *, keep: bool = False) -> None:
        """With `keep`, it goes on the same page as the block after it."""
        if not keep and block.height_px > self.room_px + 0.01:
            self.new_page()
        self._held.append(block)
        while self._held and not keep:
            height_px, paint, gap_px, chapter = self._held.pop(0)
            box = QRectF(self.body.left(), self._top_px, self.width_px, height_px)
            self.placed[-1].append((box, paint))
            self._top_px += height_px + gap_px
            if chapter:
                self.chapters[chapter] = len(self.placed)

    def side_by_side(self, fills: Sequence[Callable[["Pages"], None]]) -> None:
        """Each fills half the width with the same kinds of block, which line up across."""
        half_px = (self.width_px - _GUTTER_PX) / 2
        halves = [Pages(QRectF(0, 0, half_px, self.body.height())) for _ in fills]
        for half, fill in zip(halves, fills, strict=True):
            fill(half)

        def paint(row: Sequence[tuple[QRectF, Paint]], painter: QPainter, strip: QRectF) -> None:
            for at, (box, paint_one) in enumerate(row):
                painter.save()
                corner = strip.topLeft() + QPointF(at * (half_px + _GUTTER_PX), 0)
                paint_one(painter, QRectF(corner, box.size()))
                painter.restore()

        rows = list(zip(*(half.placed[0] for half in halves), strict=True))
        self.space(7)
        for row in rows:
            height_px, last = max(box.height() for box, _ in row), row is rows[-1]
            self.add(Block(height_px, partial(paint, row), 8 if last else 3), keep=not last)

    def space(self, height_px: float) -> None:
        """None is left at the top of a page."""
        if self.placed[-1] and not self._held:
            self._top_px += height_px

    def chapter(self, title: str, lead: str = "") -> None:
        self.space(22)
        if self.room_px < self.body.height() / 3:
            self.new_page()
        name = f"{len(self.chapters) + 1}   {title}"
        laid = Paragraph(name, self.width_px, 18, bold=True)

        def paint(painter: QPainter, box: QRectF) -> None:
            laid.paint(painter, box.topLeft(), LIGHT.ink)
            painter.setPen(pen(LIGHT.accent, 1.2, flat=True))
            painter.drawLine(box.bottomLeft(), box.bottomRight())

        self.add(Block(laid.height_px + 5, paint, 9, name), keep=True)
        self.paragraph(lead, keep=True)

    def heading(self, words: str, note: str = "") -> None:
        self.space(7)
        self.add(self._text(words, LIGHT.ink, 13, 3, bold=True), keep=True)
        self.paragraph(note, LIGHT.muted, size_px=10, keep=True)

    def paragraph(
        self, words: str, colour: str = LIGHT.ink, *, size_px: int = TEXT_PX, keep: bool = False
    ) -> None:
        if words:
            self.add(self._text(words, colour, size_px, 7), keep=keep)

    def bullets(
        self, lines: Iterable[str], colour: str = LIGHT.ink, size_px: int = TEXT_PX
    ) -> None:
        for line in filter(None, lines):
            self.add(self._bullet(line, colour, size_px))

    def _text(
        self, words: str, colour: str, size_px: int, gap_px: float, *, bold: bool = False
    ) -> Block:
        laid = Paragraph(words, self.width_px, size_px, bold=bold)
        return Block(
            laid.height_px, lambda painter, box: laid.paint(painter, box.topLeft(), colour), gap_px
        )

    def _bullet(self, words: str, colour: str, size_px: int) -> Block:
        dot = Paragraph("•", _INDENT_PX, size_px)
        laid = Paragraph(words, self.width_px - _INDENT_PX, size_px, most_lines=8)

        def paint(painter: QPainter, box: QRectF) -> None:
            dot.paint(painter, box.topLeft() + QPointF(2, 0), colour)
            laid.paint(painter, box.topLeft() + QPointF(_INDENT_PX, 0), colour)

        return Block(laid.height_px, paint, 4)
