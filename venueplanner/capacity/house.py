"""Snapshots of a full house, worked out from traced paths."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from venueplanner.capacity.audience import Draw
from venueplanner.capacity.beams import pattern_of
from venueplanner.capacity.links import (
    Beams,
    Links,
    Listeners,
    Radios,
    add_leaks,
    join,
    keep_strongest,
)
from venueplanner.capacity.result import NO_AP, Users
from venueplanner.capacity.throughput import rate_mbps, reasons, throughput_mbps
from venueplanner.core.settings import Settings
from venueplanner.core.values import Floats, Ints
from venueplanner.propagation.aiming import ap_axes
from venueplanner.propagation.paths import Paths
from venueplanner.propagation.tracer import Tracer
from venueplanner.radio.mcs import WEAKEST_LINK_DBM
from venueplanner.radio.panel import boresight_dbm, device_of, panel_of
from venueplanner.venue.model import Venue

Tick = Callable[[], None]  # lets the caller show progress, or cancel

_LINKS_AT_ONCE = 100_000  # bounds the memory of their paths, and the time between ticks


class Association(NamedTuple):
    """Who joined which AP. Users are those of a Draw, flattened."""

    draw: Draw
    ap: Ints  # or NO_AP
    best_dbm: Floats  # from the strongest AP, whether or not it had room
    signal_dbm: Floats  # from the AP joined; NaN with none
    clients: Ints  # (snapshots, APs)
    beams: Beams


def radios_of(settings: Settings) -> Radios:
    panel = panel_of(settings)
    return Radios(panel, pattern_of(panel), device_of(settings), boresight_dbm(settings))


def unheard_dbm(settings: Settings) -> float:
    """The signal, with both ends steered along it, under which a path is no interference.

    Such a path is 20 dB under the noise at worst. Off the beams of both arrays, as it mostly is,
    it is 50 dB under.
    """
    elements = settings.panel_columns * settings.panel_rows * settings.device_antennas
    return settings.channel_noise_dbm - max(20, 50 - 10 * math.log10(elements))


class House:
    """A venue's APs, where they hang and as they are aimed."""

    def __init__(self, venue: Venue, settings: Settings, tracer: Tracer, tick: Tick) -> None:
        self.venue, self.settings = venue, settings
        self._tracer, self._tick, self._radios = tracer, tick, radios_of(settings)
        self._aps_m, self._axes = venue.ap_positions_m(), ap_axes(venue).astype(np.float32)

    def serve(self, draw: Draw, channels: Ints) -> Users:
        """What each user gets with the APs on these channels."""
        settings, joined = self.settings, self.associate(draw)
        heard_mw = np.full(draw.seat.size, 10 ** (settings.channel_noise_dbm / 10))
        for channel in np.unique(channels):
            if len(aps := np.flatnonzero(channels == channel)) > 1:
                for users, leak_mw in self.leaks_mw(joined, aps, unheard_dbm(settings)):
                    heard_mw[users] += leak_mw.sum(axis=1)
        sinr_db = joined.signal_dbm - 10 * np.log10(heard_mw)
        phy_mbps = rate_mbps(sinr_db)
        ap = joined.ap.reshape(draw.seat.shape)
        sharers = np.take_along_axis(joined.clients, ap.clip(0), axis=1).ravel()
        mbps = throughput_mbps(phy_mbps, sharers, settings)
        reason = reasons(joined.best_dbm, joined.signal_dbm, sharers, settings)
        return Users(
            draw.seat,
            draw.orientation_rad,
            ap,
            signal_dbm=joined.signal_dbm.reshape(ap.shape),
            sinr_db=sinr_db.reshape(ap.shape),
            phy_mbps=phy_mbps.reshape(ap.shape),
            mbps=mbps.reshape(ap.shape),
            satisfied=mbps.reshape(ap.shape) >= settings.demand_mbps,
            reason=reason.reshape(ap.shape),
        )

    def associate(self, draw: Draw) -> Association:
        """In falling order of their best signal, users join the strongest AP that has room."""
        (snapshots, users), aps = draw.seat.shape, len(self._aps_m)
        everyone = np.arange(snapshots * users)
        links = Links(
            np.full((len(everyone), aps), -np.inf, np.float32),
            np.zeros((len(everyone), aps, 2), np.float32),
        )
        for rows, paths in self._traced(draw, everyone, np.arange(aps), WEAKEST_LINK_DBM):
            keep_strongest(self._radios, self._axes, paths, rows, links)
        best_dbm = links.signal_dbm.max(axis=1).astype(float)
        queue = np.argsort(-best_dbm.reshape(snapshots, users), axis=1, kind="stable")
        queue += everyone[::users, None]
        clients, ap = np.zeros((snapshots, aps), np.int64), np.full(len(everyone), NO_AP)
        join(links.signal_dbm, queue, self.settings.max_clients, clients, ap)

        served = np.flatnonzero(ap != NO_AP)
        by_ap = served[np.lexsort((ap[served], served // users))]
        stop = clients.cumsum().reshape(clients.shape)
        beams = Beams(stop - clients, stop, links.beam[by_ap, ap[by_ap]])
        signal_dbm = np.where(ap == NO_AP, np.nan, links.signal_dbm[everyone, ap].astype(float))
        return Association(draw, ap, best_dbm, signal_dbm, clients, beams)

    def leaks_mw(
        self, joined: Association, aps: Ints, weakest_dbm: float
    ) -> Iterator[tuple[Ints, Floats]]:
        """Were these APs on one channel: their clients, and what each hears of each of the APs.

        It comes in parts, each a list of users with an array shaped (users, aps). `aps` is sorted.
        A path counts if it would bring `weakest_dbm` with both ends steered along it.
        """
        start, stop, direction = joined.beams
        beams = Beams(start.take(aps, axis=1), stop.take(aps, axis=1), direction)
        clients = np.flatnonzero(np.isin(joined.ap, aps))
        weakest_dbm = min(
            weakest_dbm, WEAKEST_LINK_DBM
        )  # each user's own path is needed for its aim
        for users, paths in self._traced(joined.draw, clients, aps, weakest_dbm):
            snapshot = users // joined.draw.seat.shape[1]
            listeners = Listeners(snapshot, np.searchsorted(aps, joined.ap[users]))
            leak_mw = np.zeros((len(users), len(aps)))
            add_leaks(self._radios, self._axes[aps], paths, listeners, beams, leak_mw)
            yield users, leak_mw

    def _traced(
        self, draw: Draw, users: Ints, aps: Ints, weakest_dbm: float
    ) -> Iterator[tuple[Ints, Paths]]:
        """These users in parts, with those paths from these APs that could bring `weakest_dbm`."""
        seat, orientation_rad = draw.seat.ravel(), draw.orientation_rad.ravel()
        users = users[np.argsort(seat[users], kind="stable")]  # neighbours are traced faster
        at_once = _LINKS_AT_ONCE // len(aps)
        for first in range(0, len(users), at_once):
            self._tick()
            some = users[first : first + at_once]
            yield some, self._tracer.paths(
                seat[some], orientation_rad[some], self._aps_m[aps],
                weakest_db=weakest_dbm - self._radios.boresight_dbm,
                axes=self._axes[aps].astype(float), progress=lambda step: self._tick(),
            )  # fmt: skip
