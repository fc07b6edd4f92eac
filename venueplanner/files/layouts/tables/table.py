"""Finding the header and the body of a table, and setting aside the lines around them."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress, zip_longest
from operator import itemgetter

from venueplanner.core.errors import InputError
from venueplanner.core.phrases import counted
from venueplanner.files.import_log import Findings, line_spans, quoted
from venueplanner.files.layouts.tables.decimal_commas import (
    doubt_split_numbers,
    with_numbers_rejoined,
)
from venueplanner.files.layouts.tables.grid import HEAD_LINES, Grid, Row, filled, is_comment
from venueplanner.files.layouts.tables.headers import find_header, header_names
from venueplanner.files.layouts.tables.number_text import is_number
from venueplanner.files.layouts.vocabulary import SEAT_WORDS, UNIT_WORDS, key_of, words_of

_RULE = re.compile(r"[-=_:+| ]{3,}")
_TOTAL = re.compile(r"((grand |sub)?totals?|sum|summe|gesamt|count|average|mean|合计)\b", re.I)


@dataclass(frozen=True, eq=False)
class Table:
    names: Row  # blank where a column has none
    columns: list[Sequence[str]]
    lines: list[int]
    separator: str
    preamble: str = ""  # the text of the titles and comments

    @property
    def headed(self) -> bool:
        return any(self.names)

    def title(self, column: int) -> str:
        return quoted(self.names[column]) if self.names[column] else f"column {column + 1}"

    def keeping(self, keep: Sequence[bool]) -> "Table":
        columns: list[Sequence[str]] = [list(compress(column, keep)) for column in self.columns]
        lines = list(compress(self.lines, keep))
        return Table(self.names, columns, lines, self.separator, self.preamble)


def table_of(grid: Grid, header_line: int | None, findings: Findings) -> Table:
    header, start = _header_and_start(grid, header_line)
    findings.choose(header_line=0 if header is None else grid.lines[header])
    names = [] if header is None else header_names(grid.rows[header])
    if names and start < len(grid.rows) and _is_line_of_units(grid.rows[start]):
        pairs = zip_longest(names, grid.rows[start], fillvalue="")
        names, start = [f"{name} {unit}".strip() for name, unit in pairs], start + 1
    aside = [index for index in range(start if header is None else header) if any(grid.rows[index])]
    body = [index for index in range(start, len(grid.rows)) if any(grid.rows[index])]
    remarks = _remarks(grid, body, None if header is None else grid.rows[header])
    body = [index for index in body if index not in remarks]
    aside += sorted(remarks)
    _report_skipped(grid, aside, start, findings)
    rows, lines = [grid.rows[index] for index in body], [grid.lines[index] for index in body]
    if grid.separator == "," and names and any(len(row) > len(names) for row in rows):
        rows = with_numbers_rejoined(names, rows, lines, findings)
    elif grid.separator == "," and names:
        doubt_split_numbers(names, rows, lines, findings)
    names = _fit(names, rows, lines, grid.separator)
    rows = [row if len(row) >= len(names) else [*row, *[""] * len(names)] for row in rows]
    columns: list[Sequence[str]] = [tuple(map(itemgetter(c), rows)) for c in range(len(names))]
    preamble = "\n".join(" ".join(grid.rows[index]) for index in aside[:HEAD_LINES])
    return Table(names, columns, lines, grid.separator, preamble)


def _header_and_start(grid: Grid, header_line: int | None) -> tuple[int | None, int]:
    if header_line:
        if header_line not in grid.lines or not any(grid.rows[grid.lines.index(header_line)]):
            raise InputError(f"Line {header_line} cannot be the header: there is nothing on it.")
        return grid.lines.index(header_line), grid.lines.index(header_line) + 1
    header, strength = find_header(grid)
    if strength and header_line is None:
        return header, header + 1
    head = {i: row for i, row in enumerate(grid.rows[:HEAD_LINES]) if filled(row) > 1}
    head = {index: row for index, row in head.items() if not is_comment(row)}
    widths = Counter(map(filled, head.values()))
    least = max(widths, key=lambda width: widths[width], default=0) / 2
    wide = [index for index, row in head.items() if filled(row) >= least]
    first = next((index for index in wide if _starts_data(head[index], grid.separator)), None)
    above = [index for index in wide if first is None or index < first]
    if header_line == 0 and first is None:
        return None, above[0] if above else 0
    if above and header_line is None:
        header = above[0] if first is None else above[-1]
        # Split at spaces, a title has many cells too.
        if grid.separator != " " or first is None or len(head[header]) == len(head[first]):
            return header, header + 1
    return None, first or 0


def _starts_data(row: Row, separator: str) -> bool:
    return sum(map(is_number, row)) >= (2 if separator == " " and len(row) > 2 else 1)


def _is_line_of_units(row: Row) -> bool:
    keys = [key_of(text) for text in row]
    only_dashes = filled(row) > 1 and set(keys) <= {"", "deg", "degrees"}
    return only_dashes or (
        sum(key in UNIT_WORDS for key in keys) >= 2 and not any(map(is_number, row))
    )


def _remarks(grid: Grid, body: list[int], header: Row | None) -> set[int]:
    """The comments, rules, totals, subheadings and repeated headers among the rows."""
    rows = grid.rows
    starts = {rows[index][0] for index in body}
    marked = {text for text in starts if is_comment([text])}
    comments = {index for index in body if rows[index][0] in marked and is_comment(rows[index])}
    # Where most lines start with #, it belongs to their labels.
    if len(comments) > len(body) / 2:
        comments = {index for index in comments if sum(map(is_number, rows[index])) < 2}
    odd = {text for text in starts if _RULE.fullmatch(text) or _TOTAL.match(text)}
    remarks = set(comments)
    lone = []
    for index in body:
        row = rows[index]
        if row == header or (row[0] in odd and not _is_like_others(rows, body, index)):
            remarks.add(index)
        elif filled(row) == 1 or (grid.separator == " " and not any(map(is_number, row))):
            lone.append(index)
        elif grid.separator == "|" and _RULE.fullmatch("".join(row)):
            remarks.add(index)
    return remarks | _headings(rows, body, [index for index in lone if index not in remarks])


def _is_like_others(rows: list[Row], body: list[int], index: int) -> bool:
    """A section may be named Total Energies Stand, and a blank may be written as dashes."""
    row = rows[index]
    if _RULE.fullmatch(row[0]):
        return any(map(is_number, row))
    usual = filled(rows[body[len(body) // 2]])
    return len(words_of(row[0])) > 1 and filled(row) >= usual and sum(map(is_number, row)) >= 2


def _headings(rows: list[Row], body: list[int], lone: list[int]) -> set[int]:
    """Of the rows with one cell, those that cannot be a seat that has lost its other cells."""
    if not lone:
        return set()
    full = [rows[index] for index in body[:2000] if filled(rows[index]) > 1]
    shapes = {(column, _shape(text)) for row in full for column, text in enumerate(row)}
    headings = set()
    for index in lone:
        column, text = next((column, text) for column, text in enumerate(rows[index]) if text)
        seat_like = (column, _shape(text)) in shapes and any(map(str.isdigit, text))
        if not (seat_like or is_number(text) or key_of(text) in {*SEAT_WORDS, "ap", "stage"}):
            # A line in another separator is data too, and must not pass as a heading.
            numbers = sum(map(is_number, re.split(r"[,;\t|]|\s+", text)))
            if numbers < 2 or len(re.findall(r"(?<!\S)[^\W\d]{2,}:?(?!\S)", text)) >= 2:
                headings.add(index)
    return headings


def _shape(text: str) -> str:
    return re.sub(r"\d+", "9", re.sub(r"[^\W\d]+", "a", text))


def _report_skipped(grid: Grid, skipped: list[int], start: int, findings: Findings) -> None:
    if skipped:
        rows = [grid.rows[index] for index in skipped if index >= start]
        inside = any(not is_comment(row) or any(map(is_number, row)) for row in rows)
        example = quoted(" ".join(filter(None, grid.rows[skipped[0]])))
        (findings.doubt if inside else findings.note)(
            f"Skipped {counted(len(skipped), 'line')} of titles, comments or totals "
            f"({line_spans([grid.lines[index] for index in skipped])}), starting with {example}."
        )


def _fit(names: Row, rows: list[Row], lines: list[int], separator: str) -> Row:
    """A name for every column. A line with cells to spare has slipped, and cannot be trusted."""
    widths = Counter(map(len, rows))
    usual = max(widths, key=lambda width: widths[width], default=0)
    if names and set(widths) == {len(names) + 1}:
        firsts = [row[0] for row in rows]
        if all(row[-1] for row in rows) and firsts in _countings(len(rows)):
            return ["", *names]  # R and pandas leave the index without a name
    width = len(names) or usual
    if set(widths) - {width}:
        for row, line in zip(rows, lines, strict=True):
            spare = any(row[width:]) and not is_comment(row[width:])
            if spare or (separator == " " and len(row) < width):
                raise InputError(
                    f"Line {line} has {counted(len(row), 'cell')}, but the table has "
                    f"{counted(width, 'column')}. Look for a stray or missing separator, or a "
                    "decimal comma that needs quotation marks."
                )
    return names or [""] * width


def _countings(count: int) -> list[list[str]]:
    return [[str(number) for number in range(first, first + count)] for first in (0, 1)]
