"""The installer's schedule: where each AP hangs, how it is aimed, and its channel."""

import numpy as np

from venueplanner.report.table import Column, Table
from venueplanner.venue.aims import aim_of
from venueplanner.venue.model import AccessPoint, Venue

_SAME_PLACE_M = 1.0  # floors this much further off than the nearest may be another level


def schedule_table(venue: Venue, aps: tuple[AccessPoint, ...] | None = None) -> Table:
    """For the installer. Give a verdict's `aps` to fill in the channels that are automatic."""
    rows = [
        (ap.name, *ap.xyz_m, ap.z_m - _local_floor_m(venue, ap), *aim_of(venue, ap), ap.channel)
        for ap in (venue.aps if aps is None else aps)
    ]
    columns = (
        Column("name", "AP"),
        Column("x", "x (m)", 2),
        Column("y", "y (m)", 2),
        Column("z", "z (m)", 2),
        Column("above_floor_m", "Above floor (m)", 2),
        Column("facing_deg", "Facing (°)", 0),
        Column("tilt_deg", "Tilt down (°)", 0),
        Column("channel", "Channel"),
    )
    return Table("Installer's schedule", columns, rows)


def _local_floor_m(venue: Venue, ap: AccessPoint) -> float:
    """That of the nearest seat below the AP, or the stage's; where levels overlap, the upper."""
    floors_m = np.vstack([venue.seats.xyz_m, venue.stage_m])
    if len(below_m := floors_m[floors_m[:, 2] < ap.z_m]):
        floors_m = below_m
    gap_m = np.hypot(floors_m[:, 0] - ap.x_m, floors_m[:, 1] - ap.y_m)
    nearest_m = floors_m[gap_m.argmin(), 2]
    highest_m = floors_m[gap_m <= gap_m.min() + _SAME_PLACE_M, 2].max()
    return float(highest_m if highest_m > nearest_m + 2 * _SAME_PLACE_M else nearest_m)
