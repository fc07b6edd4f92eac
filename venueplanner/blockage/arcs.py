"""Sets of orientations, one for each seat, held as exact arcs."""

import math
from typing import NamedTuple

import numpy as np

from venueplanner.blockage.causes import CLEAR
from venueplanner.core.compiled import in_place, part
from venueplanner.core.values import Bools, Floats, Ints


class Arcs(NamedTuple):
    """Seat i owns `rows[spans[i, 0]:spans[i, 1]]`, which are sorted, disjoint and in [0, 2π]."""

    spans: Ints
    rows: Floats  # (from_rad, to_rad, cause)

    def of(self, seat: int) -> Floats:
        return self.rows[self.spans[seat, 0] : self.spans[seat, 1]]


def no_arcs(seats: int) -> Arcs:
    return Arcs(np.zeros((seats, 2), dtype=np.int64), np.empty((0, 3)))


def whole_circles(seats: int) -> Arcs:
    spans = np.arange(seats)[:, None] + np.array([0, 1])
    return Arcs(spans, np.tile([0.0, math.tau, CLEAR], (seats, 1)))


def union(a: Arcs, b: Arcs) -> Arcs:
    """Of two sets of clear arcs."""
    both = Arcs(np.empty_like(a.spans), np.empty((len(a.rows) + len(b.rows), 3)))
    return Arcs(both.spans, both.rows[: _merge(a, b, both)])


def contains(arcs: Arcs, seats: Ints, orientation_rad: Floats) -> Bools:
    found = np.zeros(len(seats), dtype=bool)
    _look_up(arcs, np.array(seats, dtype=np.int64), np.mod(orientation_rad, math.tau), found)
    return found


def probability(arcs: Arcs, facing_rad: Floats, cdf: Floats) -> Floats:
    """The chance that each seat's orientation is in its arcs, given `orientation.turn_cdf`."""
    chance = np.empty(len(arcs.spans))
    _integrate(arcs, facing_rad, cdf, chance)
    return chance


@in_place
def _merge(a: Arcs, b: Arcs, both: Arcs) -> int:
    rows, used = both.rows, 0
    for seat in range(len(a.spans)):
        i, i_end, j, j_end = a.spans[seat, 0], a.spans[seat, 1], b.spans[seat, 0], b.spans[seat, 1]
        first = both.spans[seat, 0] = used
        while i < i_end or j < j_end:
            if j == j_end or (i < i_end and a.rows[i, 0] < b.rows[j, 0]):
                start_rad, end_rad = a.rows[i, 0], a.rows[i, 1]
                i += 1
            else:
                start_rad, end_rad = b.rows[j, 0], b.rows[j, 1]
                j += 1
            if used > first and start_rad <= rows[used - 1, 1]:
                rows[used - 1, 1] = max(rows[used - 1, 1], end_rad)
            else:
                rows[used, 0], rows[used, 1], rows[used, 2] = start_rad, end_rad, CLEAR
                used += 1
        both.spans[seat, 1] = used
    return used


@in_place
def _look_up(arcs: Arcs, seats: Ints, orientation_rad: Floats, found: Bools) -> None:
    for i, seat in enumerate(seats):
        for row in range(arcs.spans[seat, 0], arcs.spans[seat, 1]):
            found[i] |= arcs.rows[row, 0] <= orientation_rad[i] <= arcs.rows[row, 1]


@in_place
def _integrate(arcs: Arcs, facing_rad: Floats, cdf: Floats, chance: Floats) -> None:
    for seat in range(len(chance)):
        total = 0.0
        for row in range(arcs.spans[seat, 0], arcs.spans[seat, 1]):
            total += cumulative(cdf, arcs.rows[row, 1] - facing_rad[seat])
            total -= cumulative(cdf, arcs.rows[row, 0] - facing_rad[seat])
        chance[seat] = min(max(total, 0.0), 1.0)


@part
def cumulative(cdf: Floats, turn_rad: float) -> float:
    """The tabulated distribution function, rising by 1 with each whole turn."""
    turns = turn_rad * (1 / math.tau) + 0.5
    whole = math.floor(turns)
    at = (turns - whole) * (len(cdf) - 1)
    below = min(int(at), len(cdf) - 2)
    return whole + cdf[below] + (at - below) * (cdf[below + 1] - cdf[below])
