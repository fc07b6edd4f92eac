"""The installer's schedule: where each AP hangs, how it is aimed, and its channel."""

from venueplanner.report.table import Column, Table
from venueplanner.venue.aims import aim_of
from venueplanner.venue.model import AccessPoint, Venue
from venueplanner.venue.siting import local_floor_m


def schedule_table(venue: Venue, aps: tuple[AccessPoint, ...] | None = None) -> Table:
    """For the installer. Give a verdict's `aps` to fill in the channels that are automatic."""
    rows = [
        (ap.name, *ap.xyz_m, ap.z_m - floor_m, *aim_of(venue, ap), ap.channel)
        for ap in (venue.aps if aps is None else aps)
        for floor_m in [local_floor_m(venue, ap.xyz_m)]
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
