"""From a layout to a venue in metres, reporting all that is assumed on the way."""

from collections import Counter
from dataclasses import replace

import numpy as np

from venueplanner.core.phrases import counted, listed
from venueplanner.core.values import Floats, Ints, Texts
from venueplanner.files.import_log import Findings, quoted
from venueplanner.files.layouts.layout import AP, SEAT, STAGE, Layout
from venueplanner.files.layouts.options import USUAL_AP_HEIGHT_M, ImportOptions
from venueplanner.files.layouts.plan.frame import Frame, check_range
from venueplanner.files.layouts.plan.plausibility import check_venue
from venueplanner.files.layouts.plan.spacing import repeats
from venueplanner.files.layouts.plan.stage import assume_stage, stage_beside
from venueplanner.venue.limits import MAX_APS, MAX_COORDINATE_M, check_count
from venueplanner.venue.model import AccessPoint, Venue
from venueplanner.venue.rake import raked
from venueplanner.venue.seats import Seats
from venueplanner.venue.siting import local_floor_m


def build_venue(layout: Layout, frame: Frame, options: ImportOptions, findings: Findings) -> Venue:
    xyz_m = frame.positions_m(layout)
    check_range(layout, xyz_m, MAX_COORDINATE_M)
    which = layout.of_kind(SEAT)
    if options.drop_duplicates:
        which = _without_repeats(layout, which, np.nan_to_num(xyz_m[which]), findings)
    seats = _seats(layout, which, frame, xyz_m, options, findings)
    venue = Venue(seats, stage_m=_stage(layout, xyz_m, seats, options, findings))
    if options.rake_m is not None:
        venue = raked(venue, np.arange(len(seats)), options.rake_m, min(seats.z_m, default=0.0))
    venue = replace(venue, aps=access_points(layout, frame, venue, options, findings))
    if layout.walls:
        from venueplanner.files.layouts.plan.walls import walls_of  # it brings shapely

        venue = replace(venue, obstacles=walls_of(layout, frame, venue, options, findings))
    check_venue(venue, layout, which, findings)
    return venue


def access_points(
    layout: Layout, frame: Frame, venue: Venue, options: ImportOptions, findings: Findings
) -> tuple[AccessPoint, ...]:
    """The layout's APs. Those without a name are numbered after the venue's own."""
    which = layout.of_kind(AP)
    check_count(len(which) + len(venue.aps), MAX_APS, "APs")
    xyz_m, facing_deg = frame.positions_m(layout)[which], frame.facings_deg(layout)[which]
    height_m = USUAL_AP_HEIGHT_M if options.ap_height_m is None else options.ap_height_m
    no_height = np.flatnonzero(np.isnan(xyz_m[:, 2]))
    if layout.ap_z_above_floor and len(no_height) < len(which):
        floors_m = [local_floor_m(venue, (x_m, y_m, -np.inf)) for x_m, y_m, _ in xyz_m.tolist()]
        xyz_m[:, 2] = (xyz_m[:, 2] + floors_m).round(9)
        if any(floors_m):
            findings.note("Each AP's mounting height was measured from the floor beneath it.")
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


def _without_repeats(layout: Layout, which: Ints, xyz_m: Floats, findings: Findings) -> Ints:
    repeated = repeats(xyz_m.round(3))
    if repeated.any():
        findings.choose(drop_duplicates=True)
        findings.doubt(
            f"Dropped {counted(repeated.sum(), 'seat')} at the position of an earlier one "
            f"({layout.where(which[repeated])})."
        )
    return which[~repeated]


def _seats(
    layout: Layout,
    which: Ints,
    frame: Frame,
    all_m: Floats,
    options: ImportOptions,
    findings: Findings,
) -> Seats:
    if options.rake_m is None:
        _report_missing_heights(layout, which[np.isnan(all_m[which, 2])], len(which), findings)
    all_m = np.nan_to_num(all_m)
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
