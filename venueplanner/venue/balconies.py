"""Making a balcony of seats that were drawn beside the stalls, as ticketing plans draw them."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from venueplanner.core.errors import InputError
from venueplanner.core.values import Ints
from venueplanner.venue import edits
from venueplanner.venue.floors import floors_under, with_floor
from venueplanner.venue.levels import level_number, levels_of
from venueplanner.venue.model import Point, Venue
from venueplanner.venue.rake import raked
from venueplanner.venue.selection import Selection, whole_sections

_AISLE_M = 1.1  # from seat to seat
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
    own_m, lower_m = venue.seats.xyz_m[seats], venue.seats.xyz_m[beneath]
    gap_m, near = KDTree(lower_m[:, :2]).query(own_m[:, :2], k=[1, 2, 3, 4, 5, 6])
    under = gap_m <= gap_m.min() + _OVER_M  # with none beneath, the nearest stand in
    least_m = (own_m[np.nonzero(under)[0], 2] - lower_m[near[under], 2]).min()
    return edits.lifted(venue, Selection(seats), round(style.storey_m - least_m, 3))


def with_balcony(
    venue: Venue, seats: Ints, by_m: Point, style: BalconyStyle
) -> tuple[Venue, Selection]:
    """As `slid_over`, with a new floor in place of the one that the seats had."""
    venue = edits.deleted(venue, Selection(obstacles=floors_under(venue, seats)))
    return with_floor(slid_over(venue, seats, by_m, style), seats)[0], Selection(seats)
