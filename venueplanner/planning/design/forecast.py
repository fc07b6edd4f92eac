"""A quick estimate of the satisfied share, kept up to date as APs are hung and taken down."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from venueplanner.blockage.orientation import turn_cdf
from venueplanner.capacity.audience import active_count
from venueplanner.capacity.house import radios_of
from venueplanner.core.settings import Settings
from venueplanner.core.values import Bools, Floats, Ints
from venueplanner.planning.design.scoring import (
    Field,
    Footprint,
    Scale,
    Scratch,
    Standing,
    settle,
    shine,
    worth_with,
)
from venueplanner.planning.design.worth import LEVELS, LOWEST_SINR_DB, worth_table
from venueplanner.propagation.paths import Paths
from venueplanner.propagation.tracer import Tracer
from venueplanner.radio.mcs import WEAKEST_LINK_DBM
from venueplanner.radio.panel import panel_axes
from venueplanner.venue.aims import Aim
from venueplanner.venue.model import Venue

_GOLDEN = (math.sqrt(5) - 1) / 2
_CELLS_IN_REACH = 10  # an AP is worked out for this many times its own share of the samples
_UNDER_NOISE_DB = 3.0  # a path that is weaker, with both ends steered along it, is left out


class Sample(NamedTuple):
    """Users who stand for the audience: spread evenly over the seats and the ways they turn."""

    seat: Ints
    orientation_rad: Floats


class View(NamedTuple):
    """The paths from one position to some of the samples."""

    at_m: Floats
    sample: Ints
    paths: Paths


def even_sample(venue: Venue, settings: Settings, size: int, rng: np.random.Generator) -> Sample:
    occupied, order = np.flatnonzero(venue.seats.occupied), np.arange(size)
    seat = occupied[((order + rng.random()) * len(occupied) / size).astype(int)]
    cdf, quantile = turn_cdf(settings), (order * _GOLDEN + rng.random()) % 1
    turn_rad = np.interp(quantile, cdf, np.linspace(-math.pi, math.pi, len(cdf)))
    return Sample(seat, (venue.seat_facings_rad()[seat] + turn_rad) % math.tau)


class Forecast:
    """Has a slot for each of `aps` APs, all empty at first. Threads may share `view` and `worths`.

    Each sample joins its strongest AP, and `worth_table` stands in for the sharing of a snapshot.
    Without `reflections` it follows direct rays alone, which in a room is many times quicker.
    """

    def __init__(
        self, venue: Venue, settings: Settings, tracer: Tracer, sample: Sample, aps: int,
        reflections: bool,
    ) -> None:  # fmt: skip
        size, users = len(sample.seat), active_count(venue, settings)
        self.sample, self._tracer, self._radios = sample, tracer, radios_of(settings)
        held_m = venue.seats.xyz_m[sample.seat] + (0, 0, settings.device_height_m)
        self.devices_m = np.asfortranarray(held_m)  # for speed in `in_reach`
        self._reflections = reflections
        self._reach = min(size, _CELLS_IN_REACH * size // aps)
        self._worth = worth_table(settings, users, aps, size)
        weakest_dbm = min(settings.channel_noise_dbm - _UNDER_NOISE_DB, WEAKEST_LINK_DBM)
        self._weakest_db = weakest_dbm - self._radios.boresight_dbm
        noise_mw, link_mw = 10 ** (settings.channel_noise_dbm / 10), 10 ** (WEAKEST_LINK_DBM / 10)
        self._scale = Scale(noise_mw, link_mw, LOWEST_SINR_DB, users / size, settings.max_clients)
        self._field = Field(
            signal_mw=np.zeros((size, aps), np.float32),
            leak_mw=np.zeros((size, aps), np.float32),
            arrival=np.zeros((size, aps, 3), np.float32),
            channel=np.zeros(aps, np.int64),
        )
        self.standing = Standing(
            ap=np.zeros(size, np.int64),
            served=np.zeros(size, np.int64),
            signal_mw=np.full(size, link_mw, np.float32),
            heard_mw=np.full(size, noise_mw, np.float32),
            aim=np.zeros((size, 3), np.float32),
            joined=np.zeros(aps, np.int64),
            levels=np.zeros((aps, LEVELS)),
        )
        self._reached = [np.empty(0, np.int64)] * aps

    @property
    def worth(self) -> float:
        """A little over the satisfied share."""
        standing = self.standing
        return float((standing.levels * self._worth[standing.joined]).sum() / len(standing.ap))

    def sample_worths(self) -> Floats:
        standing = self.standing
        sinr_db = 10 * np.log10(standing.signal_mw / standing.heard_mw)
        level = (sinr_db - LOWEST_SINR_DB).round().clip(0, LEVELS - 1).astype(int)
        return self._worth[standing.joined[standing.ap], level] * standing.served

    def in_reach(self, at_m: Floats) -> Ints:
        """The samples that an AP here matters most to: those near it, or poorly served."""
        if self._reach == len(self.devices_m):
            return np.arange(self._reach)
        rays_m = self.devices_m.T - at_m[:, None]
        remoteness = (rays_m * rays_m).sum(axis=0) * self.standing.signal_mw
        return np.sort(np.argpartition(remoteness, self._reach)[: self._reach])

    def view(self, at_m: Floats, samples: Ints) -> View:
        seat, orientation_rad = self.sample.seat[samples], self.sample.orientation_rad[samples]
        paths = self._tracer.paths(
            seat, orientation_rad, at_m[None], weakest_db=self._weakest_db,
            reflections=self._reflections, cores=1,
        )  # fmt: skip
        return View(at_m, samples, paths)

    def worths(self, ap: int, view: View, aims: Sequence[Aim], channels: Sequence[int]) -> Floats:
        """Shaped (aims, channels): the worth if the empty slot `ap` were filled so."""
        footprint, scratch = self._blanks(view)
        worths = np.empty((len(aims), len(channels)))
        fixed = (self._radios.device, self._scale, self._worth, self._field, self.standing)
        for row, axes in enumerate(_axes(aims)):
            shine(self._radios, self._scale, axes, view.paths, self.standing, footprint, scratch)
            worths[row] = [worth_with(*fixed, footprint, ap, each, scratch) for each in channels]
        return worths

    def hang(self, ap: int, view: View, aim: Aim, channel: int) -> None:
        footprint, scratch = self._blanks(view)
        axes, field = _axes([aim])[0], self._field
        shine(self._radios, self._scale, axes, view.paths, self.standing, footprint, scratch)
        heard = footprint.signal_mw > 0
        at = view.sample[heard], ap
        field.signal_mw[at] = footprint.signal_mw[heard]
        field.leak_mw[at] = footprint.leak_mw[heard]
        field.arrival[at] = footprint.arrival[heard]
        field.channel[ap], self._reached[ap] = channel, at[0]
        self._settle(ap, footprint.signal_mw[heard] > self.standing.signal_mw[at[0]])

    def take_down(self, ap: int) -> None:
        reached, field = self._reached[ap], self._field
        field.signal_mw[reached, ap] = field.leak_mw[reached, ap] = 0
        self._settle(ap, self.standing.ap[reached] == ap)

    def _settle(self, ap: int, changes_ap: Bools) -> None:
        """Of the samples that an AP reaches, it affects its own and those on its channel."""
        reached, channel = self._reached[ap], self._field.channel
        affected = changes_ap | (channel[self.standing.ap[reached]] == channel[ap])
        settle(self._radios.device, self._scale, self._field, reached[affected], self.standing)

    def _blanks(self, view: View) -> tuple[Footprint, Scratch]:
        size, paths = len(view.sample), len(view.paths.gain_db)
        signal_mw, leak_mw = np.empty((2, size), np.float32)
        scratch = Scratch(
            np.empty((paths, 3), np.float32), np.empty((size, 2), np.float32),
            np.empty_like(self.standing.joined), np.empty_like(self.standing.levels),
        )  # fmt: skip
        return Footprint(view.sample, signal_mw, leak_mw, np.empty((size, 3), np.float32)), scratch


def _axes(aims: Sequence[Aim]) -> np.ndarray:
    return panel_axes(*np.radians(aims).T).astype(np.float32)
