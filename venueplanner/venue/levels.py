"""Telling balconies from the seats beneath them, so that each level can have a plan of its own.

Seats that can be reached from each other in small steps form a deck. A deck that lies over others
is one level above the highest of them. The remaining decks join the level that is nearest to them.
"""

from dataclasses import dataclass
from itertools import takewhile

import numpy as np

from venueplanner.core.values import ArrayValue, Bools, Floats, Ints
from venueplanner.venue.remembered import remembered
from venueplanner.venue.seats import Seats

STOREY_M = 1.8  # a seat this far over another is on a different level
_CELL_M = 0.8  # seats in one square of this size are over each other
_STEP_M = (1.6, 1.6, 1.2)  # the farthest neighbour on a deck, along x, y and z
_HEIGHT_WEIGHT = 4.0  # in choosing the nearest level, against distance in plan


@dataclass(frozen=True, eq=False)
class Level(ArrayValue):
    name: str
    seats: Bools  # one for each seat of the venue


@remembered
def levels_of(seats: Seats) -> tuple[Level, ...]:
    """From the lowest up, with every seat in just one. Empty unless some seats are over others."""
    lower, upper = _stacked(seats.xyz_m)
    if not len(lower):
        return ()
    deck = _decks(seats.xyz_m, lower, upper)
    level = _with_other_decks(seats.xyz_m, deck, _storeys(seats.z_m, deck, lower, upper))
    masks = [level == number for number in np.unique(level)]
    return tuple(map(Level, _names(seats, masks), masks)) if len(masks) > 1 else ()


def level_number(seats: Seats, seat: int) -> int:
    return next((n for n, level in enumerate(levels_of(seats)) if level.seats[seat]), 0)


def _stacked(xyz_m: Floats) -> tuple[Ints, Ints]:
    """Pairs of seats, the second of each a storey or more over the first."""
    pairs = [np.empty((2, 0), dtype=np.int64)]
    if len(xyz_m) and np.ptp(xyz_m[:, 2]) > STOREY_M:
        rising = np.argsort(xyz_m[:, 2])
        for shift in ((0, 0), (0.5, 0.5)):  # a second grid, for neighbours that the first parts
            column, row = np.floor(xyz_m[rising, :2] / _CELL_M + shift).astype(np.int64).T
            cell = column * 2**32 + row
            order = np.argsort(cell, kind="stable")
            seat = rising[order]
            over = (np.diff(cell[order]) == 0) & (np.diff(xyz_m[seat, 2]) > STOREY_M)
            pairs.append(np.array([seat[:-1][over], seat[1:][over]]))
    lower, upper = np.concatenate(pairs, axis=1)
    return lower, upper


def _decks(xyz_m: Floats, lower: Ints, upper: Ints) -> Ints:
    # Slow to import, and the window starts without them.
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components
    from scipy.spatial import KDTree

    # Rounded, so that a heap of seats is one point and not millions of pairs.
    points, point = np.unique((xyz_m / _STEP_M * 8).round() / 8, axis=0, return_inverse=True)
    pairs = KDTree(points).query_pairs(1.0, output_type="ndarray")
    steps = coo_array((np.ones(len(pairs)), pairs.T), shape=(len(points), len(points)))
    deck = connected_components(steps, directed=False)[1][point.ravel()].astype(np.int64)
    # Side galleries can ramp down into the stalls. Such a deck is cut at a height.
    z_m = xyz_m[:, 2]
    while (joined := deck[lower] == deck[upper]).any():
        first = joined.argmax()
        cut_m = (z_m[lower[first]] + z_m[upper[first]]) / 2
        deck[(deck == deck[lower[first]]) & (z_m > cut_m)] = deck.max() + 1
    return deck


def _storeys(z_m: Floats, deck: Ints, lower: Ints, upper: Ints) -> dict[int, int]:
    """For each deck that is over or under another, how many lie beneath it."""
    height_m = np.bincount(deck, z_m) / np.bincount(deck).clip(1)
    pairs = np.unique(np.c_[deck[lower], deck[upper]], axis=0)
    storey = dict.fromkeys(pairs.ravel().tolist(), 0)
    for below, above in pairs[np.argsort(height_m[pairs[:, 1]])].tolist():
        storey[above] = max(storey[above], storey[below] + 1)
    return storey


def _with_other_decks(xyz_m: Floats, deck: Ints, storey: dict[int, int]) -> Ints:
    """The level of every seat."""
    from scipy.spatial import KDTree

    of_deck = np.zeros(deck.max() + 1, dtype=np.int64)
    of_deck[list(storey)] = list(storey.values())
    known = np.isin(deck, list(storey))
    points_m = xyz_m * (1, 1, _HEIGHT_WEIGHT)
    gap_m, nearest = KDTree(points_m[known]).query(points_m[~known])
    order = np.argsort(gap_m)
    others, closest = np.unique(deck[~known][order], return_index=True)
    of_deck[others] = of_deck[deck[known][nearest[order][closest]]]
    return of_deck[deck]


def _names(seats: Seats, masks: list[Bools]) -> list[str]:
    """The words with which all of a level's sections start, where those tell the levels apart."""
    names = []
    for mask in masks:
        words = zip(*(section.split() for section in set(seats.section[mask])), strict=False)
        names.append(" ".join(same[0] for same in takewhile(lambda w: len(set(w)) == 1, words)))
    usual = [f"Level {number + 1}" for number in range(len(masks))]
    usual = ["Lower level", "Upper level"] if len(masks) == 2 else usual
    names = [name or other for name, other in zip(names, usual, strict=True)]
    return names if len(set(names)) == len(names) else usual
