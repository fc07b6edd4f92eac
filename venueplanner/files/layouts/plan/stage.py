"""Placing the stage of a layout that has none, and judging one that is given."""

import numpy as np

from venueplanner.core.values import Bools, Floats
from venueplanner.files.import_log import Findings
from venueplanner.files.layouts.plan.spacing import neighbours, repeats
from venueplanner.files.layouts.vocabulary import label_order
from venueplanner.venue.seats import Seats

STAGE_GAP_M = 3.0
_CELLS_ACROSS = 30
_STAGE_AREA_M2 = 40.0  # of clear floor, which is more than a sound desk takes
_SIDES = {"bottom": (0, -1), "top": (0, 1), "left": (-1, 0), "right": (1, 0)}


def stage_beside(seats: Seats, side: str) -> tuple[float, float, float]:
    """Centred on one side of the seats, or in their middle, on the lowest floor."""
    if not len(seats):
        return (0.0, 0.0, 0.0)
    low_m, high_m = seats.xy_m.min(axis=0), seats.xy_m.max(axis=0)
    reach_m = (high_m - low_m) / 2 + STAGE_GAP_M
    x_m, y_m = ((low_m + high_m) / 2 + reach_m * _SIDES.get(side, (0, 0))).round(6).tolist()
    return (x_m, y_m, seats.lowest_floor_m)


def assume_stage(seats: Seats, side: str | None, findings: Findings) -> tuple[float, float, float]:
    if side is None and (middle_m := _inside_three_sides(seats)) is not None:
        x_m, y_m = (middle_m.round(2) + 0.0).tolist()
        findings.choose(stage=None)
        findings.note(
            f"The file has no stage. It was put at ({x_m:.1f}, {y_m:.1f}), on the floor that the "
            "seats surround on three sides.",
            "--stage",
        )
        return (x_m, y_m, seats.lowest_floor_m)
    reason = "where the numbering starts"
    if side is None:
        side, reason = _likely_side(seats) if len(seats) > 1 else ("bottom", "")
    x_m, y_m, z_m = stage_beside(seats, side)
    findings.choose(stage=side)
    findings.note(
        f"The file has no stage. It was put at the {side} of the plan, at ({x_m:.1f}, {y_m:.1f})"
        f"{', ' if reason else ''}{reason}.",
        "--stage",
    )
    return (x_m, y_m, z_m)


def evidence_against(seats: Seats, stage_m: Floats, by_rows: bool = True) -> str:
    """Why the audience cannot be looking at this point, or "". Surer evidence is heard first."""
    east_m, north_m = (stage_m - seats.xy_m).T
    turn_rad = np.radians(seats.facing_deg) - np.arctan2(north_m, east_m)
    turn_rad = turn_rad[~np.isnan(turn_rad)]
    if len(turn_rad) > len(seats) / 2:
        return "the seats face away from it" if np.cos(turn_rad).mean() < -0.3 else ""
    distance_m = np.hypot(east_m, north_m)
    if np.ptp(seats.z_m) > 0.2:
        return "the floor rises towards it" if _correlation(distance_m, seats.z_m) < -0.6 else ""
    last_first = by_rows and _correlation(distance_m, _row_ranks(seats)) < -0.7
    return "the first row is the farthest from it" if last_first else ""


def _likely_side(seats: Seats) -> tuple[str, str]:
    if _surround_a_floor(seats.xy_m):
        return "centre", "which the seats surround"
    facing_rad = np.radians(seats.facing_deg[~np.isnan(seats.facing_deg)])
    if len(facing_rad) > len(seats) / 2:
        heading = np.array([np.cos(facing_rad).mean(), np.sin(facing_rad).mean()])
        if np.hypot(*heading) > 0.3:
            return _side_towards(heading), "which the seats face"
    if (rise := _gradient(seats.xy_m, seats.z_m)) is not None:
        return _side_towards(-rise), "where the floor is lowest"
    if (rise := _gradient(seats.xy_m, _row_ranks(seats))) is not None:
        return _side_towards(-rise), "by the first row"
    if (bend := _bend(seats.xy_m)) is not None:
        return _side_towards(bend), "which the rows curve round"
    return "bottom", ""


def _row_ranks(seats: Seats) -> Floats:
    ranks = {row: rank for rank, row in enumerate(sorted(set(seats.row), key=label_order))}
    return np.array([ranks[row] for row in seats.row], float)


def _correlation(first: Floats, second: Floats) -> float:
    return float(np.corrcoef(first, second)[0, 1]) if first.std() and second.std() else 0.0


