"""Reading a PNG, JPEG, SVG or PDF plan into a backdrop."""

import threading
from contextlib import closing
from pathlib import Path

from PySide6.QtCore import QBuffer, QByteArray, QSize, Qt
from PySide6.QtGui import QImage, QImageReader, QImageWriter, QPainter
from PySide6.QtSvg import QSvgRenderer

from venueplanner.core.errors import InputError
from venueplanner.files.import_log import naming
from venueplanner.files.source import read_bytes, unzipped
from venueplanner.venue.backdrop import Backdrop

PICTURE_SUFFIXES = (".png", ".jpg", ".jpeg", ".svg", ".pdf")
_LONGEST_SIDE_PX = 4000
_MOST_PIXELS = 2**26
_DEEPEST_PIXEL_BYTES = 8  # four channels of 16 bits
_lock = threading.Lock()


def read_backdrop(
    path: str | Path, top_left_m: tuple[float, float], width_m: float, page: int = 1
) -> tuple[Backdrop, int]:
    """The backdrop, at a scale that is still to be set, and how many pages the file has."""
    with naming(path):
        content, pages = read_bytes(path), 1
        if b"%PDF" in content[:1024]:
            image, pages = _from_pdf(content, page)
        elif Path(path).suffix.lower() == ".svgz":
            image = _from_svg(unzipped(content))
        elif Path(path).suffix.lower() == ".svg":
            image = _from_svg(content)
        else:
            image = _from_bitmap(content)
    buffer = QBuffer()
    writer = QImageWriter(buffer, b"jpeg" if content.startswith(b"\xff\xd8") else b"png")
    if writer.format() == b"jpeg":
        writer.setQuality(90)
    writer.write(image)
    encoded = bytes(buffer.data().data())
    return Backdrop(encoded, origin_m=top_left_m, metres_per_unit=width_m / image.width()), pages


def _from_bitmap(content: bytes) -> QImage:
    buffer = QBuffer()
    buffer.setData(content)
    reader = QImageReader(buffer)
    reader.setAutoTransform(True)  # phones store a photo's rotation apart from its pixels
    size = reader.size()
    # A JPEG is shrunk as it is decoded, so its size costs no memory.
    if size.width() * size.height() > _MOST_PIXELS and reader.format() != b"jpeg":
        raise InputError(
            f"The picture is {size.width():,} by {size.height():,} pixels, which is more than the "
            f"limit of {_MOST_PIXELS / 1e6:.0f} million. Save a smaller copy."
        )
    if max(size.width(), size.height()) > _LONGEST_SIDE_PX:
        reader.setScaledSize(_largest(size))
    with _lock:  # Qt's own limit is in bytes, and is one for the whole program
        usual_mb = QImageReader.allocationLimit()
        QImageReader.setAllocationLimit(_MOST_PIXELS * _DEEPEST_PIXEL_BYTES // 2**20 + 1)
        try:
            image = reader.read()
        finally:
            QImageReader.setAllocationLimit(usual_mb)
    if image.isNull():
        raise InputError(
            f"This is not a PNG, JPEG, SVG or PDF that can be read: {reader.errorString()}."
        )
    return image.convertToFormat(QImage.Format.Format_ARGB32) if image.depth() > 32 else image


def _from_svg(content: bytes) -> QImage:
    renderer = QSvgRenderer(QByteArray(content))
    if not renderer.isValid() or renderer.defaultSize().isEmpty():
        raise InputError("This SVG is damaged or empty.")
    image = QImage(_largest(renderer.defaultSize()), QImage.Format.Format_RGB32)
    image.fill("white")
    with QPainter(image) as painter:
        renderer.render(painter)
    return image


def _from_pdf(content: bytes, page: int) -> tuple[QImage, int]:
    import pypdfium2  # slow to import, and seldom needed

    with _lock:  # PDFium is not thread-safe
        try:
            with closing(pypdfium2.PdfDocument(content)) as document:
                if not 1 <= page <= len(document):
                    raise InputError(f"There is no page {page}: the PDF has {len(document)}.")
                sheet = document[page - 1]
                bitmap = sheet.render(_LONGEST_SIDE_PX / max(sheet.get_size()), rev_byteorder=True)
                pixels = bitmap.to_numpy()[:, :, :3].copy()
                height, width = pixels.shape[:2]
                image = QImage(pixels.data, width, height, 3 * width, QImage.Format.Format_RGB888)
                return image.copy(), len(document)
        except pypdfium2.PdfiumError as error:
            raise InputError(f"This PDF is damaged, or needs a password. {error}") from None


def _largest(size: QSize) -> QSize:
    fitted = size.scaled(_LONGEST_SIDE_PX, _LONGEST_SIDE_PX, Qt.AspectRatioMode.KeepAspectRatio)
    return fitted.expandedTo(QSize(1, 1))
