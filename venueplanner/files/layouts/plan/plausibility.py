"""Whether a hall could look like what was read. Every import, of any format, ends here."""

from collections import Counter

import numpy as np

from venueplanner.core.errors import InputError
from venueplanner.core.phrases import counted, listed
from venueplanner.core.values import Floats, Ints
from venueplanner.files.import_log import Findings, quoted
from venueplanner.files.layouts.layout import Layout
from venueplanner.files.layouts.plan.scale import FEW_SEATS, PLAUSIBLE_PITCH_M
from venueplanner.files.layouts.plan.spacing import neighbours, repeats, typical
from venueplanner.files.layouts.plan.stage import evidence_against
from venueplanner.venue.model import Venue
from venueplanner.venue.siting import buried_seats, misplaced_aps

FARTHEST_SEAT_M = 900.0  # from the middle of the seats, so that a placeholder of 999 is caught
_NARROWEST_SEAT_M = 0.25
_WIDEST_PITCH_M = 2.2  # the desks of an examination hall
_WIDEST_VENUE_M, _HIGHEST_VENUE_M = 500.0, 90.0
_FARTHEST_STAGE_M = 60.0  # from the nearest seat
_SCALE_FLAGS = "--units or --seat-pitch"


def check_venue(venue: Venue, layout: Layout, which: Ints, findings: Findings) -> None:
    """Doubt all that no hall would have. `which` are the seats' places in the layout."""
    if len(venue.seats) > 1:
        if not (layout.own_form and layout.units):  # we write that only of what was accepted
            _check_strays(venue.seats.xyz_m, layout, which, findings)
            _check_size(venue, layout.own_form, findings)
        _check_overlaps(venue, layout, which, findings)
        _check_stage(venue, layout.own_form, findings)
        _check_walls(venue, findings)
    check_aps(venue, findings)
    if layout.unused > max(len(venue.seats) / 2, FEW_SEATS):
        findings.doubt(
            f"Much of the file was not used: {counted(len(venue.seats), 'seat')} were read, and "
            f"{layout.unused:,} other things in it could be seats."
        )


def check_aps(venue: Venue, findings: Findings, first: int = 0) -> None:
    """Doubt each AP from `first` on that is under the floor or outside the room."""
    faults = [text for ap, text in misplaced_aps(venue).items() if ap >= first]
    if len(faults) > 4:
        faults[3:] = [f"{len(faults) - 3} more APs are under the floor or outside the room."]
    for text in faults:
        findings.doubt(text)


def strays(xyz_m: Floats) -> tuple[Ints, Floats]:
    """The seats that are too far from the rest to be believed, and how far each seat is."""
    middle_m = [typical(axis) for axis in xyz_m.T] if len(xyz_m) else 0.0
    distance_m = np.linalg.norm(xyz_m - middle_m, axis=1)
    return np.flatnonzero(distance_m > FARTHEST_SEAT_M), distance_m


def _check_strays(xyz_m: Floats, layout: Layout, which: Ints, findings: Findings) -> None:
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


def _check_size(venue: Venue, own_form: bool, findings: Findings) -> None:
    seats, pitch_m = venue.seats, findings.seat_pitch_m
    width_m, depth_m, height_m = np.ptp(seats.xyz_m, axis=0)
    few = len(seats) <= FEW_SEATS
    tight = pitch_m and pitch_m < PLAUSIBLE_PITCH_M[0] - 1e-9 and not (few and own_form)
    if tight or (pitch_m and pitch_m > _WIDEST_PITCH_M and not (few or own_form)):
        findings.doubt(
            f"Neighbouring seats are {pitch_m:.3g} m apart, which is unusual: most are 0.45 to "
            "0.65 m. Check the scale.",
            _SCALE_FLAGS,
        )
    elif max(width_m, depth_m) > _WIDEST_VENUE_M:
        findings.doubt(
            f"The seats span {width_m:,.0f} by {depth_m:,.0f} m, which is more than any stadium.",
            _SCALE_FLAGS,
        )
    if height_m > _HIGHEST_VENUE_M or (not few and height_m > 12 + 1.5 * max(width_m, depth_m)):
        findings.doubt(
            f"The floor rises {height_m:,.0f} m within {max(width_m, depth_m):,.0f} m, which no "
            "seating does. The heights may be in another unit, or not be heights.",
            "--rake",
        )
    narrow_m = np.linalg.eigvalsh(np.cov(seats.xy_m.T))[0]
    if len(seats) > 100 and narrow_m < 1e-6 and not own_form:
        findings.doubt("All the seats lie on one straight line. Check what x and y are.")