def _bend(xy_m: Floats) -> Floats | None:
    """The side that curved rows enclose: the sum of the unit vectors to each seat's neighbours."""
    xy_m = xy_m[~repeats(xy_m)]
    if len(xy_m) < 20:
        return None
    gaps_m, beside = neighbours(xy_m, 2)
    pulls = ((xy_m[beside] - xy_m[:, None]) / gaps_m[..., None]).sum(axis=1)
    sizes = np.hypot(*pulls.T)
    in_row = sizes < 0.5  # the two lie on opposite sides
    total = pulls[in_row].sum(axis=0)
    curved = in_row.mean() > 0.5 and np.hypot(*total) > max(0.5 * sizes[in_row].sum(), 0.3)
    return total if curved else None


def _inside_three_sides(seats: Seats) -> Floats | None:
    """The middle of an empty floor that seats enclose but for one side, as at a thrust stage."""
    if len(seats) < 20 or not (span_m := np.ptp(seats.xy_m, axis=0).max()):
        return None
    low_m, cell_m = seats.xy_m.min(axis=0), span_m / _CELLS_ACROSS
    cells = ((seats.xy_m - low_m) / cell_m).round().astype(int)
    filled = np.zeros(cells.max(axis=0) + 1, bool)
    filled[tuple(cells.T)] = True
    taken_m, free_m = (np.argwhere(where) @ (1, 1j) * cell_m for where in (filled, ~filled))
    towards_m = taken_m - free_m[:, None]
    room_m = np.abs(towards_m).min(axis=1)
    floor = room_m > max(1.2, 0.04 * span_m)
    enclosed_deg = np.zeros(len(floor))  # above 0 within the hull
    enclosed_deg[floor] = 179 - _widest_gaps_deg(towards_m[floor])[:, 0]
    if not (floor := enclosed_deg > 0).any():
        return None
    # Empty corners between the blocks are in the hull too, but they are less enclosed.
    first = int((enclosed_deg * room_m)[floor].argmax())
    floor[floor] = _reached(free_m[floor] / cell_m, first)
    if floor.sum() < min(0.1 * filled.size, max(0.05 * filled.size, _STAGE_AREA_M2 / cell_m**2)):
        return None
    centre_m = np.average(free_m[floor], weights=room_m[floor])
    open_deg, next_deg = _widest_gaps_deg((taken_m - centre_m)[None])[0]
    middle_m = np.add(low_m, (centre_m.real, centre_m.imag))
    clear_m = np.hypot(*(seats.xy_m - middle_m).T).min()
    thrust = open_deg > 60 and next_deg < 45 and clear_m > 1.8
    return middle_m if thrust and not evidence_against(seats, middle_m, by_rows=False) else None


def _reached(cells: np.ndarray, first: int) -> Bools:
    """Which of a grid's cells, as complex numbers, are joined to one of them side by side."""
    beside = np.abs(cells - cells[:, None]) < 1.1
    reached = beside[first]
    while (wider := beside[reached].any(axis=0)).sum() > reached.sum():
        reached = wider
    return reached


def _widest_gaps_deg(towards: np.ndarray) -> Floats:
    """For each row of directions, as complex numbers, the two widest angles that hold none."""
    angles_deg = np.sort(np.angle(towards, deg=True), axis=1)
    gaps_deg = np.diff(angles_deg, axis=1, append=angles_deg[:, :1] + 360)
    return -np.sort(-gaps_deg, axis=1)[:, :2]


def _surround_a_floor(xy_m: Floats) -> bool:
    east_m, north_m = (xy_m - (xy_m.min(axis=0) + xy_m.max(axis=0)) / 2).T
    radius_m = np.hypot(east_m, north_m)
    sectors = np.floor(np.arctan2(north_m, east_m) / np.pi * 6) % 12
    return len(set(sectors.tolist())) == 12 and radius_m.min() > max(2.5, 0.12 * radius_m.max())


def _gradient(xy_m: Floats, values: Floats) -> Floats | None:
    """The direction in which the values rise, if a plane explains enough of them."""
    offsets_m, centred = xy_m - xy_m.mean(axis=0), values - values.mean()
    if np.ptp(values) == 0:
        return None
    slope = np.linalg.lstsq(offsets_m, centred, rcond=None)[0]
    return slope if np.var(offsets_m @ slope) > 0.3 * np.var(centred) else None


def _side_towards(direction: Floats) -> str:
    return max(_SIDES, key=lambda side: direction @ _SIDES[side])
