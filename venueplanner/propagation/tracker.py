"""Signal maps that follow a venue through its edits."""

import math

import numpy as np

from venueplanner.blockage.box_tree import split_evenly
from venueplanner.blockage.orientation import even_turns_rad
from venueplanner.core.progress import Progress, silent
from venueplanner.core.settings import Settings
from venueplanner.core.values import Ints
from venueplanner.propagation.best_paths import BestPaths, Poses, State
from venueplanner.propagation.seat_figures import SeatFigures
from venueplanner.propagation.signal_map import SignalMap
from venueplanner.propagation.tracer import tracer_for, tracer_needs
from venueplanner.propagation.tracing.records import no_paths
from venueplanner.radio.panel import boresight_dbm
from venueplanner.venue.aims import aims_of
from venueplanner.venue.model import Venue

TURNS = 64  # equally likely orientations of each person
_MOST_COARSE_SEATS = 3000


def signal_map(
    venue: Venue, settings: Settings = Settings(), progress: Progress = silent
) -> SignalMap:
    """Each seat's signal, single-link rate, outage and serving AP, on traced paths."""
    return SignalTracker().update(venue, settings, progress)


class SignalTracker:
    """For one thread at a time. An update that is cancelled leaves it sound."""

    def __init__(self) -> None:
        self._made_for: object = None
        self._every: BestPaths
        self._sample: BestPaths | None = None  # of the picked seats, during a coarse drag
        self._picks: tuple[Ints, Ints] | None = None

    def update(
        self, venue: Venue, settings: Settings, progress: Progress = silent, *, coarse: bool = False
    ) -> SignalMap:
        """A `coarse` map of a large venue traces only a sample of the seats."""
        self._start_afresh_if_needed(venue, settings)
        poses, known = _poses(venue), self._every.whole
        if not coarse or len(venue.seats) <= _MOST_COARSE_SEATS or known.poses == poses:
            self._every.follow(poses, progress)
            self._sample = None
            return SignalMap(venue, settings, *self._every.figures())

        picked, stand_in = self._picks = self._picks or _sample_seats(venue)
        self._sample = self._sample or self._every.part(picked)
        self._sample.follow(poses, progress)
        rough, exact = self._sample.figures(), self._every.figures()
        # Where an edit has not touched a sample seat, its neighbours keep their exact figures.
        now, then = self._sample.whole.strongest, known.strongest
        changed = (now.aimed_db != then.aimed_db[picked]) | (now.ap != then.ap[picked])
        stale = changed.any(axis=1)[stand_in] | (len(known.poses) != len(poses))
        merged = [
            np.where(stale, new[stand_in], old) for new, old in zip(rough, exact, strict=True)
        ]
        return SignalMap(venue, settings, *SeatFigures(*merged), coarse=True)

    def _start_afresh_if_needed(self, venue: Venue, settings: Settings) -> None:
        turning = (venue.stage_m, settings.orientation, settings.orientation_spread_deg)
        needs = (tracer_needs(venue, settings), turning, boresight_dbm(settings))
        if needs != self._made_for:
            tracer = tracer_for(venue, settings)
            users = tracer.users(venue.seat_facings_rad(), even_turns_rad(settings, TURNS))
            no_aps = State((), no_paths(len(venue.seats), TURNS))
            self._every = BestPaths(tracer, users, boresight_dbm(settings), no_aps)
            self._sample = self._picks = None
            self._made_for = needs


def _poses(venue: Venue) -> Poses:
    """An AP that repeats an earlier one's place and aim is never the strongest."""
    poses = list(zip((ap.xyz_m for ap in venue.aps), aims_of(venue), strict=True))
    first = {pose: index for index, pose in reversed(list(enumerate(poses)))}
    return tuple(pose if first[pose] == index else None for index, pose in enumerate(poses))


def _sample_seats(venue: Venue) -> tuple[Ints, Ints]:
    """The middle seat of each small cluster, and the cluster of every seat."""
    xyz_m = venue.seats.xyz_m
    seat, real = split_evenly(xyz_m, math.ceil(2 * len(xyz_m) / _MOST_COARSE_SEATS))
    off_m = np.linalg.norm(xyz_m[seat] - xyz_m[seat].mean(axis=1, keepdims=True), axis=2)
    cluster = np.empty(len(xyz_m), np.int64)
    cluster[seat[real]] = np.nonzero(real)[0]
    return seat[np.arange(len(seat)), off_m.argmin(axis=1)], cluster