def _check_overlaps(venue: Venue, layout: Layout, which: Ints, findings: Findings) -> None:
    """Seats too near each other to both be sat on, and sections drawn over each other."""
    seats = venue.seats
    xyz_m = seats.xyz_m.round(3)
    distinct, again = np.flatnonzero(~repeats(xyz_m)), np.flatnonzero(repeats(xyz_m))
    firsts = {tuple(xyz_m[seat]): seat for seat in distinct.tolist()} if len(again) else {}
    pairs = [(firsts[tuple(xyz_m[seat])], seat) for seat in again.tolist()]
    if pairs and not any(layout.differ(which[first], which[seat]) for first, seat in pairs):
        findings.choose(drop_duplicates=False)  # so that the dialog offers it
        if all(layout.is_named(point) for point in which[again]):  # only then is it safe advice
            findings.doubt(
                f"Kept {counted(len(again), 'seat')} with the position and labels of an earlier "
                f"one ({layout.where(which[again])}).",
                "--drop-duplicates",
            )
            pairs = []
    if len(distinct) > 1:
        gaps_m, near = neighbours(xyz_m[distinct])
        gap_m, nearest = gaps_m[:, 0], distinct[near[:, 0]]
        pitch_m = findings.seat_pitch_m or typical(gap_m)
        across = seats.section[distinct] != seats.section[nearest]
        close = gap_m < min(_NARROWEST_SEAT_M, 0.6 * pitch_m)
        # Floors that are out of step have no two seats very near, but many fairly near.
        among = across & (gap_m < 0.9 * min(pitch_m, 0.6))
        sizes, mixed = Counter(seats.section[distinct]), Counter(seats.section[distinct[among]])
        overlaid = {name for name in mixed if mixed[name] > max(3, 0.3 * sizes[name])}
        close[among] |= np.array(
            [name in overlaid for name in seats.section[distinct[among]]], bool
        )
        found = zip(distinct[close].tolist(), nearest[close].tolist(), strict=True)
        pairs += sorted({(min(pair), max(pair)) for pair in found})
    if pairs:
        later = np.array(sorted({seat for _, seat in pairs}))
        findings.doubt(
            f"Kept {counted(len(later), 'seat')} on top of another."
            + _overlapping_sections(pairs, venue, layout, which)
            + f" They are at {layout.where(which[later])}."
        )


def _overlapping_sections(
    pairs: list[tuple[int, int]], venue: Venue, layout: Layout, which: Ints
) -> str:
    """Named by their sections, or else by another column of few values, such as a level."""
    columns = [np.array(cells, object)[which] for cells in layout.other_cells]
    for names in (venue.seats.section, *(cells for cells in columns if len(set(cells)) <= 12)):
        both = Counter((names[a], names[b]) for a, b in pairs if names[a] != names[b])
        if both.total() > len(pairs) / 2:
            named = [f"{quoted(b)} overlaps {quoted(a)}" for (a, b), _ in both.most_common()]
            return (
                f" {listed(named, 4)}. If they are floors, give each its height, or move it aside."
            )
    return " They may be real seats that lack a height."


def _check_stage(venue: Venue, own_form: bool, findings: Findings) -> None:
    x_m, y_m, _ = venue.stage_m
    gap_m = np.hypot(*(venue.seats.xy_m - (x_m, y_m)).T).min()
    place = f"The stage, at ({x_m:,.1f}, {y_m:,.1f}),"
    if gap_m > _FARTHEST_STAGE_M:
        findings.doubt(f"{place} is {gap_m:,.0f} m from the nearest seat.", "--stage")
    elif len(venue.seats) > FEW_SEATS and (
        reason := evidence_against(venue.seats, np.array([x_m, y_m]), by_rows=not own_form)
    ):
        findings.doubt(f"{place} may be behind the audience: {reason}.", "--stage")


def _check_walls(venue: Venue, findings: Findings) -> None:
    if buried := buried_seats(venue):
        findings.doubt(buried, "--wall-layer")
