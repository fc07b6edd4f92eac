"""Rows of seats from a few points. Each shape gives rows front first, and `seated` labels them."""

import math
import string
from dataclasses import dataclass
from itertools import count, product

import numpy as np

from venueplanner.core.declared import check_settings, setting
from venueplanner.core.values import Floats
from venueplanner.venue.limits import MAX_SEATS, check_count
from venueplanner.venue.model import Point
from venueplanner.venue.seats import Seats

Rows = list[Floats]  # each shaped (seats, 2)


@dataclass(frozen=True)
class RowStyle:
    # fmt: off
    seat_pitch_m: float = setting(
        0.6, "Rows", "Seat pitch", "From centre to centre along a row.", "m", (0.3, 10.0))
    row_pitch_m: float = setting(
        1.0, "Rows", "Row pitch", "From one row to the next.", "m", (0.3, 10.0))
    rise_m: float = setting(
        0.15, "Rows", "Rise per row", "How much higher each row is than the one in front.",
        "m", (-2.0, 2.0))
    floor_m: float = setting(
        0.0, "Rows", "Front row floor", "The height of the floor under the front row.",
        "m", (-100.0, 500.0))
    stagger: str = setting(
        "no", "Rows", "Stagger", "Shift every other row by half a seat.", choices=("no", "yes"))
    # fmt: on

    def __post_init__(self) -> None:
        check_settings(self)

    def shift(self, row: int) -> float:
        """In seats."""
        return 0.5 * (row % 2) * (self.stagger == "yes")


def straight_row(start_m: Point, end_m: Point, style: RowStyle) -> Rows:
    length_m = math.dist(start_m, end_m)
    along = np.subtract(end_m, start_m) / (length_m or 1)
    return [start_m + _steps(length_m, style.seat_pitch_m)[:, None] * along]


def block(corner_m: Point, opposite_m: Point, stage_m: Point, style: RowStyle) -> Rows:
    """A rectangle whose front row is the side towards the stage."""
    low_m, high_m = np.minimum(corner_m, opposite_m), np.maximum(corner_m, opposite_m)
    away_m = (low_m + high_m) / 2 - stage_m
    # Rows run along x, unless the stage lies level with the block and to one side of it.
    beside = low_m[1] < stage_m[1] < high_m[1] and not low_m[0] <= stage_m[0] <= high_m[0]
    deep = 0 if beside else 1
    front_m, back = (low_m[deep], 1) if away_m[deep] >= 0 else (high_m[deep], -1)
    width_m, depth_m = (high_m - low_m)[[1 - deep, deep]]
    _check_area(width_m * depth_m, style)
    rows = []
    for row, behind_m in enumerate(_steps(depth_m, style.row_pitch_m)):
        along_m = low_m[1 - deep] + _steps(width_m, style.seat_pitch_m, style.shift(row))
        seats_m = np.c_[along_m, np.full(len(along_m), front_m + back * behind_m)]
        rows.append(seats_m[:, ::-1] if beside else seats_m)
    return rows


def curved_rows(
    centre_m: Point, radii_m: tuple[float, float], start_rad: float, sweep_rad: float,
    style: RowStyle,
) -> Rows:  # fmt: skip
    """Arcs between two radii, each centred within the angle that is swept."""
    inner_m, outer_m = max(min(radii_m), style.seat_pitch_m), max(radii_m)
    span_rad = min(abs(sweep_rad), math.tau)
    _check_area(span_rad / 2 * (outer_m**2 - inner_m**2), style)
    rows = []
    for row, behind_m in enumerate(_steps(max(outer_m - inner_m, 0), style.row_pitch_m)):
        radius_m = inner_m + behind_m
        step_rad = 2 * math.asin(style.seat_pitch_m / 2 / radius_m)
        seats = len(_steps(min(span_rad, math.tau - step_rad), step_rad))
        if style.stagger == "yes" and seats % 2 != row % 2:  # odd and even counts interleave
            seats -= 1
        turn_rad = (np.arange(seats) - (seats - 1) / 2) * math.copysign(step_rad, sweep_rad)
        angle_rad = start_rad + math.copysign(span_rad, sweep_rad) / 2 + turn_rad
        rows.append(centre_m + radius_m * np.c_[np.cos(angle_rad), np.sin(angle_rad)])
    return rows


def filled_polygon(outline_m: list[Point], style: RowStyle) -> Rows:
    """Rows parallel to the first side, which is the front."""
    import shapely  # slow to import, and the window starts without it

    if len(outline_m) < 3 or outline_m[0] == outline_m[1]:
        return []
    along = np.subtract(outline_m[1], outline_m[0]) / math.dist(*outline_m[:2])
    axes = np.array([along, [-along[1], along[0]]])
    local_m = np.subtract(outline_m, outline_m[0]) @ axes.T
    if local_m[:, 1].mean() < 0:
        axes[1], local_m[:, 1] = -axes[1], -local_m[:, 1]
    low_m, (width_m, depth_m) = local_m.min(axis=0), np.ptp(local_m, axis=0)
    _check_area(width_m * depth_m, style)
    area = shapely.make_valid(shapely.Polygon(local_m)).buffer(1e-6)
    rows = []
    for row, behind_m in enumerate(low_m[1] + _steps(depth_m, style.row_pitch_m)):
        along_m = low_m[0] + _steps(width_m, style.seat_pitch_m, style.shift(row))
        along_m = along_m[shapely.contains_xy(area, along_m, behind_m)]
        rows.append(outline_m[0] + np.c_[along_m, np.full(len(along_m), behind_m)] @ axes)
    return rows


def seated(rows: Rows, style: RowStyle, section: str = "", beside: Seats | None = None) -> Seats:
    """Raise the rows and label them, going on from the rows that `beside` has in this section."""
    taken = set() if beside is None else set(beside.row[beside.section == section])
    free = (
        label
        for length in count(1)
        for label in map("".join, product(string.ascii_uppercase, repeat=length))
        if label not in taken
    )
    rows = [row for row in rows if len(row)]
    sizes = [len(row) for row in rows]
    labels = np.repeat([next(free) for _ in rows], sizes).tolist()
    numbers = [number for size in sizes for number in range(1, size + 1)]
    floors_m = np.repeat(style.floor_m + style.rise_m * np.arange(len(rows)), sizes)
    prefix = f"{section}-" if section else ""
    return Seats.at(
        np.c_[np.concatenate([np.empty((0, 2)), *rows]), floors_m].round(6),
        id=[f"{prefix}{label}{number}" for label, number in zip(labels, numbers, strict=True)],
        section=section,
        row=labels,
        number=numbers,
    )


def rectangle(corner_m: Point, opposite_m: Point) -> tuple[Point, ...]:
    (x0, y0), (x1, y1) = corner_m, opposite_m
    return (x0, y0), (x1, y0), (x1, y1), (x0, y1)


def _steps(length: float, pitch: float, shift: float = 0.0) -> Floats:
    steps = math.floor(length / pitch - shift + 1e-6) + 1
    check_count(steps, MAX_SEATS, "seats")
    return (np.arange(steps) + shift) * pitch


def _check_area(area_m2: float, style: RowStyle) -> None:
    check_count(area_m2 / style.seat_pitch_m / style.row_pitch_m, MAX_SEATS, "seats")
