"""Signal maps that follow a venue through its edits.

For each seat and turn only the strongest path is kept, so memory does not grow with the APs. When
an AP leaves its place, the seats that it served are traced again to the others. That state is
kept, so each later step of the same drag traces the moving AP alone.
"""

import math
from typing import NamedTuple

import numpy as np

from venueplanner.blockage.box_tree import Triple, split_evenly
from venueplanner.blockage.orientation import even_turns_rad
from venueplanner.core.progress import Progress, silent
from venueplanner.core.settings import Settings
from venueplanner.core.values import Ints
from venueplanner.propagation.seat_figures import SeatFigures, seat_figures
from venueplanner.propagation.signal_map import SignalMap
from venueplanner.propagation.trace import Strongest, Users
from venueplanner.propagation.tracer import NO_AP, NO_PATH_DB, Tracer, no_paths, tracer_for
from venueplanner.radio.panel import boresight_dbm, panel_axes
from venueplanner.venue.aims import Aim, aims_of
from venueplanner.venue.model import Venue

TURNS = 64  # equally likely orientations of each person
_MOST_COARSE_SEATS = 3000

Poses = tuple[tuple[Triple, Aim] | None, ...]  # of each AP; None for one that is left out


class _State(NamedTuple):
    """The strongest paths of some APs. `strongest.ap` indexes `poses`."""

    poses: Poses
    strongest: Strongest


def signal_map(
    venue: Venue, settings: Settings = Settings(), progress: Progress = silent
) -> SignalMap:
    """Each seat's signal, single-link rate, outage and serving AP, on traced paths."""
    return SignalTracker().update(venue, settings, progress)


class SignalTracker:
    """For one thread at a time. An update that is cancelled leaves it sound."""

    def __init__(self) -> None:
        self._made_for: object = None

    def update(
        self, venue: Venue, settings: Settings, progress: Progress = silent, *, coarse: bool = False
    ) -> SignalMap:
        """A `coarse` map of a large venue traces only a sample of the seats."""
        self._start_afresh_if_needed(venue, settings)
        poses, signal_dbm = _poses(venue), boresight_dbm(settings)
        known = self._every.whole
        if not coarse or len(venue.seats) <= _MOST_COARSE_SEATS or known.poses == poses:
            self._every.follow(poses, progress)
            self._sample = None
            return SignalMap(venue, settings, *self._every.figures(signal_dbm))

        picked, stand_in = self._picks = self._picks or _sample_seats(venue)
        self._sample = self._sample or self._every.part(picked)
        self._sample.follow(poses, progress)
        rough, exact = self._sample.figures(signal_dbm), self._every.figures(signal_dbm)
        # Where an edit has not touched a sample seat, its neighbours keep their exact figures.
        now, then = self._sample.whole.strongest, known.strongest
        changed = (now.aimed_db != then.aimed_db[picked]) | (now.ap != then.ap[picked])
        stale = changed.any(axis=1)[stand_in] | (len(known.poses) != len(poses))
        merged = [
            np.where(stale, new[stand_in], old) for new, old in zip(rough, exact, strict=True)
        ]
        return SignalMap(venue, settings, *SeatFigures(*merged), coarse=True)

    def _start_afresh_if_needed(self, venue: Venue, settings: Settings) -> None:
        tracer = tracer_for(venue, settings)
        needs = (tracer, venue.stage_m, settings.orientation, settings.orientation_spread_deg)
        if needs != self._made_for:
            users = tracer.users(venue.seat_facings_rad(), even_turns_rad(settings, TURNS))
            self._every = _Follower(tracer, users, _State((), no_paths(len(venue.seats), TURNS)))
            self._sample: _Follower | None = None
            self._picks: tuple[Ints, Ints] | None = None
            self._made_for = needs


class _Follower:
    """The strongest paths of some seats: from all APs, and from those that did not last move."""

    def __init__(self, tracer: Tracer, users: Users, whole: _State) -> None:
        self._tracer, self._users = tracer, users
        self.whole = self._resting = whole
        self._figures: tuple[_State, float, SeatFigures] | None = None

    def part(self, seats: Ints) -> "_Follower":
        (seat, cos, sin, fans), (aimed_db, ap) = self._users, self.whole.strongest
        whole = _State(self.whole.poses, Strongest(aimed_db[seats], ap[seats]))
        return _Follower(self._tracer, Users(seat[seats], cos[seats], sin[seats], fans), whole)

    def follow(self, poses: Poses, progress: Progress) -> None:
        if poses == self.whole.poses:
            return
        known = set(self.whole.poses)
        resting = tuple(pose if pose in known else None for pose in poses)
        if resting != self._resting.poses:
            strongest, bereft = _renumbered(self.whole, resting)
            self._strengthen(strongest, bereft, resting, progress)
            self._resting = _State(resting, strongest)
        aimed_db, ap = self._resting.strongest
        strongest = Strongest(aimed_db.copy(), ap.copy())
        moved = tuple(None if pose in known else pose for pose in poses)
        self._strengthen(strongest, np.arange(len(ap)), moved, progress)
        self.whole = _State(poses, strongest)

    def figures(self, signal_dbm: float) -> SeatFigures:
        known = self._figures
        if known is None or known[0] is not self.whole or known[1] != signal_dbm:
            figures = seat_figures(*self.whole.strongest, len(self.whole.poses), signal_dbm)
            known = self._figures = self.whole, signal_dbm, figures
        return known[2]

    def _strengthen(
        self, strongest: Strongest, users: Ints, poses: Poses, progress: Progress
    ) -> None:
        if present := [(index, *pose) for index, pose in enumerate(poses) if pose]:
            numbers, aps_m, aims = map(np.array, zip(*present, strict=True))
            axes = panel_axes(*np.radians(aims).T)
            self._tracer.strengthen(strongest, self._users, users, numbers, aps_m, axes, progress)


def _poses(venue: Venue) -> Poses:
    """An AP that repeats an earlier one's place and aim is never the strongest."""
    poses = list(zip((ap.xyz_m for ap in venue.aps), aims_of(venue), strict=True))
    first = {pose: index for index, pose in reversed(list(enumerate(poses)))}
    return tuple(pose if first[pose] == index else None for index, pose in enumerate(poses))


def _renumbered(state: _State, poses: Poses) -> tuple[Strongest, Ints]:
    """A copy whose APs index `poses`, without the others' paths; and the seats that lost one."""
    number: dict[object, int] = {pose: index for index, pose in enumerate(poses) if pose}
    numbers = np.array([*(number.get(pose, NO_AP) for pose in state.poses), NO_AP], np.int16)
    aimed_db, old_ap = state.strongest
    ap = numbers[old_ap]
    lost = (ap == NO_AP) & (old_ap != NO_AP)
    return Strongest(np.where(lost, NO_PATH_DB, aimed_db), ap), np.flatnonzero(lost.any(axis=1))


def _sample_seats(venue: Venue) -> tuple[Ints, Ints]:
    """The middle seat of each small cluster, and the cluster of every seat."""
    xyz_m = venue.seats.xyz_m
    seat, real = split_evenly(xyz_m, math.ceil(2 * len(xyz_m) / _MOST_COARSE_SEATS))
    off_m = np.linalg.norm(xyz_m[seat] - xyz_m[seat].mean(axis=1, keepdims=True), axis=2)
    cluster = np.empty(len(xyz_m), np.int64)
    cluster[seat[real]] = np.nonzero(real)[0]
    return seat[np.arange(len(seat)), off_m.argmin(axis=1)], cluster
