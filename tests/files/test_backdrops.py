"""Pictures and PDFs as backdrops."""

import struct
import zlib

import pytest
from PySide6.QtGui import QImage, QImageReader, QPainter, QPdfWriter

from venueplanner.core.errors import InputError
from venueplanner.drawing.backdrop_file import read_backdrop


def deep_png(width, height, lines):
    """White, with four channels of 16 bits."""

    def chunk(kind, data):
        return (
            struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))
        )

    packer, line = zlib.compressobj(1), b"\0" + b"\xff" * 8 * width
    pixels = b"".join(packer.compress(line) for _ in range(lines)) + packer.flush()
    header = struct.pack(">IIBBBBB", width, height, 16, 6, 0, 0, 0)
    return (
        b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + chunk(b"IDAT", pixels) + chunk(b"IEND", b"")
    )


def test_the_limit_is_in_pixels_whatever_their_depth(qapp, tmp_path):
    path, usual_mb = tmp_path / "plan.png", QImageReader.allocationLimit()
    path.write_bytes(deep_png(40_000, 1000, 1000))
    assert QImage.fromData(read_backdrop(path, (0, 0), 10)[0].image).width() == 4000
    assert QImageReader.allocationLimit() == usual_mb
    path.write_bytes(deep_png(10_000, 7000, 1))
    with pytest.raises(InputError, match=r"10,000 by 7,000 pixels.*limit of 67 million"):
        read_backdrop(path, (0, 0), 10)
    path.write_bytes(deep_png(100, 100, 1))
    with pytest.raises(InputError, match="not a PNG"):
        read_backdrop(path, (0, 0), 10)


def test_a_page_of_a_pdf(qapp, tmp_path):
    writer = QPdfWriter(str(tmp_path / "plan.pdf"))
    with QPainter(writer) as painter:
        writer.newPage()
        painter.fillRect(painter.viewport(), "red")
    backdrop, pages = read_backdrop(tmp_path / "plan.pdf", (0, 0), 10, page=2)
    assert (pages, QImage.fromData(backdrop.image).pixelColor(999, 999).name()) == (2, "#ff0000")
