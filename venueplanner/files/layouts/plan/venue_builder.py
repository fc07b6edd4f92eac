"""From a layout to a venue in metres, reporting all that is assumed on the way."""

from collections import Counter
from dataclasses import replace

import numpy as np

from venueplanner.core.errors import InputError
from venueplanner.core.phrases import counted, listed
from venueplanner.core.values import Floats, Ints, Texts
from venueplanner.files.import_log import Findings, quoted
from venueplanner.files.layouts.layout import AP, SEAT, STAGE, Layout
from venueplanner.files.layouts.options import USUAL_AP_HEIGHT_M, ImportOptions
from venueplanner.files.layouts.plan.frame import Frame, check_range
from venueplanner.files.layouts.plan.spacing import repeats, typical
from venueplanner.files.layouts.plan.stage import assume_stage, stage_beside
from venueplanner.venue.limits import MAX_APS, MAX_COORDINATE_M, check_count
from venueplanner.venue.model import AccessPoint, Venue
from venueplanner.venue.rake import raked
from venueplanner.venue.seats import Seats

FARTHEST_SEAT_M = 900.0  # from the middle of the seats, so that a placeholder of 999 is caught


def build_venue(layout: Layout, frame: Frame, options: ImportOptions, findings: Findings) -> Venue:
    xyz_m = frame.positions_m(layout)
    check_range(layout, xyz_m, MAX_COORDINATE_M)
    seats = _seats(layout, frame, xyz_m, options, findings)
    stage_m = _stage(layout, xyz_m, seats, options, findings)
    venue = Venue(seats, stage_m=stage_m)
    if options.rake_m is not None:
        venue = raked(venue, np.arange(len(seats)), options.rake_m, min(seats.z_m, default=0.0))
    return replace(venue, aps=access_points(layout, frame, venue, options, findings))


def access_points(
    layout: Layout, frame: Frame, venue: Venue, options: ImportOptions, findings: Findings
) -> tuple[AccessPoint, ...]:
    """The layout's APs. Those without a name are numbered after the venue's own."""
    which = layout.of_kind(AP)
    check_count(len(which) + len(venue.aps), MAX_APS, "APs")
    xyz_m, facing_deg = frame.positions_m(layout)[which], frame.facings_deg(layout)[which]
    height_m = USUAL_AP_HEIGHT_M if options.ap_height_m is None else options.ap_height_m
    no_height = np.flatnonzero(np.isnan(xyz_m[:, 2]))
    for ap in no_height:
        xyz_m[ap, 2] = _floor_m(venue.seats, xyz_m[ap, :2]) + height_m
    if len(no_height):
        findings.choose(ap_height_m=height_m)
        findings.doubt(
            f"{counted(len(no_height), 'AP')} had no height ({layout.where(which[no_height])}): "
            f"{height_m:g} m above the nearest seat's floor was assumed.",
            "--ap-height",
        )
    given = _column(layout, "id", which)
    taken = {*given, *(ap.name for ap in venue.aps)}
    free = (name for n in range(1, 2 * MAX_APS + 1) if (name := f"AP{n}") not in taken)
    names = [name or next(free) for name in given]
    _report_repeated_ids([*(ap.name for ap in venue.aps), *names], "AP name", findings)
    pinned = layout.values.get("pinned", np.zeros(len(layout.xyz), bool))[which].tolist()
    blank = np.full(len(layout.xyz), np.nan)
    tilts_deg, channels = (layout.values.get(role, blank)[which] for role in ("tilt", "channel"))
    return tuple(
        AccessPoint(
            names[ap],
            x_m,
            y_m,
            z_m,
            None if np.isnan(facing_deg[ap]) else facing_deg[ap],
            pinned[ap],
            tilt_deg=None if np.isnan(tilts_deg[ap]) else tilts_deg[ap],
            channel=None if np.isnan(channels[ap]) else int(channels[ap]),
        )
        for ap, (x_m, y_m, z_m) in enumerate(xyz_m.tolist())
    )


def strays(xyz_m: Floats) -> tuple[Ints, Floats]:
    """The seats that are too far from the rest to be believed, and how far each seat is."""
    middle_m = [typical(axis) for axis in xyz_m.T] if len(xyz_m) else 0.0
    distance_m = np.linalg.norm(xyz_m - middle_m, axis=1)
    return np.flatnonzero(distance_m > FARTHEST_SEAT_M), distance_m


