"""Who is active in each snapshot of a full house, and how they are turned."""

import math
from collections.abc import Iterator
from enum import IntEnum
from itertools import islice
from typing import NamedTuple

import numpy as np

from venueplanner.blockage.orientation import draw_orientations
from venueplanner.core.errors import InputError
from venueplanner.core.settings import Settings
from venueplanner.core.values import Floats, Ints
from venueplanner.venue.model import Venue


class Stream(IntEnum):
    """Each use of chance has its own, so that no search sees the snapshots that judge it."""

    VERDICT = 100  # clear of the allocator's streams
    CHANNEL_PLAN = 101
    DESIGN_SEARCH = 102
    DESIGN_CHOICE = 103

    def generator(self, seed: int) -> np.random.Generator:
        return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(int(self),)))


class Draw(NamedTuple):
    """Shaped (snapshots, users), with each snapshot's users in the order of their seats."""

    seat: Ints
    orientation_rad: Floats


def active_count(venue: Venue, settings: Settings) -> int:
    """The number of users in each snapshot: the nearest whole number, and at least one."""
    occupied = int(venue.seats.occupied.sum())
    if not occupied:
        raise InputError("The venue has no occupied seat, so there is nobody to serve.")
    if not settings.active_share:
        raise InputError("The active share is 0, so there is nobody to serve. Raise it.")
    return max(1, round(settings.active_share * occupied))


class Audience:
    """Deals out snapshots as a dealer does cards: every seat is active once before a new shuffle.

    Each snapshot alone is a plain random draw. Together they leave no seat without a figure.
    """

    def __init__(self, venue: Venue, settings: Settings, rng: np.random.Generator) -> None:
        self.users = active_count(venue, settings)
        self._occupied = np.flatnonzero(venue.seats.occupied)
        self.snapshots_per_deal = math.ceil(len(self._occupied) / self.users)
        self._snapshots = self._dealt(venue.seat_facings_rad(), settings, rng)

    def draw(self, snapshots: int) -> Draw:
        seat, orientation_rad = zip(*islice(self._snapshots, snapshots), strict=True)
        return Draw(np.array(seat), np.array(orientation_rad))

    def _dealt(
        self, facing_rad: Floats, settings: Settings, rng: np.random.Generator
    ) -> Iterator[tuple[Ints, Floats]]:
        shape = (self.snapshots_per_deal, self.users)
        while True:
            seat = np.resize(rng.permutation(self._occupied), shape)  # the last hand wraps round
            turned_rad = draw_orientations(facing_rad[seat.ravel()], settings, rng).reshape(shape)
            order = seat.argsort(axis=1)
            yield from zip(
                *(np.take_along_axis(each, order, 1) for each in (seat, turned_rad)), strict=True
            )
