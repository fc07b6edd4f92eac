"""Reading a seating chart: one cell for each seat, and blanks for the aisles."""

import math
import re
from collections import Counter
from itertools import pairwise

import numpy as np

from venueplanner.core.errors import InputError
from venueplanner.files.import_log import Findings, line_spans
from venueplanner.files.layouts.layout import SEAT, STAGE, Layout
from venueplanner.files.layouts.plan.stage import STAGE_GAP_M
from venueplanner.files.layouts.tables.chart_cells import Cells, follow, seat_cells
from venueplanner.files.layouts.tables.grid import Grid
from venueplanner.files.layouts.vocabulary import (
    label_order,
)
from venueplanner.venue.limits import MAX_SEATS, check_count

_ROW = re.compile(r"^row\s*(?=\w{1,3}$)", re.IGNORECASE)


def read_chart(grid: Grid, pitch_m: tuple[float, float], findings: Findings) -> Layout:
    """The first line is at the top of the plan. `pitch_m` is between seats, then rows."""
    cells, stages = seat_cells(grid, findings)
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
    # A chart with an empty line after every row is double-spaced, not full of aisles.
    step = math.gcd(*(down - down.min()).tolist()) if len(order) > 2 else 1
    xyz[:, :2] *= (pitch_m[0], pitch_m[1] / step)
    if aisles := [grid.lines[a + 1] for a, b in pairwise(sorted(order)) if b - a > step]:
        findings.note(f"Empty lines between rows were taken as aisles ({line_spans(aisles)}).")
    kind, places = [SEAT] * len(cells), [grid.lines[index] for index in down]
    values = {"row": [rows[index] for index in down], "seat": _seat_numbers(cells, numbers)}
    if len(set(texts)) > 0.8 * len(texts):
        values["id"] = texts
    if stages:
        y_m = (down.max() - stages[0]) * pitch_m[1] / step
        if not down.min() < stages[0] < down.max():
            y_m = xyz[:, 1].max() + STAGE_GAP_M if front_on_top else -STAGE_GAP_M
        stage = [xyz[:, 0].max() / 2, y_m, 0]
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


def _take_row_names(cells: Cells) -> dict[int, str]:
    """Remove the columns at either edge that name the rows, and return those names."""
    names: dict[int, str] = {}
    for edge, inward in ((min, 1), (max, -1)):
        column = edge((place[1] for place in cells), default=0)
        margin = {row: text for (row, at), text in cells.items() if at == column}
        if _names_rows(margin, [cells.get((row, column + inward), "") for row in margin], cells):
            names = {row: _ROW.sub("", text) for row, text in margin.items()} | names
            for row in margin:
                del cells[row, column]
    return names


def _names_rows(margin: dict[int, str], beside: list[str], cells: Cells) -> bool:
    texts = list(margin.values())
    distinct = len(set(texts)) == len(texts) > len({row for row, _ in cells}) / 2
    if not distinct or len(margin) == len(cells):
        return False
    if all(_ROW.match(text) or (text.isalpha() and len(text) <= 2) for text in texts):
        # Unless the seats too have letters of their own, such as initials.
        return len({text for text in cells.values() if text.isalpha()} - set(texts)) <= 4
    counting = len(texts) > 2 and all(map(str.isdecimal, texts))
    counting = counting and all(follow(a, b) for a, b in pairwise(texts))
    # In a chart that is numbered down its columns, the next column counts too.
    like_next = all(follow(a, b) for a, b in pairwise(beside)) and all(map(str.isdecimal, beside))
    return counting and not like_next and 2 * sum(map(follow, texts, beside)) <= len(texts) + 1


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
    marks = not any(follow(a, b) for a, b in pairwise(cells.values()))
    counts: Counter[int] = Counter()
    numbers = []
    for (row, column), text in cells.items():
        counts[row] += 1
        numbers.append(ruler.get(column, str(counts[row])) if marks else text)
    return numbers
