"""Saving whatever a painter draws, as PNG or SVG."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QBuffer, QPointF, QRectF, QSizeF
from PySide6.QtGui import QImage, QImageWriter, QPainter
from PySide6.QtSvg import QSvgGenerator

from venueplanner.core.atomic import write_bytes
from venueplanner.drawing.headless import ready_to_paint

_PNG_PIXELS_PER_UNIT = 2


def save_picture(path: str | Path, size: QSizeF, draw: Callable[[QPainter], None]) -> None:
    """Qt writes to memory, since it does not report a full disk."""
    ready_to_paint()
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    device: QSvgGenerator | QImage
    if Path(path).suffix.lower() == ".svg":
        device = QSvgGenerator()
        device.setOutputDevice(buffer)
        device.setResolution(96)
        device.setSize(size.toSize())
        device.setViewBox(QRectF(QPointF(), size))
        device.setTitle("Venue plan")
    else:
        device = QImage((size * _PNG_PIXELS_PER_UNIT).toSize(), QImage.Format.Format_RGB32)
        device.setDevicePixelRatio(_PNG_PIXELS_PER_UNIT)
        device.fill("white")
    with QPainter(device) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        draw(painter)
    if isinstance(device, QImage):
        QImageWriter(buffer, b"png").write(device)
    write_bytes(path, bytes(buffer.data().data()))
