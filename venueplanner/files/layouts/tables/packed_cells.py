"""Positions that are packed into one cell, such as `(1.5, 4)`, `POINT (1.5 4)` or `A12`."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from venueplanner.core.errors import InputError
from venueplanner.files.import_log import Findings, line_name, quoted
from venueplanner.files.layouts.tables.grid import HEAD_LINES
from venueplanner.files.layouts.tables.headers import meaning_of
from venueplanner.files.layouts.tables.number_text import is_number
from venueplanner.files.layouts.tables.table import Table

_NUMBER = r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?"
_ROW_AND_SEAT = re.compile(r"([^\W\d_]{1,3})[- ]?(\d+)")
_PACKED = re.compile(rf"(?:POINT ?Z? ?)?[\[({{]?\s*{_NUMBER}(?:[,; ]+{_NUMBER})+\s*[\])}}]?", re.I)


def unpacked(table: Table, findings: Findings) -> Table:
    """The table with x and y added from a packed column, if it has one and no x."""
    if any("x" in meaning_of(name).ranks for name in table.names):
        return table
    packed = [column for column, cells in enumerate(table.columns) if _count(cells)]
    if len(packed) != 1 or sum(is_number(cells[0]) for cells in table.columns) > 3:
        return table
    column = packed[0]
    cells, count = table.columns[column], _count(table.columns[column])
    for line, text in zip(table.lines, cells, strict=True):
        if len(_numbers(text)) != count:
            raise InputError(f"{line_name(line)}: {quoted(text)} is not {count} finite numbers.")
    if count > 3:
        raise InputError(
            f"{line_name(table.lines[0])}: {table.title(column)} holds {count} numbers in one "
            f"cell, {quoted(cells[0])}. That is ambiguous: they could be a box's corners, its "
            "edges, or a position and a size, in any order. Put x and y in columns of their own."
        )
    axes = "xyz"[:count]
    findings.doubt(f"The numbers in {table.title(column)} were taken as {', '.join(axes)}.")
    unit = meaning_of(table.names[column]).unit
    names = [f"{axis} ({unit})" if unit else f"{axis} value" for axis in axes]
    columns = [*table.columns, *zip(*map(_numbers, cells), strict=True)]
    return replace(table, names=[*table.names, *names], columns=columns)


def with_rows(table: Table, findings: Findings) -> Table:
    """A manifest with no column of rows may have them in its seats' labels."""
    roles = [meaning_of(name).ranks for name in table.names]
    seats = [column for column, ranks in enumerate(roles) if "seat" in ranks]
    if not seats or not table.lines or any({"x", "y", "row"} & set(ranks) for ranks in roles):
        return table
    matches = [_ROW_AND_SEAT.fullmatch(text) for text in table.columns[seats[0]]]
    if not all(matches):
        return table
    findings.note(f"The letters in {table.title(seats[0])} were taken as rows.")
    rows, numbers = zip(*(match.groups() for match in matches if match), strict=True)
    columns = [*table.columns, rows]
    columns[seats[0]] = numbers
    return replace(table, names=[*table.names, "row"], columns=columns)


def _count(cells: Sequence[str]) -> int:
    """How many numbers most of the cells hold, or 0 if they are not packed."""
    counts = Counter(len(_numbers(text)) for text in cells[:HEAD_LINES])
    return max(counts, key=lambda count: counts[count], default=0)


def _numbers(text: str) -> list[str]:
    packed = len(text) < 200 and _PACKED.fullmatch(text) and not re.fullmatch(r"-?\d+,\d+", text)
    bare_number = text[:1] not in "([{" and ", " not in text and is_number(text)
    return re.findall(_NUMBER, text) if packed and not bare_number else []
