"""Recognising a seating chart, and telling its seats from its titles and its stage."""

import re
from collections import Counter
from itertools import accumulate, pairwise

from venueplanner.core.phrases import counted, listed
from venueplanner.files.import_log import Findings, line_spans, quoted
from venueplanner.files.layouts.tables.grid import HEAD_LINES, Grid, Row, filled
from venueplanner.files.layouts.tables.number_text import is_number
from venueplanner.files.layouts.vocabulary import (
    FOCUS_WORDS,
    NOT_SEAT_WORDS,
    key_of,
    names_stage,
    words_of,
)
from venueplanner.venue.limits import MAX_SEATS, check_count

Cells = dict[tuple[int, int], str]  # by row and column

_LABEL = re.compile(
    r"(\w{1,12}[-_/])?[^\W\d]{0,4}[- ]?\d{1,6}([-/]\d{1,4})?[^\W\d]?|[^\W\d]{1,2}|\S"
)
_NUMBERED = re.compile(r"(.*?)(\d{1,9})([^\W\d]?)")
_GAP = re.compile(r"[-_.·|=~ ]*")
_ROW_NAME = re.compile(r"\s*((?:[Rr]ow ?)?(?:[A-Z]{1,2}|\d{1,2})):? +")
_DRAWN = re.compile(r"[^\s\d]{2}.*|[01]{4,}")


def as_characters(text: str, findings: Findings) -> Grid | None:
    """The cells of a chart that is drawn with a character for each seat, such as `XXX  XXX`.

    Its rows may start with their names, and titles or counts may stand around it.
    """
    head = [line for line in text[:20_000].splitlines() if line.strip() and not _is_front(line)]
    drawn = [row for _, row in map(_name_and_row, head) if _DRAWN.fullmatch(row.strip())]
    drawn = [row for row in drawn if len(_symbols(row)) <= 3]
    symbols = _symbols("".join(drawn))
    if not 0 < len(symbols) <= 3 or symbols & {",", ";", "\t"}:
        return None
    rows = [row for _, row in map(_name_and_row, head) if _symbols(row) <= symbols]
    if len(rows) < 2 or len("".join(rows)) < 0.5 * len("".join(head)):
        return None
    check_count(len(text), 10 * MAX_SEATS, "cells")
    cells: list[Row] = []
    lines, skipped = [], []
    named = all(
        _name_and_row(line)[0] for line in head if _symbols(_name_and_row(line)[1]) <= symbols
    )
    named = named and any(not _symbols(_name_and_row(line)[0]) <= symbols for line in head)
    width = max(len(row) for row in rows)
    for number, line in enumerate(text.splitlines(), 1):
        name, row = _name_and_row(line) if named else ("", line)
        # Such as the 10 and 11 that give a chart of ones and zeros its size.
        is_count = line.strip().isdecimal() and len(line.strip()) <= 3 < width - 2
        if _is_front(line):
            cells.append([line])
        elif _symbols(row) <= symbols and not is_count:
            indent = [""] * (len(line) - len(row) - 1)
            cells.append([name, *indent] * named + list(map(str.strip, row)))
        else:
            skipped.append(number)
            continue
        lines.append(number)
    if skipped:
        findings.doubt(
            f"Skipped {line_spans(skipped)}, which are not drawn like the rows of seats."
        )
    return Grid(cells, lines)


def _name_and_row(line: str) -> tuple[str, str]:
    named = _ROW_NAME.match(line)
    return (named[1], line[named.end() :]) if named else ("", line)


def _symbols(text: str) -> set[str]:
    return {char for char in set(text) if not _GAP.fullmatch(char)}


def looks_like_chart(grid: Grid) -> bool:
    """True where the cells are short labels that count along the rows, or a few symbols."""
    rows = _rows(grid)[:HEAD_LINES]
    rows = [[text for text in row if _may_be_seat(text)] for row in rows[_size_lines(rows) :]]
    rows = [row for row in rows if len(row) > 1 and not _is_title(row)]
    cells = [text for row in rows for text in row]
    labels = sum(bool(_LABEL.fullmatch(text)) for text in cells)
    if max(map(len, rows), default=0) < 3 or labels <= 0.85 * len(cells):
        return False
    ruler = set(rows[0]) if _counts(rows[0]) else set()
    marks = {text for row in rows for text in row[1:]} - ruler
    if marks <= {"0", "1"} or (not any(map(is_number, marks)) and all(len(t) <= 2 for t in marks)):
        return True
    pairs = [pair for row in rows for pair in pairwise(row)]
    return sum(follow(*pair) for pair in pairs) >= 0.6 * len(pairs)


