"""Coverage as bits, so that thousands of positions can be compared at once.

Each bit stands for one of a seat's equally likely orientations, and is set where the AP is clear.
"""

import math
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from numpy.typing import NDArray

from venueplanner.blockage.arcs import Arcs, cumulative
from venueplanner.blockage.caster import Caster
from venueplanner.blockage.orientation import turn_cdf
from venueplanner.core.compiled import in_place
from venueplanner.core.cores import CORES
from venueplanner.core.progress import Progress, Step
from venueplanner.core.settings import Settings
from venueplanner.core.values import Floats, Ints
from venueplanner.venue.model import Venue

Masks = NDArray[np.uint64]  # (..., seats)

BITS = 64
_BATCH = 16


class Masker:
    """Makes masks for `seats`, an even sample of at most `most_seats`."""

    def __init__(self, venue: Venue, settings: Settings, most_seats: int) -> None:
        self.caster = Caster(venue, settings)
        self._facing_rad, self._cdf = venue.seat_facings_rad(), turn_cdf(settings)
        # The tree's order is spatial, so even steps through it sample every part of the venue.
        ordered = self.caster.crowd.seat[self.caster.crowd.seat >= 0]
        count = min(most_seats, len(ordered))
        self.seats = ordered[np.linspace(0, len(ordered) - 1, count).round().astype(int)]

    def at(self, point_m: Floats | tuple[float, ...]) -> Masks:
        x_m, y_m, z_m = point_m
        masks = np.zeros(len(self.seats), dtype=np.uint64)
        arcs = self.caster.arcs((x_m, y_m, z_m), self.seats, cores=1)
        _set_bits(arcs, self.seats, self._facing_rad, self._cdf, masks)
        return masks

    def at_each(self, points_m: Floats, progress: Progress) -> Masks:
        masks = np.empty((len(points_m), len(self.seats)), dtype=np.uint64)
        with ThreadPoolExecutor(CORES if len(self.seats) > 1000 else 1) as pool:
            for first in range(0, len(points_m), _BATCH):
                progress(Step("Trying positions", first / len(points_m)))
                masks[first : first + _BATCH] = list(
                    pool.map(self.at, points_m[first : first + _BATCH])
                )
        return masks


def scores(masks: Masks, covered: Masks, worth: Floats) -> Floats:
    """The mean worth of the seats with each row of `masks` added. `worth` is by number of bits."""
    result = np.empty(len(masks))
    _score(masks, covered, worth, result)
    return result


@in_place
def _set_bits(arcs: Arcs, seats: Ints, facing_rad: Floats, cdf: Floats, masks: Masks) -> None:
    """Set `masks[i]` from the clear arcs of `seats[i]`.

    With F the distribution function of the turn, an arc from a to b sets the bits from
    BITS·F(a − facing) up to BITS·F(b − facing).
    """
    for i, seat in enumerate(seats):
        phase = i * 0.6180339887 % 1  # differs by seat, so that rounding cancels in the mean
        for row in range(arcs.spans[seat, 0], arcs.spans[seat, 1]):
            start = cumulative(cdf, arcs.rows[row, 0] - facing_rad[seat])
            end = cumulative(cdf, arcs.rows[row, 1] - facing_rad[seat])
            for bit in range(math.floor(BITS * start + phase), math.floor(BITS * end + phase)):
                masks[i] |= np.uint64(1) << np.uint64(bit % BITS)


@in_place
def _score(masks: Masks, covered: Masks, worth: Floats, result: Floats) -> None:
    """result[row] = the mean over seats of worth[popcount(masks[row, seat] | covered[seat])]."""
    pairs, nibbles, octets, ones = (
        np.uint64(0x5555555555555555), np.uint64(0x3333333333333333),
        np.uint64(0x0F0F0F0F0F0F0F0F), np.uint64(0x0101010101010101),
    )  # fmt: skip
    for row in range(len(masks)):
        total = 0.0
        for seat in range(len(covered)):
            bits = masks[row, seat] | covered[seat]  # LLVM turns the next lines into one popcount
            bits -= (bits >> np.uint64(1)) & pairs
            bits = (bits & nibbles) + ((bits >> np.uint64(2)) & nibbles)
            total += worth[(((bits + (bits >> np.uint64(4))) & octets) * ones) >> np.uint64(56)]
        result[row] = total / len(covered)
