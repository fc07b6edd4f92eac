"""Writing the venue CSV. It is read as any other table is."""

import csv
import math
from collections.abc import Iterable
from pathlib import Path

from venueplanner.core.atomic import replacing
from venueplanner.core.phrases import counted
from venueplanner.files.labels import guarded
from venueplanner.files.layouts.plan.plausibility import strays
from venueplanner.files.layouts.plan.scale import reads_as_metres
from venueplanner.files.layouts.tables.headers import OWN_COLUMNS
from venueplanner.venue.model import Venue


def write_venue_csv(venue: Venue, path: str | Path) -> tuple[str, ...]:
    """Write the stage, seats and APs exactly. Returns a note for whatever a CSV cannot hold."""
    seats, aps = venue.seats, venue.aps
    no_seats, no_aps = [""] * len(seats), [""] * len(aps)
    xyz_m = zip(
        venue.stage_m, seats.xyz_m.T.tolist(), venue.ap_positions_m().T.tolist(), strict=True
    )
    columns = [
        ["stage", *["seat"] * len(seats), *["ap"] * len(aps)],
        ["", *map(guarded, seats.id), *(guarded(ap.name) for ap in aps)],
        *(
            ["", *map(guarded, texts), *no_aps]
            for texts in (seats.section, seats.row, seats.number)
        ),
        *(_numbers([stage, *of_seats, *of_aps]) for stage, of_seats, of_aps in xyz_m),
        _numbers([None, *seats.facing_deg.tolist(), *(ap.facing_deg for ap in aps)]),
    ]
    table = dict(zip(OWN_COLUMNS, columns, strict=True))
    if not seats.occupied.all():
        table["occupied"] = ["", *_numbers(seats.occupied.tolist()), *no_aps]
    if seats.picked.any():
        table["picked"] = ["", *_numbers(seats.picked.tolist()), *no_aps]
    if any(ap.pinned for ap in aps):
        table["pinned"] = ["", *no_seats, *_numbers(ap.pinned for ap in aps)]
    for name in ("tilt_deg", "channel"):
        if any(getattr(ap, name) is not None for ap in aps):
            table[name] = ["", *no_seats, *_numbers(getattr(ap, name) for ap in aps)]
    believable = reads_as_metres(seats.xyz_m, venue.ap_positions_m()[:, 2])
    if not believable or len(strays(seats.xyz_m)[0]):
        table["units"] = ["m"] * (1 + len(seats) + len(aps))
    # A lone carriage return is quoted only where it is part of the line ending.
    ending = "\r\n" if any("\r" in "".join(column) for column in columns[1:5]) else "\n"
    with replacing(path) as scratch, scratch.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator=ending)
        writer.writerow(table)
        writer.writerows(zip(*table.values(), strict=True))
    return tuple(
        f"A CSV cannot hold the {counted(len(things), noun)}. A project (*.venue.json) can."
        for noun, things in (("obstacle", venue.obstacles), ("mounting place", venue.mounts))
        if things
    )


def _numbers(values: Iterable[float | None]) -> list[str]:
    """The shortest text that reads back as the same number."""
    return [
        "" if value is None or math.isnan(value) else repr(float(value)).removesuffix(".0")
        for value in values
    ]
