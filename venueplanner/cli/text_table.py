"""A table as aligned text."""

import unicodedata

from venueplanner.core.printable import display_line
from venueplanner.report.table import Table


def text_table(table: Table) -> str:
    """Numbers are set to the right, and words to the left."""
    columns = []
    for at, column in enumerate(table.columns):
        cells = [column.label, *(column.shown(row[at]) for row in table.rows)]
        cells = list(map(display_line, cells))
        widths = list(map(_width, cells))
        pad, widest = str.rjust if table.is_numeric(at) else str.ljust, max(widths)
        columns.append(
            [
                pad(cell, len(cell) + widest - width)
                for cell, width in zip(cells, widths, strict=True)
            ]
        )
    return "\n".join("  ".join(line).rstrip() for line in zip(*columns, strict=True))


def _width(text: str) -> int:
    """In a terminal's cells: two for a Chinese or Japanese character, and none for a mark."""
    if text.isascii():
        return len(text)
    shown = (each for each in text if unicodedata.category(each) not in ("Mn", "Cf"))
    return sum(1 + (unicodedata.east_asian_width(each) in "WF") for each in shown)
