"""Reading a seating chart: one cell for each seat, and blanks for the aisles."""

import re
from collections import Counter
from itertools import pairwise

import numpy as np

from venueplanner.core.errors import InputError
from venueplanner.files.findings import Findings, counted, line_spans, listed, quoted
from venueplanner.files.layout import SEAT, STAGE, Layout
from venueplanner.files.tables.grid import HEAD_LINES, Grid, Row, cell, filled
from venueplanner.files.tables.numbers import is_number
from venueplanner.files.words import (
    FOCUS_WORDS,
    NOT_SEAT_WORDS,
    key_of,
    label_order,
    names_stage,
    words_of,
)
from venueplanner.venue.limits import MAX_SEATS, check_count

_LABEL = re.compile(r"[^\W\d]{0,4}[- ]?\d{1,6}([-/]\d{1,4})?[^\W\d]?|\S{1,2}")
_NUMBERED = re.compile(r"(.*?)(\d{1,9})([^\W\d]?)")
_GAP = re.compile(r"[-_.·|=~ ]*")
_DRAWN = re.compile(r"[^\s\d,;]{2}[^,;]*|[01]{4,}")


def as_characters(text: str) -> Grid | None:
    """The cells of a chart that is drawn with a character for each seat, such as `XXX  XXX`."""
    lines = text.splitlines()
    drawn = [line for line in lines if line.strip() and not _is_front(line)]
    symbols = {char for line in drawn[:HEAD_LINES] for char in line if not _GAP.fullmatch(char)}
    if len(drawn) < 2 or not 0 < len(symbols) <= 3 or symbols & {",", ";", "\t"}:
        return None
    if not any(_DRAWN.fullmatch(line.strip()) for line in drawn):
        return None
    check_count(len(text), 10 * MAX_SEATS, "cells")
    rows = [
        [line.strip()] if _is_front(line) else [char.strip() for char in line] for line in lines
    ]
    return Grid(rows, list(range(1, len(rows) + 1)))


def looks_like_chart(grid: Grid) -> bool:
    """True where the cells are short labels that count along the rows, or a few symbols."""
    rows = [row for row in grid.rows[:HEAD_LINES] if filled(row) > 1 and not _is_title(row)]
    cells = [text for row in rows for text in row if not _GAP.fullmatch(text)]
    labels = [text for text in cells if _LABEL.fullmatch(text)]
    if max(map(filled, rows), default=0) < 3 or len(labels) <= 0.85 * len(cells):
        return False
    marks = {text for row in rows for text in row[1:] if text}
    if marks <= {"0", "1"} or all(
        text.isalpha() or len(text) == 1 for text in marks - _numbers(rows[0])
    ):
        return len(marks - _numbers(rows[0])) <= 4 or not any(map(is_number, cells))
    pairs = [pair for row in rows for pair in pairwise(filter(None, row))]
    return sum(_follow(*pair) for pair in pairs) >= 0.6 * len(pairs)


def read_chart(grid: Grid, pitch_m: tuple[float, float], findings: Findings) -> Layout:
    """The first line is at the top of the plan. `pitch_m` is between seats, then rows."""
    cells, stages = _seat_cells(grid, findings)
    check_count(len(cells), MAX_SEATS, "seats")
    row_names = _take_row_names(cells)
    numbers = _take_ruler(cells, grid, findings)
    if not cells:
        raise InputError("No seats were found: the chart has no filled cell.")
    down, across = np.array(list(cells)).T
    texts = list(cells.values())
    front_on_top = stages[0] < down.mean() if stages else _starts_on_top(cells, row_names)
    order = sorted(set(down.tolist()), reverse=not front_on_top)
    rows = {index: str(rank + 1) for rank, index in enumerate(order)} | row_names
    xyz = np.column_stack([across - across.min(), down.max() - down, np.full(len(down), np.nan)])
    xyz[:, :2] *= pitch_m
    kind, places = [SEAT] * len(cells), [grid.lines[index] for index in down]
    values = {"row": [rows[index] for index in down], "seat": _seat_numbers(cells, numbers)}
    if len(set(texts)) > 0.8 * len(texts):
        values["id"] = texts
    if stages:
        gap = max(down.min() - stages[0], stages[0] - down.max(), 0)
        line = stages[0] + (0 if not gap else -1 if front_on_top else 1)
        stage = [xyz[:, 0].max() / 2, (down.max() - line) * pitch_m[1], 0]
        xyz, kind, places = (
            np.vstack([xyz, stage]),
            [*kind, STAGE],
            [*places, grid.lines[stages[0]]],
        )
        values = {role: [*column, ""] for role, column in values.items()}
    findings.doubt(
        f"Read as a chart with a cell for each seat. Positions are approximate: seats are "
        f"{pitch_m[0]:g} m apart, and rows {pitch_m[1]:g} m.",
        "--seat-pitch and --row-pitch",
    )
    return Layout(
        xyz=xyz.round(6),
        kind=np.array(kind),
        places=places,
        values={role: np.array(column, dtype=object) for role, column in values.items()},
        stage_side="top" if front_on_top else "bottom",
    )


Cells = dict[tuple[int, int], str]  # by row and column


