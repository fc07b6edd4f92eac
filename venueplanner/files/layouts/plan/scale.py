"""Settling how many metres a file's unit is."""

from itertools import pairwise

import numpy as np

from venueplanner.core.errors import InputError
from venueplanner.core.values import Floats
from venueplanner.files.import_log import Findings, NeedsChoice
from venueplanner.files.layouts.layout import AP, SEAT, Layout
from venueplanner.files.layouts.options import (
    METRES_PER_UNIT,
    UNIT_NAMES,
    USUAL_SEAT_PITCH_M,
    ImportOptions,
)
from venueplanner.files.layouts.plan.spacing import (
    neighbour_distances,
    neighbours,
    repeats,
    typical,
)

PLAUSIBLE_PITCH_M = (0.3, 1.45)  # the tightest seating in feet is 1.5
POSSIBLE_PITCH_M = (0.1, 5.0)
FEW_SEATS = 12  # the spacing of so few says little about their units
_ADVICE = "Give --units m|cm|mm|ft|in, or --seat-pitch METRES."


def metres_per_unit(
    layout: Layout, xyz: Floats, options: ImportOptions, findings: Findings
) -> float:
    """`xyz` is the layout's, with z up."""
    seats = np.nan_to_num(xyz[layout.kind == SEAT])
    if layout.height_units:
        seats = seats[:, :2]
    sections = layout.values["section"][layout.kind == SEAT] if "section" in layout.values else None
    distances = neighbour_distances(seats, sections)
    if options.units and options.seat_pitch_m:
        raise InputError("--units and --seat-pitch both set the scale. Give only one.")
    if options.seat_pitch_m:
        return _from_pitch(seats, distances, options.seat_pitch_m, findings)
    declared = layout.units if layout.units in METRES_PER_UNIT else None
    units = options.units or declared
    if units is None:
        _assume_metres(layout, xyz, distances, findings)
        units = "m"
    elif declared not in (None, units):
        findings.note(f"The file says {UNIT_NAMES[declared]}, but {UNIT_NAMES[units]} were chosen.")
    elif not options.units and not layout.own_form and _impossible(distances, units):
        spacing = typical(distances)
        raise NeedsChoice(
            f"The file says {UNIT_NAMES[units]}, which would put its seats "
            f"{spacing * METRES_PER_UNIT[units]:.3g} m apart.",
            _ADVICE,
            **_proposal(spacing),
        )
    findings.choose(units=units)
    findings.seat_pitch_m = typical(distances) * METRES_PER_UNIT[units] if len(distances) else None
    return METRES_PER_UNIT[units]


def reads_as_metres(seats: Floats, ap_heights: Floats) -> bool:
    """Whether a venue CSV of these would be taken as metres without saying so."""
    return _metres_fit(neighbour_distances(seats), _above(seats, ap_heights), own_form=True)


def _from_pitch(seats: Floats, distances: Floats, pitch_m: float, findings: Findings) -> float:
    if not len(distances):
        raise InputError("A seat pitch needs at least two seats to measure. Give --units instead.")
    spacing = typical(distances)
    if spacing < 1e-9:
        raise InputError("The seats are all in one place, so a seat pitch cannot scale them.")
    spacing = _beyond_heaps(seats, spacing)
    if spacing < 1e-4 and (np.abs(seats[:, :2]) <= 180).all():
        findings.doubt(
            "The positions look like longitudes and latitudes, which stretch the plan from east to "
            "west. Export them in a projected system, such as UTM."
        )
    findings.seat_pitch_m = pitch_m
    findings.note(f"Scaled so that the usual gap between seats, {spacing:.4g}, is {pitch_m:g} m.")
    return pitch_m / spacing


def _beyond_heaps(seats: Floats, spacing: float) -> float:
    """Where each seat is drawn a few times, nearly in one place, the gap to the next such heap."""
    distinct = seats[~repeats(seats)]
    if len(distinct) > FEW_SEATS:
        gaps = [spacing, *map(typical, neighbours(distinct, 4)[0].T[1:])]
        for nearer, farther in pairwise(gaps):
            if farther > 6 * max(nearer, spacing):
                return farther
    return spacing


def _assume_metres(layout: Layout, xyz: Floats, distances: Floats, findings: Findings) -> None:
    ap_heights = _above(np.nan_to_num(xyz[layout.kind == SEAT]), xyz[layout.kind == AP, 2])
    spacing = typical(distances) if len(distances) else None
    if layout.units == "px":
        raise NeedsChoice(
            "The positions are pixels, which have no scale.",
            "Give --seat-pitch METRES, the distance between neighbouring seats.",
            seat_pitch_m=USUAL_SEAT_PITCH_M,
        )
    if not _metres_fit(distances, ap_heights, layout.own_form):
        if spacing is None:
            cause = f"an AP is {ap_heights.max():.4g} high"
            raise NeedsChoice(f"The file states no units, and {cause}.", _ADVICE, units="mm")
        proposal = _proposal(spacing)
        likely = f" It fits {UNIT_NAMES[proposal['units']]}." if "units" in proposal else ""
        raise NeedsChoice(
            f"The file states no units, and its seat spacing of {spacing:.4g} is not plausible "
            f"in metres.{likely}",
            _ADVICE,
            **proposal,
        )
    usual = spacing is not None and PLAUSIBLE_PITCH_M[0] <= spacing <= PLAUSIBLE_PITCH_M[1]
    if spacing == 1 and len(xyz) > FEW_SEATS and not layout.own_form and not (xyz[:, :2] % 1).any():
        findings.doubt(
            "The positions are whole numbers, 1 apart. They were taken as metres, but they may "
            "only count the seats and rows.",
            "--seat-pitch",
        )
    # The venue CSV is in metres by definition, so there only an unusual spacing is news.
    if not layout.own_form or not (usual or spacing is None):
        reason = f", which puts the seats {spacing:.3g} m apart" if spacing else ""
        findings.note(f"The file states no units. Metres were assumed{reason}.", "--units")


def _above(seats: Floats, heights: Floats) -> Floats:
    return heights[~np.isnan(heights)] - (seats[:, 2].min() if len(seats) else 0)


def _metres_fit(distances: Floats, ap_heights: Floats, own_form: bool) -> bool:
    if not len(distances):
        return not (ap_heights > 200).any()
    spacing = typical(distances)
    if PLAUSIBLE_PITCH_M[0] - 1e-9 <= spacing <= PLAUSIBLE_PITCH_M[1]:
        return True
    if not own_form:
        return False
    # Hand-written cases: a few seats, or scattered ones. A low AP rules out the small units.
    low_aps = len(ap_heights) > 0 and ap_heights.min() <= 50
    if len(distances) <= FEW_SEATS:
        return low_aps or spacing <= (200 if len(distances) == 2 else 10)
    in_rows = np.mean(np.abs(distances - spacing) < 0.15 * spacing) > 0.6
    return low_aps and spacing <= 10 and (not in_rows or 0.1 <= spacing < PLAUSIBLE_PITCH_M[0])


def _impossible(distances: Floats, units: str) -> bool:
    if len(distances) <= FEW_SEATS:
        return False
    pitch_m = typical(distances) * METRES_PER_UNIT[units]
    return not POSSIBLE_PITCH_M[0] <= pitch_m <= POSSIBLE_PITCH_M[1]


def _proposal(spacing: float) -> dict:
    for units, metres in METRES_PER_UNIT.items():
        if 0.42 <= spacing * metres <= 0.95:
            return {"units": units}
    return {"seat_pitch_m": USUAL_SEAT_PITCH_M}
