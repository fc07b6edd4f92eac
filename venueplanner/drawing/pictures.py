"""Saving whatever a painter draws, as PNG or SVG."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QBuffer, QPointF, QRectF, QSizeF
from PySide6.QtGui import QImage, QImageWriter, QPainter
from PySide6.QtSvg import QSvgGenerator

from venueplanner.core.atomic import write_bytes
from venueplanner.core.printable import printable
from venueplanner.drawing.headless import ready_to_paint

_PNG_PIXELS_PER_UNIT = 2


def save_picture(
    path: str | Path,
    size: QSizeF,
    draw: Callable[[QPainter], object],
    *,
    scale: float | None = None,
) -> None:
    """`scale` is the file's pixels to each of the painter's; by default a PNG has two."""
    ready_to_paint()
    buffer = QBuffer()  # Qt writes to memory, since it does not report a full disk
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    device: QSvgGenerator | QImage
    if Path(path).suffix.lower() == ".svg":
        device = QSvgGenerator()
        device.setOutputDevice(buffer)
        device.setResolution(96)
        device.setSize((size * (scale or 1)).toSize())
        device.setViewBox(QRectF(QPointF(), size))
        device.setTitle("Venue plan")
    else:
        scale = scale or _PNG_PIXELS_PER_UNIT
        device = QImage((size * scale).toSize(), QImage.Format.Format_RGB32)
        device.setDevicePixelRatio(scale)
        device.fill("white")
    with QPainter(device) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        draw(painter)
    if isinstance(device, QImage):
        QImageWriter(buffer, b"png").write(device)
    content = bytes(buffer.data().data())
    if isinstance(device, QSvgGenerator):  # Qt copies control characters, which XML forbids
        content = printable(content.decode(errors="replace"), keep="\n\t\r").encode()
    write_bytes(path, content)
