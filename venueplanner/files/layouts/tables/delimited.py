"""Splitting text into cells, whatever separates them."""

import csv
import io
import re
from collections import Counter

from venueplanner.core.errors import InputError
from venueplanner.files.import_log import Findings
from venueplanner.files.layouts.options import SEPARATORS, ImportOptions
from venueplanner.files.layouts.tables.grid import (
    HEAD_LINES,
    MAX_CELLS,
    MAX_LINES,
    Grid,
    Row,
    filled,
    is_comment,
)
from venueplanner.files.layouts.tables.headers import LOOSE, find_header, meaning_of
from venueplanner.files.layouts.tables.number_text import is_number
from venueplanner.venue.limits import check_count

_HEAD_CHARACTERS = 400_000
_LONGEST_LINE = 100_000
_LINE_END = re.compile(r"\r\n|\r|\n")
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t ]*(?=[\r\n])', re.IGNORECASE)
_WORD = re.compile(r'^\s*(?:#|//|%)\s+\S+|"[^"]*"|\S+(?:\s[(\[][a-zA-Z]+[)\]])?')
_SPACED_DECIMAL_COMMAS = re.compile(r"(^|\s)-?\d+,\d+\s+-?\d+(,\d+)?(\s|$)")


def split_text(text: str, options: ImportOptions, findings: Findings) -> Grid:
    check_count(max(text.count("\n"), text.count("\r")), MAX_LINES, "lines")
    check_count(max(map(text.count, ",;\t|")), MAX_CELLS, "cells")
    if max(map(len, _LINE_END.split(text[:_HEAD_CHARACTERS]))) > _LONGEST_LINE:
        raise InputError(f"A line is longer than the limit of {_LONGEST_LINE:,} characters.")
    head = text[:_HEAD_CHARACTERS]
    check_count(len(head.split()) * len(text) / max(len(head), 1), MAX_CELLS, "words")
    separator = SEPARATORS.get(options.separator or "")
    if declared := _DECLARED.match(text):
        separator, text = separator or declared[1], text[declared.end() :]
    separator = separator or _likely_separator(text)
    findings.choose(separator={mark: name for name, mark in SEPARATORS.items()}.get(separator))
    grid = _split(text, separator)
    _check_quotes(grid)
    return _without_padding(grid) if separator == "\t" else grid


def _likely_separator(text: str) -> str:
    lines = _LINE_END.split(text[:_HEAD_CHARACTERS], HEAD_LINES)[:HEAD_LINES]
    head = "\n".join(lines)
    scores = {}
    for separator in SEPARATORS.values():
        if separator in head:
            grid = _split(head, separator)
            rows = [row for row in grid.rows if row and not is_comment(row)]
            splits_most = sum(len(row) > 1 for row in rows) > len(rows) / 2
            header, strength = find_header(grid)
            body = [row for row in grid.rows[header + 1 :] if any(row)]
            fits = strength > 0 and (_usual_width(body) > 1 or not body)
            numeric = strength == 2 and any(sum(map(is_number, row)) > 1 for row in body)
            scores[separator] = (fits, numeric, splits_most)
    if 2 * sum(bool(_SPACED_DECIMAL_COMMAS.search(line)) for line in lines) > len(lines):
        scores.pop(",", None)
    return max(scores, key=lambda separator: scores[separator], default=",")


def _split(text: str, separator: str) -> Grid:
    if separator == " ":
        return _split_at_spaces(_LINE_END.split(text))
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
    rows: list[Row] = []
    lines = [1]
    try:
        for row in reader:
            rows.append(tuple(map(str.strip, row)))  # the cycle collector passes over tuples
            lines.append(reader.line_num + 1)
    except csv.Error:
        raise InputError(
            f"Line {lines[-1]}: a cell is far too long, or its quotation mark is never closed."
        ) from None
    return Grid(rows, lines[:-1], separator)


def _check_quotes(grid: Grid) -> None:
    """A stray quotation mark would swallow the lines after it without a trace."""
    least = max(_usual_width(grid.rows[:HEAD_LINES]) - 1, 1)
    for row, line, following in zip(grid.rows, grid.lines, [*grid.lines[1:], 0], strict=False):
        if following != line + 1:
            for text in row:
                if any(part.count(grid.separator) >= least for part in text.splitlines()[1:]):
                    raise InputError(f"Line {line}: a quotation mark is never closed.")


def _usual_width(rows: list[Row]) -> int:
    widths = Counter(len(row) for row in rows if any(row) and not is_comment(row))
    return max(widths, key=lambda width: (widths[width], width), default=0)


def _without_padding(grid: Grid) -> Grid:
    """Join runs of tabs where they only line the columns up."""
    header, strength = find_header(grid)
    rows = [row for row in grid.rows[header:] if any(row)]
    padded = any("" in row[1:-1] for row in rows) and len(set(map(len, rows))) > 1
    if strength and padded and len(set(map(filled, rows))) == 1:
        return Grid([list(filter(None, row)) for row in grid.rows], grid.lines, "\t")
    return grid


def _split_at_spaces(lines: list[str]) -> Grid:
    numbers = list(range(1, len(lines) + 1))
    rows: list[Row] = [[word.strip(' \t"') for word in _WORD.findall(line)] for line in lines]
    header, strength = find_header(Grid(rows, numbers))
    body = [i for i in range(header, len(rows)) if rows[i] and (i == header or lines[i][0] != "#")]
    if len({len(rows[index]) for index in body}) > 1:
        # Some cells are blank or hold spaces, so only their alignment can tell the columns.
        aligned = _split_at_gutters([lines[index].expandtabs() for index in body], bool(strength))
        for index, row in zip(body, aligned, strict=False):
            rows[index] = row
        if strength:
            rows[header] = _rejoined(rows[header], _usual_width(rows[header + 1 :][:HEAD_LINES]))
    return Grid(rows, numbers, " ", lines)


def _rejoined(words: Row, width: int) -> Row:
    """A header with more words than columns may hold names such as `Seat No` or `Position X`."""
    names: list[str] = []
    for word in words:
        joined = f"{names[-1]} {word}" if names else ""
        surplus = len(names) + len(words) - len(" ".join(names).split()) > width
        if surplus and min(meaning_of(joined).ranks.values(), default=LOOSE) < LOOSE:
            names[-1] = joined
        else:
            names.append(word)
    return names if len(names) == width else words


def _split_at_gutters(lines: list[str], headed: bool) -> list[Row]:
    """Cells between the character columns that are blank on every line, or no rows."""
    if max(map(len, lines)) > 2000:
        return []
    used = 0
    for line in lines:
        used |= int(re.sub(r"\s", "0", re.sub(r"\S", "1", line))[::-1], 2)
    # In a table one space may be part of a name, if wider gaps part the columns.
    mask = f"{used:b}"[::-1]
    for pattern in (r"1+(?:01+)*", r"1+") if headed else (r"1+",):
        spans = [match.span() for match in re.finditer(pattern, mask)]
        rows: list[Row] = [
            [line[first:last].strip().strip('"') for first, last in spans] for line in lines
        ]
        merged = any(re.fullmatch(r"[-\d.,]+(\s+[-\d.,]+)+|.*\s\s.*", t) for r in rows for t in r)
        named = not headed or (all(rows[0][1:]) and find_header(Grid(rows[:1], [1]))[1])
        if len(spans) > 1 and named and not merged:
            return rows
    by_wide_gaps: list[Row] = [re.split(r"\s{2,}", line.strip()) for line in lines]
    return by_wide_gaps if len(set(map(len, by_wide_gaps))) == 1 < len(by_wide_gaps[0]) else []
