"""The order of the PDF's chapters, and the painting of its pages."""

from PySide6.QtCore import QBuffer, QMarginsF, QPointF, QRectF, QSizeF
from PySide6.QtGui import QImage, QPageSize, QPainter, QPdfWriter

from venueplanner.core.printable import printable
from venueplanner.core.progress import Progress, Step
from venueplanner.core.version import __version__
from venueplanner.drawing.colours import LIGHT
from venueplanner.drawing.headless import ready_to_paint
from venueplanner.drawing.strokes import RIGHT, pen, text
from venueplanner.drawing.typeset import missing_font_notes, venue_labels
from venueplanner.report.content import Content
from venueplanner.report.pdf import (
    allocation_chapter,
    capacity_chapters,
    coverage_chapters,
    installation_chapter,
    study_chapter,
)
from venueplanner.report.pdf.appendix import basis
from venueplanner.report.pdf.cover import add_cover, title_of
from venueplanner.report.pdf.pages import Pages

_OVERSAMPLING = 8  # Qt rounds some positions to whole device units
_SIZES = QPageSize.PageSizeId
_PAPERS = {"a4": _SIZES.A4, "letter": _SIZES.Letter, "a3": _SIZES.A3, "legal": _SIZES.Legal}
# Each adds nothing where the content lacks its part.
_CHAPTERS = (
    capacity_chapters.full_house,
    capacity_chapters.how_many,
    installation_chapter.installation,
    coverage_chapters.signal,
    coverage_chapters.blockage,
    allocation_chapter.allocation,
    study_chapter.studies,
    basis,
)


def pdf_bytes(content: Content, progress: Progress) -> tuple[bytes, tuple[str, ...]]:
    """The file, and notes on what it could not show."""
    ready_to_paint()
    options = content.options
    logo = QImage.fromData(options.logo)
    labels = [*venue_labels(content.venue), options.client, options.title, options.author]
    notes = missing_font_notes([*labels, *content.notes])
    if options.logo and logo.isNull():
        notes += ("The logo is left out, because its picture is damaged or too large.",)
    paper = QPageSize(_PAPERS[options.paper])
    sheet = QRectF(QPointF(), QSizeF(paper.sizePoints()) * (96 / 72))
    pages = Pages(sheet.adjusted(52, 48, -52, -64))
    add_cover(pages, content, logo, [*content.left_out, *notes])
    for done, chapter in enumerate(_CHAPTERS):
        progress(Step("Laying out the report", done / len(_CHAPTERS)))
        chapter(pages, content)
    return _painted(pages, paper, content, progress), notes


def _painted(pages: Pages, paper: QPageSize, content: Content, progress: Progress) -> bytes:
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setPageSize(paper)
    writer.setPageMargins(QMarginsF())
    writer.setResolution(96 * _OVERSAMPLING)
    writer.setTitle(printable(f"{title_of(content)}: wireless plan"))
    writer.setAuthor(printable(content.options.author))
    writer.setCreator(f"Venue Planner {__version__}")
    with QPainter(writer) as painter:
        painter.scale(_OVERSAMPLING, _OVERSAMPLING)
        for number, blocks in enumerate(pages.placed, start=1):
            if number > 1:
                writer.newPage()
            for box, paint in blocks:
                progress(Step("Writing the report", (number - 1) / len(pages.placed)))
                painter.save()
                paint(painter, box)
                painter.restore()
            _paint_footer(painter, pages, content, number)
    return bytes(buffer.data().data())


def _paint_footer(painter: QPainter, pages: Pages, content: Content, number: int) -> None:
    body = pages.body
    line = QRectF(body.left(), body.bottom() + 20, body.width(), 18)
    painter.setPen(pen(LIGHT.line, 0.6))
    painter.drawLine(line.topLeft(), line.topRight())
    names = "  ·  ".join(filter(None, (title_of(content), content.options.client.strip())))
    text(painter, line.adjusted(0, 0, -200, 0), names, LIGHT.muted, 9)
    page = f"Venue Planner {__version__}  ·  Page {number} of {len(pages.placed)}"
    text(painter, line, page, LIGHT.muted, 9, RIGHT)
