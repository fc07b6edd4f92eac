"""The cells of a text file or a sheet, before any meaning is given to them."""

import datetime
import re
from collections.abc import Sequence
from dataclasses import dataclass

from venueplanner.venue.limits import MAX_SEATS

MAX_LINES = 2 * MAX_SEATS + 1000
MAX_CELLS = 20_000_000
HEAD_LINES = 200  # headers, separators and columns are judged from this many

PREVIEW_LINES = 60

Row = Sequence[str]

SPREADSHEET_ERROR = re.compile(r"#[A-Z/0]+[!?]|#N/?[AV]|#{3,}")


class StoredNumber(str):
    """A stored number, whose point is a decimal point whatever mark the text cells use."""


@dataclass(frozen=True, eq=False)
class Grid:
    """Rows of trimmed cells, which may differ in length. Empty rows are kept."""

    rows: list[Row]
    lines: list[int]  # where each row starts in the file
    separator: str = ""  # none in a workbook
    text_lines: Sequence[str] = ()  # kept where spaces part the cells, as their places matter


def cell_text(value: object) -> str:
    """The text of a workbook's cell or a JSON field."""
    if isinstance(value, float):
        text = repr(value)
        return text[:-2] if text.endswith(".0") else StoredNumber(text)
    if value is None:
        return ""
    return value.isoformat() if isinstance(value, datetime.date) else str(value).strip()


def is_comment(row: Row) -> bool:
    if not (row and row[0].startswith(("#", "//", "%"))):
        return False
    return not (SPREADSHEET_ERROR.fullmatch(row[0]) and filled(row) > 1)


def filled(row: Row) -> int:
    return len(row) - row.count("")
