"""Reading a manifest of sections, rows and seat numbers, and laying its seats out."""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from venueplanner.core.errors import InputError
from venueplanner.core.phrases import counted
from venueplanner.core.values import Floats
from venueplanner.files.import_log import Findings, line_name, quoted
from venueplanner.files.layouts.layout import SEAT, STAGE, Layout
from venueplanner.files.layouts.tables.columns import Roles
from venueplanner.files.layouts.tables.grid import SPREADSHEET_ERROR
from venueplanner.files.layouts.tables.line_kinds import kinds_of
from venueplanner.files.layouts.tables.positions import labels, other_cells
from venueplanner.files.layouts.tables.table import Table
from venueplanner.files.layouts.vocabulary import label_order
from venueplanner.venue.limits import MAX_SEATS, check_count

AISLE_M = 1.2
ARENA_SEATS = 3000  # more than this surround the stage; fewer face it from one side
_WIDEST_GAP = 12  # in seats; a longer jump in the numbering is one aisle
_RANGE = re.compile(r"(\d{1,9})\s*(?:-|–|to|\.\.)\s*(\d{1,9})")


def read_manifest(
    table: Table,
    roles: Roles,
    pitch_m: tuple[float, float],
    seat_kinds: Sequence[str],
    findings: Findings,
) -> Layout:
    if "kind" in roles:
        kind = table.columns[roles["kind"]]
        kinds = kinds_of(kind, table.lines, table.lines, seat_kinds, findings)
        table = table.keeping([kind == SEAT for kind in kinds])
    cells = {role: table.columns[column] for role, column in roles.items()}
    for role in {"section", "row", "seat"} & set(cells):
        for error in filter(SPREADSHEET_ERROR.fullmatch, dict.fromkeys(cells[role])):
            line = table.lines[cells[role].index(error)]
            raise InputError(f"{line_name(line)}: the {role} is the error {quoted(error)}.")
    numbers = _seat_numbers(cells, table.lines)
    check_count(sum(map(len, numbers)), MAX_SEATS, "seats")
    source = np.repeat(np.arange(len(numbers)), list(map(len, numbers)))
    if not len(source):
        raise InputError("No seats were found: the manifest lists none.")
    kept = ("section", "row", "id") if len(source) == len(numbers) else ("section", "row")
    values = {role: labels(cells[role])[source] for role in kept if role in cells}
    values["seat"] = labels([str(number) for of_line in numbers for number in of_line])
    sections: dict[str, dict[str, list[int]]] = {}
    for seat, section in enumerate(values.get("section", [""] * len(source))):
        sections.setdefault(section, {}).setdefault(values["row"][seat], []).append(seat)
    xy_m = np.zeros((len(source) + 1, 2))  # the last is the stage
    blocks = [_block(rows, values["seat"], pitch_m) for rows in sections.values()]
    for (seats, _), placed_m in zip(blocks, _arranged([b for _, b in blocks]), strict=True):
        xy_m[seats] = placed_m
    findings.doubt(
        f"The file has no positions, so they are approximate: {counted(len(sections), 'section')} "
        f"laid out in file order before an assumed stage, with seats {pitch_m[0]:g} m apart and "
        f"rows {pitch_m[1]:g} m.",
        "--seat-pitch and --row-pitch",
    )
    return Layout(
        xyz=np.column_stack([xy_m.round(6), np.full(len(xy_m), np.nan)]),
        kind=np.array([SEAT] * len(source) + [STAGE]),
        places=[table.lines[index] for index in (*source, 0)],
        values={role: np.append(column, "") for role, column in values.items()},
        other_cells=[
            np.array(cells, object)[[*source, 0]].tolist() for cells in other_cells(table, roles)
        ],
    )


