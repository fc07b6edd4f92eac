"""The cells of a text file or a sheet, before any meaning is given to them."""

from dataclasses import dataclass

from venueplanner.venue.limits import MAX_SEATS

MAX_LINES = 2 * MAX_SEATS + 1000
MAX_CELLS = 20_000_000
HEAD_LINES = 200  # headers, separators and columns are judged from this many

Row = list[str]


@dataclass(frozen=True, eq=False)
class Grid:
    """Rows of trimmed cells, which may differ in length. Empty rows are kept."""

    rows: list[Row]
    lines: list[int]  # where each row starts in the file
    separator: str = ""  # none in a workbook


def is_comment(row: Row) -> bool:
    return bool(row) and row[0].startswith(("#", "//", "%"))


def filled(row: Row) -> int:
    return len(row) - row.count("")


def cell(row: Row, column: int) -> str:
    return row[column] if column < len(row) else ""
