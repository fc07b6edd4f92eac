"""Placing the APs of a second file in a venue, whose scale they may or may not share."""

import numpy as np

from venueplanner.core.errors import InputError
from venueplanner.core.phrases import counted
from venueplanner.core.values import Floats
from venueplanner.files.import_log import Findings, NeedsChoice
from venueplanner.files.layouts.layout import AP, Layout
from venueplanner.files.layouts.options import METRES_PER_UNIT, UNIT_NAMES, ImportOptions
from venueplanner.files.layouts.plan.frame import Frame, check_range
from venueplanner.files.layouts.plan.venue_builder import access_points
from venueplanner.venue.limits import MAX_COORDINATE_M
from venueplanner.venue.model import AccessPoint, Venue

_NEAR_M = 15.0
_HIGHEST_M = 50.0


def listed_aps(
    layout: Layout,
    into: Venue,
    options: ImportOptions,
    findings: Findings,
    seat_frame: Frame | None,
) -> tuple[AccessPoint, ...]:
    which = layout.of_kind(AP)
    if not len(which):
        return ()
    if others := len(layout.kind) - len(which):
        findings.note(f"Skipped {counted(others, 'line')} of seats or the stage.")
    check_range(layout, layout.xyz, MAX_COORDINATE_M * 1000)
    if options.height_axis == "y" and np.isnan(layout.xyz[which, 2]).any():
        raise InputError("z is missing, so y cannot be the height.")
    frame = _frame(layout, into, options, findings, seat_frame or Frame())
    positions_m = frame.positions_m(layout)
    check_range(layout, positions_m, MAX_COORDINATE_M)
    if not _near(positions_m[which], into):
        findings.doubt("Some APs are far from the seats. Check the units and the origin.")
    return access_points(layout, frame, into, options, findings)


def _frame(
    layout: Layout, into: Venue, options: ImportOptions, findings: Findings, seats: Frame
) -> Frame:
    def frame_of(base: Frame) -> Frame:
        return Frame(
            base.metres_per_unit,
            options.y_direction == "down" if options.y_direction else base.y_down,
            options.height_axis == "y" if options.height_axis else base.y_is_height,
        )

    def fits(frame: Frame) -> bool:
        return _near(frame.positions_m(layout)[layout.kind == AP], into)

    def in_units(units: str) -> Frame:
        same = METRES_PER_UNIT[units] == seats.metres_per_unit
        return frame_of(seats if same else Frame(METRES_PER_UNIT[units]))

    units = options.units or layout.units
    if units in METRES_PER_UNIT:
        findings.choose(units=units)
        return in_units(units)
    if seats != Frame() and fits(frame_of(seats)):
        if seats.metres_per_unit != 1 and units != "px" and fits(frame_of(Frame())):
            heights_m = frame_of(seats).positions_m(layout)[layout.kind == AP, 2]
            # Metres taken for a small unit would leave every AP on the floor.
            if not (heights_m > 1.5).all() or seats.metres_per_unit > 0.1:
                raise NeedsChoice(
                    "The APs could be in metres, or in the units of the seats' file.",
                    "Give --aps-units m|cm|mm|ft|in.",
                    units="m",
                )
        findings.note("The APs were read with the same scale and axes as the seats.", "--aps-units")
        return frame_of(seats)
    if units != "px" and fits(frame_of(Frame())):
        findings.choose(units="m")
        findings.note("The file states no units. Metres put its APs by the seats.", "--aps-units")
        return frame_of(Frame())
    likely = next((name for name in ("ft", "in", "cm", "mm") if fits(in_units(name))), None)
    raise NeedsChoice(
        "The file states no scale, and in metres its APs would be far from the seats."
        + (f" It fits {UNIT_NAMES[likely]}." if likely else ""),
        "Give --aps-units m|cm|mm|ft|in.",
        units=likely or "m",
    )


def _near(xyz_m: Floats, venue: Venue) -> bool:
    known_m = np.vstack([venue.seats.xyz_m, venue.stage_m])
    low_m, high_m = known_m.min(axis=0), known_m.max(axis=0)
    margin_m = np.array([_NEAR_M, _NEAR_M, _HIGHEST_M]) if len(venue.seats) else 200.0
    outside = (xyz_m < low_m - margin_m) | (xyz_m > high_m + margin_m)
    return not (outside.any() or np.isnan(xyz_m[:, :2]).any())
