"""Placing the stage of a layout that has none."""

import numpy as np

from venueplanner.core.values import Floats
from venueplanner.files.import_log import Findings
from venueplanner.files.layouts.vocabulary import label_order
from venueplanner.venue.seats import Seats

STAGE_GAP_M = 3.0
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
    ranks = {row: rank for rank, row in enumerate(sorted(set(seats.row), key=label_order))}
    if (rise := _gradient(seats.xy_m, np.array([ranks[row] for row in seats.row]))) is not None:
        return _side_towards(-rise), "by the first row"
    return "bottom", ""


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