def seat_cells(grid: Grid, findings: Findings) -> tuple[Cells, list[int]]:
    """The cells that may be seats, and the rows that name the stage."""
    rows = _rows(grid)
    head = [text for row in rows[:HEAD_LINES] for text in row if text]
    # Otherwise the cells hold people's names, say, and words cannot be told from seats.
    labelled = sum(bool(_LABEL.fullmatch(text)) for text in head) > len(head) / 2
    cells: Cells = {}
    stages, skipped, size_lines = [], [], _size_lines(rows)
    for index, row in enumerate(rows):
        if _is_front(" ".join(row)):
            stages.append(index)
            continue
        title = _is_title(row) and (labelled or (filled(row) == 1 and not cells))
        title = title or index < size_lines
        for column, text in enumerate(row):
            if _may_be_seat(text) and not (title or (labelled and _is_prose(text))):
                cells[index, column] = text
            elif not _GAP.fullmatch(text):
                skipped.append((grid.lines[index], text))
        check_count(len(cells), 4 * MAX_SEATS, "filled cells")
    if skipped:
        examples = listed(list(dict.fromkeys(quoted(text) for _, text in skipped)))
        lines = line_spans(sorted({line for line, _ in skipped}))
        findings.doubt(f"Skipped {counted(len(skipped), 'cell')} of text ({lines}): {examples}.")
    if (zeros := Counter(cells.values())["0"]) > 1:
        findings.note(f"The {zeros:,} cells that hold 0 were taken as gaps.")
        cells = {place: text for place, text in cells.items() if text != "0"}
    return cells, stages


def follow(left: str, right: str) -> bool:
    """Whether two labels could be those of neighbours: 7 and 9, A1 and B1, or 3A and 3B."""
    a, b = _NUMBERED.fullmatch(left[-40:]), _NUMBERED.fullmatch(right[-40:])
    if not (a and b):
        return False
    step = abs(int(a[2]) - int(b[2]))
    return (a[1] == b[1] and step in (1, 2)) or (step == 0 and left != right)


def _rows(grid: Grid) -> list[Row]:
    """Where spaces part the cells, each takes the column that it is lined up with."""
    if not grid.text_lines:
        return grid.rows
    lines = [list(re.finditer(r"\S+", line.expandtabs())) for line in grid.text_lines]
    pairs = [pair for line in lines[:HEAD_LINES] for pair in pairwise(line)]
    pairs = [(a, b) for a, b in pairs if _LABEL.fullmatch(a[0]) and _LABEL.fullmatch(b[0])]
    if not pairs:
        return [[word[0] for word in line] for line in lines]
    for edge in (re.Match.end, re.Match.start):
        steps = Counter(edge(b) - edge(a) for a, b in pairs)
        pitch = max(steps, key=lambda step: steps[step], default=1)
        if sum(count for step, count in steps.items() if step % pitch == 0) > 0.9 * steps.total():
            return [_placed([(edge(word) // pitch, word[0]) for word in line]) for line in lines]
    # Labels of many widths do not line up. There only the gaps that are wider than usual count.
    usual = Counter(b.start() - a.end() for a, b in pairs).most_common(1)[0][0]
    width = sum(len(a[0]) + usual for a, _ in pairs) / len(pairs)
    rows = []
    for line in lines:
        ends = [-usual, *(word.end() for word in line)]
        spare = [word.start() - end - usual for end, word in zip(ends, line, strict=False)]
        steps_along = [1 + (max(1, round(gap / width)) if gap > 1 else 0) for gap in spare]
        steps_along[:1] = [int(max(gap, 0) // width) for gap in spare[:1]]
        rows.append(
            _placed(list(zip(accumulate(steps_along), (word[0] for word in line), strict=True)))
        )
    return rows


def _size_lines(rows: list[Row]) -> int:
    """How many lines at the top only give the size of a chart of ones and zeros."""
    counts = [n for n, row in enumerate(rows[:HEAD_LINES]) if set(row) - {"", "0", "1"}]
    counts = [n for n in counts if not _is_front(" ".join(rows[n]))]
    top = counts[-1] + 1 if counts else 0
    short = top <= 4 and all(filled(row) <= 3 for row in rows[:top])
    return top if short and sum(filled(row) > 3 for row in rows[top:HEAD_LINES]) > 1 else 0


def _placed(words: list[tuple[int, str]]) -> Row:
    row: list[str] = []
    for column, text in words:
        row += [""] * (column - len(row)) + [text]
    return row


def _may_be_seat(text: str) -> bool:
    return not _GAP.fullmatch(text) and key_of(text) not in NOT_SEAT_WORDS


def _is_front(text: str) -> bool:
    words = words_of(text)
    short = 0 < len(words) <= 3 and not any(map(str.isdigit, words))
    return key_of(text) in FOCUS_WORDS or names_stage(text) or (short and words[0] in FOCUS_WORDS)


def _is_prose(text: str) -> bool:
    return not _LABEL.fullmatch(text) and (" " in text or not any(map(str.isdigit, text)))


def _is_title(row: Row) -> bool:
    words = " ".join(row).split()
    prose = sum(len(word) > 2 and not any(map(str.isdigit, word)) for word in words)
    return 0 < len(words) <= 3 * prose and not _counts(row)


def _counts(row: Row) -> bool:
    return any(follow(*pair) for pair in pairwise(filter(None, row)))