def _seats(
    layout: Layout, frame: Frame, all_m: Floats, options: ImportOptions, findings: Findings
) -> Seats:
    which = layout.of_kind(SEAT)
    if options.rake_m is None:
        _report_missing_heights(layout, which[np.isnan(all_m[which, 2])], len(which), findings)
    all_m = np.nan_to_num(all_m)
    if not (layout.own_form and layout.units):
        _check_strays(layout, which, all_m[which], findings)
    repeated = repeats(all_m[which].round(3))
    if repeated.any():
        findings.choose(drop_duplicates=options.drop_duplicates)
        findings.doubt(
            f"{'Dropped' if options.drop_duplicates else 'Kept'} "
            f"{counted(repeated.sum(), 'seat')} at the position of an earlier one "
            f"({layout.where(which[repeated])}).",
            "--drop-duplicates",
        )
        which = which[~repeated] if options.drop_duplicates else which
    section, row, number = (_column(layout, role, which) for role in ("section", "row", "seat"))
    ids = _column(layout, "id", which)
    for seat in np.flatnonzero(ids == "").tolist():
        parts = filter(None, (section[seat], row[seat], number[seat]))
        ids[seat] = "-".join(parts) if number[seat] else str(seat + 1)
    _report_repeated_ids(ids.tolist(), "seat id", findings)
    if not layout.own_form:
        for seat in np.flatnonzero((ids == "Stage") | (ids == "STAGE") | (ids == "stage"))[:1]:
            findings.doubt(
                f"{layout.at(which[seat])} is named {quoted(ids[seat])}, but was read as a seat. "
                "A column named kind can tell seats, APs and the stage apart."
            )
    occupied, picked = (
        layout.values[role][which] if role in layout.values else np.full(len(which), default)
        for role, default in (("occupied", True), ("picked", False))
    )
    facing_deg = frame.facings_deg(layout)[which]
    return Seats(all_m[which], facing_deg, occupied, picked, ids, section, row, number)


def _column(layout: Layout, role: str, which: Ints) -> Texts:
    return layout.values[role][which] if role in layout.values else np.full(len(which), "", object)


def _report_missing_heights(layout: Layout, missing: Ints, count: int, findings: Findings) -> None:
    if count and len(missing) == count:
        findings.choose(rake_m=0.0)
        findings.note("The file has no heights, so the floor is flat.", "--rake")
    elif len(missing):
        findings.doubt(
            f"{counted(len(missing), 'seat')} had no height ({layout.where(missing)}): "
            "0 was assumed."
        )


def _check_strays(layout: Layout, which: Ints, xyz_m: Floats, findings: Findings) -> None:
    too_far, distance_m = strays(xyz_m)
    for seat in too_far[:1]:
        position = ", ".join(f"{value:g}" for value in layout.xyz[which[seat]] if value == value)
        raise InputError(
            f"{layout.at(which[seat])}: the seat at ({position}) is {distance_m[seat]:,.0f} m from "
            f"the middle of the seats, and the limit is {FARTHEST_SEAT_M:.0f} m. Correct it, or "
            "check --units."
        )
    if len(which) > 10:
        bulk_m = np.sort(distance_m)[int(0.9 * len(which)) - 1]
        far = which[distance_m > 3 * bulk_m + 20]
        if len(far):
            count = counted(len(far), "seat")
            findings.doubt(f"Kept {count} far from all the others ({layout.where(far)}).")


def _report_repeated_ids(ids: list[str], noun: str, findings: Findings) -> None:
    if len(set(ids)) < len(ids):
        repeated = [quoted(name) for name, count in Counter(ids).items() if count > 1]
        findings.doubt(f"Kept {counted(len(repeated), f'repeated {noun}')}: {listed(repeated, 3)}.")


def _stage(
    layout: Layout, xyz_m: Floats, seats: Seats, options: ImportOptions, findings: Findings
) -> tuple[float, float, float]:
    if isinstance(options.stage, str):
        return stage_beside(seats, options.stage)
    if options.stage is not None:
        return (*options.stage, _floor_m(seats, np.array(options.stage)))
    stages = layout.of_kind(STAGE)
    if not len(stages):
        return assume_stage(seats, layout.stage_side, findings)
    if len(stages) > 1:
        findings.doubt(
            f"The stage has {len(stages)} points ({layout.where(stages)}). Their middle was taken.",
            "--stage",
        )
    x_m, y_m, z_m = np.nan_to_num(xyz_m[stages]).mean(axis=0).tolist()
    return (x_m, y_m, z_m)


def _floor_m(seats: Seats, xy_m: Floats) -> float:
    """The floor of the nearest seat."""
    return float(seats.z_m[np.hypot(*(seats.xy_m - xy_m).T).argmin()]) if len(seats) else 0.0
