"""Lines whose decimal commas lack quotation marks, so that each split a number in two."""

import re
from itertools import combinations

from venueplanner.core.errors import InputError
from venueplanner.core.phrases import counted
from venueplanner.files.import_log import Findings, line_spans, quoted
from venueplanner.files.layouts.tables.grid import HEAD_LINES, Row
from venueplanner.files.layouts.tables.headers import meaning_of
from venueplanner.files.layouts.tables.number_text import is_number

_WHOLE = re.compile(r"[-+−]?\d+")
_MEASURED = {"x", "y", "z", "facing", "tilt"}


def with_numbers_rejoined(
    names: Row, rows: list[Row], lines: list[int], findings: Findings
) -> list[Row]:
    """Rejoin the lines that have more cells than the header, if each can be in only one way."""
    width = len(names)
    long = [index for index, row in enumerate(rows) if len(row) > width]
    roles = [_MEASURED & set(meaning_of(name).ranks) for name in names]
    measured = [column for column in range(width) if roles[column]][:6]
    pointed = [row for row in rows if any("." in row[c] for c in measured if c < len(row))]
    points = bool(pointed)
    # A comma at the end of every line is a habit of some programs.
    padded = len(set(map(len, rows))) == 1 and not any(any(row[width:]) for row in rows)
    if padded and (len(rows[0]) == width + 1 or not rows[0][width - 1]):
        return rows
    if any(len(row) > width and not any(row[width:]) for row in pointed):
        return rows
    rows, joined = list(rows), []
    for index in long:
        row = rows[index]
        ways = {
            way
            for split in combinations(measured, len(row) - width)
            if (way := _joined(row, split)) and all(_fits(way[c], roles[c]) for c in measured)
        }
        if not ways:
            continue  # a stray separator, which is judged with the others
        if len(ways) > 1 or points:
            raise InputError(
                f"Line {lines[index]} has {counted(len(row), 'cell')}, but the table has "
                f"{counted(width, 'column')}. A decimal comma seems to have split a number in "
                f"{quoted(','.join(row))}. Put such numbers in quotation marks, or save the file "
                "with semicolons."
            )
        rows[index] = ways.pop()
        joined.append(lines[index])
    if joined:
        findings.doubt(
            f"Decimal commas without quotation marks had split numbers in two, and they were "
            f"joined again ({line_spans(joined)})."
        )
    return rows


def doubt_split_numbers(names: Row, rows: list[Row], lines: list[int], findings: Findings) -> None:
    """Where lines leave out their last cells, split numbers push into those and none is too long.

    The signs are that no measurement has a fraction, and that either the lines differ in length
    or a number such as 05 follows one that has no such zero.
    """
    measured = [c for c, name in enumerate(names) if _MEASURED & set(meaning_of(name).ranks)]
    head = rows[:HEAD_LINES]
    cells = [[row[c] for c in measured if c < len(row) and row[c]] for row in head]
    if len(measured) < 2 or not all(_WHOLE.fullmatch(text) for row in cells for text in row):
        return
    padded = [[bool(re.match(r"0\d", text)) for text in row] for row in cells]
    odd = (
        []
        if any(row[:1] == [True] for row in padded)
        else [n for n, row in enumerate(padded) if any(row)]
    )
    shortest = min(map(len, head), default=0)
    longer = [n for n, row in enumerate(head) if len(row) > shortest and row[-1].isdecimal()]
    if not odd and len(head) / 3 < len(longer) < len(head) - 1:
        odd = longer
    if odd:
        findings.doubt(
            "Decimal commas without quotation marks may have split numbers in two, as in "
            f"{quoted(','.join(head[odd[0]]))} ({line_spans([lines[odd[0]]])}). If so, the "
            "positions are wrong: save the file with semicolons."
        )


def _joined(row: Row, split: tuple[int, ...]) -> tuple[str, ...]:
    """The row with each of these columns joined to the cell after it, or () if one cannot be."""
    cells = list(row)
    for column in split:
        whole, fraction = cells[column : column + 2]
        if not (_WHOLE.fullmatch(whole) and fraction.isdecimal()):
            return ()
        cells[column : column + 2] = [f"{whole}.{fraction}"]
    return tuple(cells)


def _fits(text: str, roles: set[str]) -> bool:
    if not text:
        return not roles & {"x", "y"}
    return is_number(text) and not re.match(r"0\d|-0$", text)  # 05 is only ever a fraction
