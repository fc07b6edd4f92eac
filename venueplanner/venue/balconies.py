"""Making balconies of seats that were drawn beside the stalls, and raking levels that have them."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from venueplanner.core.errors import InputError
from venueplanner.core.values import Ints
from venueplanner.venue import edits
from venueplanner.venue.floors import floor_of, with_floor
from venueplanner.venue.levels import level_number, levels_of
from venueplanner.venue.model import Point, Venue
from venueplanner.venue.rake import raked
from venueplanner.venue.selection import Selection, whole_sections

_AISLE_M = 1.1  # from seat to seat
_USUAL_STOREY_M = 3.5
_OVER_M = 1.0  # a seat this near in plan is beneath another


@dataclass(frozen=True)
class BalconyStyle:
    storey_m: float  # the least height from a seat's floor to that of one over it
    rise_m: float  # from row to row, for seats that are level so far


def group_of(venue: Venue, seat: int) -> Ints:
    """The seat's section; or where all seats share one, the block that aisles part it from."""
    section = whole_sections(venue, np.array([seat]))
    if len(section) < len(venue.seats):
        return section
    tree, found = KDTree(venue.seats.xyz_m), np.zeros(len(venue.seats), dtype=bool)
    edge = np.array([seat])
    while len(edge):
        found[edge] = True
        gap_m, near = tree.query(venue.seats.xyz_m[edge], k=12, distance_upper_bound=_AISLE_M)
        near = np.unique(near[np.isfinite(gap_m)])
        edge = near[~found[near]]
    return np.flatnonzero(found)


def slid_over(venue: Venue, seats: Ints, by_m: Point, style: BalconyStyle) -> Venue:
    """Moved, raked if they are level, and set a storey over whatever seats are then beneath."""
    beneath = np.ones(len(venue.seats), dtype=bool)
    if number := level_number(venue.seats, seats[0]):  # a balcony stays under those above it
        beneath = np.any([level.seats for level in levels_of(venue.seats)[:number]], axis=0)
    beneath[seats] = False
    if not beneath.any():
        raise InputError("Select only the balcony's seats, and leave those that it goes over.")
    venue = edits.moved(venue, Selection(seats), by_m)
    if np.ptp(venue.seats.z_m[seats]) < 1e-3:
        venue = raked(venue, seats, style.rise_m)
    lift_m = style.storey_m - _clearance_m(venue, seats, np.flatnonzero(beneath))
    return edits.lifted(venue, Selection(seats), round(lift_m, 3))


def with_balcony(
    venue: Venue, seats: Ints, by_m: Point, style: BalconyStyle
) -> tuple[Venue, Selection]:
    """As `slid_over`, with a new floor in place of the one that the seats had."""
    venue = edits.deleted(venue, floor_of(venue, seats))
    return with_floor(slid_over(venue, seats, by_m, style), seats)[0], Selection(seats)


def raked_by_level(venue: Venue, seats: Ints, rise_m: float, front_m: float | None) -> Venue:
    """Each level from its own front row; the lowest from `front_m`, if that is given.

    A floor follows its seats, and the levels above rise if they would be left too little room.
    """
    levels = [np.flatnonzero(level.seats) for level in levels_of(venue.seats)] or [seats]
    for number, level in enumerate(levels):
        if not len(own := np.intersect1d(seats, level)):
            continue
        before, floor = venue, floor_of(venue, own)
        front_m = venue.seats.z_m[own].min() if front_m is None else front_m
        venue, front_m = raked(edits.deleted(venue, floor), own, rise_m, front_m), None
        if levels[number + 1 :]:
            upper = np.concatenate(levels[number + 1 :])
            needed_m = min(_clearance_m(before, upper, level), _USUAL_STOREY_M)
            lift_m = max(round(needed_m - _clearance_m(venue, upper, level), 3), 0)
            floors = floor_of(edits.deleted(before, floor), upper)
            venue = edits.lifted(venue, Selection(upper) | floors, lift_m)
        venue = with_floor(venue, own)[0] if floor else venue
    return venue


def _clearance_m(venue: Venue, upper: Ints, lower: Ints) -> float:
    """The least height from a lower seat's floor to that of an upper one over it."""
    upper_m, lower_m = venue.seats.xyz_m[upper], venue.seats.xyz_m[lower]
    gap_m, near = KDTree(lower_m[:, :2]).query(upper_m[:, :2], k=[1, 2, 3, 4, 5, 6])
    under = gap_m <= gap_m.min() + _OVER_M  # with none beneath, the nearest stand in
    return float((upper_m[np.nonzero(under)[0], 2] - lower_m[near[under], 2]).min())