def _seat_numbers(cells: dict[str, Sequence[str]], lines: list[int]) -> list[Sequence[object]]:
    """The seats on each line, which may give one, a range such as 1-20, or how many."""
    firsts = cells.get("seat") or cells.get("seat_count", ())
    rows = list(zip(cells.get("section", [""] * len(lines)), cells["row"], strict=True))
    a_line_a_row = len(set(rows)) > len(rows) / 2
    numbers: list[Sequence[object]] = []
    for index, (first, line) in enumerate(zip(firsts, lines, strict=True)):
        if not first:
            raise InputError(f"{line_name(line)}: the seat number is missing.")
        span = _RANGE.fullmatch(first) if a_line_a_row else None
        if span or "last_seat" in cells:
            ends = span.groups() if span else (first, cells["last_seat"][index] or first)
            low, high = sorted(_whole(end, line) for end in ends)
            numbers.append(range(low, high + 1))
        elif "seat_count" in cells and a_line_a_row:
            low = _whole(first, line) if "seat" in cells else 1
            numbers.append(range(low, low + _whole(cells["seat_count"][index], line)))
        else:
            numbers.append((first,))
    return numbers


def _whole(text: str, line: int) -> int:
    if not (match := re.fullmatch(r"(\d{1,9})([.,]0+)?", text)):
        raise InputError(f"{line_name(line)}: {quoted(text)} is not a whole number of seats.")
    return int(match[1])


def _block(
    rows: dict[str, list[int]], numbers: np.ndarray, pitch_m: tuple[float, float]
) -> tuple[list[int], Floats]:
    """A section's seats and their positions: each row centred on x = 0, the first at y = 0."""
    seats, places = [], []
    for depth, row in enumerate(sorted(rows, key=label_order)):
        ordered = sorted(rows[row], key=lambda seat: label_order(numbers[seat]))
        across = np.cumsum([0, *_steps([numbers[seat] for seat in ordered])])
        seats += ordered
        places += [(place - across[-1] / 2, depth) for place in across.tolist()]
    return seats, np.array(places) * pitch_m


def _steps(numbers: list[str]) -> list[int]:
    """How many places each seat is past the one before. Missing numbers leave a gap."""
    if not all(number.isdecimal() and len(number) < 10 for number in numbers):
        return [1] * (len(numbers) - 1)
    steps = [int(b) - int(a) for a, b in pairwise(numbers)]
    unit = math.gcd(*steps) or 1  # 2 where a section has only odd numbers
    return [step // unit if step // unit <= _WIDEST_GAP else 2 for step in steps]


def _arranged(blocks: list[Floats]) -> Iterator[Floats]:
    """Each block turned to face the origin, on rings that are filled from the inside."""
    count = sum(map(len, blocks))
    span_rad = 2 * math.pi if count > ARENA_SEATS else math.radians(140)
    half_widths_m = [block[:, 0].max() + AISLE_M / 2 for block in blocks]
    radius_m = (
        4.0 if len(blocks) == 1 else max(4.0, math.sqrt(count) / (5 if count > ARENA_SEATS else 3))
    )
    first = 0
    while first < len(blocks):
        angles_rad: list[float] = []
        for half_width_m in half_widths_m[first:]:
            angle_rad = 2 * math.atan(half_width_m / radius_m)
            if angles_rad and sum(angles_rad) + angle_rad > span_rad:
                break
            angles_rad.append(angle_rad)
        stretch = span_rad / sum(angles_rad) if count > ARENA_SEATS else 1.0
        edge_rad, outermost_m = sum(angles_rad) * stretch / 2, 0.0
        for block, angle_rad in zip(blocks[first:], angles_rad, strict=False):
            turn_rad = edge_rad - angle_rad * stretch / 2
            edge_rad -= angle_rad * stretch
            turned = (block[:, 0] + 1j * (block[:, 1] + radius_m)) * np.exp(1j * turn_rad)
            outermost_m = max(outermost_m, np.abs(turned).max())
            yield np.column_stack([turned.real, turned.imag])
        first += len(angles_rad)
        radius_m = outermost_m + AISLE_M
