"""Reading a logo for a report."""

from pathlib import Path

from PySide6.QtCore import QBuffer, QByteArray, QSize, Qt
from PySide6.QtGui import QImageReader, QImageWriter

from venueplanner.core.errors import InputError
from venueplanner.drawing.headless import ready_to_paint
from venueplanner.files.import_log import naming
from venueplanner.files.source import read_bytes

_LARGEST_PX = QSize(1200, 400)  # over 600 to the inch, at the size that a page gives it


def read_logo(path: str | Path) -> bytes:
    """Any picture as a PNG that is small enough to keep in a project."""
    ready_to_paint()  # an SVG may hold text
    with naming(path):
        source = QBuffer()
        source.setData(QByteArray(read_bytes(path)))
        reader = QImageReader(source)
        reader.setAutoTransform(True)
        fitted = reader.size().scaled(_LARGEST_PX, Qt.AspectRatioMode.KeepAspectRatio)
        if reader.format() == b"svg" or fitted.width() < reader.size().width():
            reader.setScaledSize(fitted.expandedTo(QSize(1, 1)))
        if (image := reader.read()).isNull():
            raise InputError(
                "The logo must be a PNG, JPEG or SVG picture. This is not one, or it is damaged "
                "or too large."
            )
    png = QBuffer()
    QImageWriter(png, b"png").write(image)
    return bytes(png.data().data())