def _seat_cells(grid: Grid, findings: Findings) -> tuple[Cells, list[int]]:
    """The cells that may be seats, and the rows that name the stage."""
    head = [text for row in grid.rows[:HEAD_LINES] for text in row if text]
    labelled = sum(bool(_LABEL.fullmatch(text)) for text in head) > len(head) / 2
    cells: Cells = {}
    stages, skipped = [], []
    for index, row in enumerate(grid.rows):
        if _is_front(" ".join(row)):
            stages.append(index)
            continue
        title = _is_title(row) and (labelled or filled(row) == 1) and not (cells and not labelled)
        for column, text in enumerate(row):
            if _GAP.fullmatch(text):
                continue
            prose = labelled and _is_prose(text)
            if title or prose or key_of(text) in NOT_SEAT_WORDS:
                skipped.append((grid.lines[index], text))
            else:
                cells[index, column] = text
    if skipped:
        examples = listed(list(dict.fromkeys(quoted(text) for _, text in skipped)))
        lines = line_spans(sorted({line for line, _ in skipped}))
        findings.doubt(f"Skipped {counted(len(skipped), 'cell')} of text ({lines}): {examples}.")
    counts = Counter(cells.values())
    if counts["0"] > 1 and counts["1"] > 1 and counts["0"] + counts["1"] > 0.6 * len(cells):
        findings.note("Cells that hold 0 were taken as gaps.")
        cells = {place: text for place, text in cells.items() if text != "0"}
    return cells, stages


def _is_front(text: str) -> bool:
    words = words_of(text)
    short = 0 < len(words) <= 3 and not any(map(str.isdigit, words))
    return key_of(text) in FOCUS_WORDS or names_stage(text) or (short and words[0] in FOCUS_WORDS)


def _is_prose(text: str) -> bool:
    return not _LABEL.fullmatch(text) and (" " in text or not any(map(str.isdigit, text)))


def _is_title(row: Row) -> bool:
    words = " ".join(row).split()
    prose = sum(len(word) > 2 and not any(map(str.isdigit, word)) for word in words)
    return (prose > 0 and 2 * prose >= len(words)) or (cell(row, 0).startswith("# ") and prose > 0)


def _numbers(row: Row) -> set[str]:
    """The cells of a line that numbers the columns."""
    return set(row) if sum(_follow(a, b) for a, b in pairwise(row)) >= 2 else set()


def _follow(left: str, right: str) -> bool:
    a, b = _NUMBERED.fullmatch(left), _NUMBERED.fullmatch(right)
    if not (a and b):
        return False
    step = abs(int(a[2]) - int(b[2]))
    return (a[1] == b[1] and step in (1, 2)) or (step == 0 and left != right)


def _take_row_names(cells: Cells) -> dict[int, str]:
    """Remove the columns at either edge that name the rows, and return those names."""
    names: dict[int, str] = {}
    for edge in (min, max):
        column = edge((place[1] for place in cells), default=0)
        margin = {row: text for (row, at), text in cells.items() if at == column}
        inner = {text for (_, at), text in cells.items() if at != column}
        texts = list(margin.values())
        distinct = len(set(texts)) == len(texts) > len({row for row, _ in cells}) / 2
        letters = all(text.isalpha() and len(text) <= 2 for text in texts)
        letters = letters and 2 * sum(t.isalpha() and len(t) <= 2 for t in inner) <= max(
            len(inner), 8
        )
        counting = len(texts) > 2 and all(text.isdecimal() for text in texts)
        counting = counting and all(_follow(a, b) for a, b in pairwise(texts))
        beside = [
            (margin[row], cells.get((row, column + (1 if edge is min else -1)), ""))
            for row in margin
        ]
        counting = counting and 2 * sum(_follow(*pair) for pair in beside) < len(beside)
        if inner and distinct and (letters or counting or all(map(_is_row_name, texts))):
            names = {row: re.sub(r"(?i)^row\s*", "", text) for row, text in margin.items()} | names
            for row in margin:
                del cells[row, column]
    return names


def _is_row_name(text: str) -> bool:
    return bool(re.fullmatch(r"(?i)row\s*\w{1,3}", text))


def _take_ruler(cells: Cells, grid: Grid, findings: Findings) -> dict[int, str]:
    """Remove a first line that only numbers the columns, and return those numbers."""
    top = min((row for row, _ in cells), default=0)
    ruler = {column: text for (row, column), text in cells.items() if row == top}
    below = [text for (row, _), text in cells.items() if row != top]
    counting = len(ruler) > 2 and all(text.isdecimal() for text in ruler.values())
    counting = counting and len(set(ruler.values())) == len(ruler)
    unlike = 2 * sum(text.isdecimal() for text in below) < len(below) or len(set(below)) == 1
    if not (counting and unlike):
        return {}
    findings.note(f"Line {grid.lines[top]} was taken as the numbers of the columns.")
    for column in ruler:
        del cells[top, column]
    return ruler


def _starts_on_top(cells: Cells, row_names: dict[int, str]) -> bool:
    firsts: dict[int, str] = {}
    for (row, _), text in cells.items():
        firsts[row] = min(firsts.get(row, text), text, key=label_order)
    names = [row_names.get(row, text) for row, text in firsts.items()]
    return label_order(names[0]) < label_order(names[-1])


def _seat_numbers(cells: Cells, ruler: dict[int, str]) -> list[str]:
    """Each cell's label, or its place in the row where the cells are only marks."""
    marks = not any(_follow(a, b) for a, b in pairwise(cells.values()))
    counts: Counter[int] = Counter()
    numbers = []
    for (row, column), text in cells.items():
        counts[row] += 1
        numbers.append(ruler.get(column, str(counts[row])) if marks else text)
    return numbers
