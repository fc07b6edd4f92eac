"""The strongest path to some seats at each of their turns, kept up as APs come and go.

Only the strongest is kept, so memory does not grow with the APs. When an AP leaves its place, the
seats that it served are traced again to the others. That state is kept too, so each later step of
the same drag traces the moving AP alone.
"""

from typing import NamedTuple

import numpy as np

from venueplanner.blockage.box_tree import Triple
from venueplanner.core.progress import Progress, Step
from venueplanner.core.values import Ints
from venueplanner.propagation.paths import DIRECT
from venueplanner.propagation.seat_figures import SeatFigures, seat_figures
from venueplanner.propagation.tracer import Tracer
from venueplanner.propagation.tracing.records import NO_AP, NO_PATH_DB, Strongest, Users
from venueplanner.radio.mcs import WEAKEST_LINK_DBM
from venueplanner.radio.panel import panel_axes
from venueplanner.venue.aims import Aim

Poses = tuple[tuple[Triple, Aim] | None, ...]  # of each AP; None for one that is left out


class State(NamedTuple):
    """The strongest paths of some APs. `strongest.ap` indexes `poses`.

    A turn that is both too weak for a link and under its seat's median bears on no figure. It may
    hold any value up to the lower of those two, which spares the search for its true one.
    """

    poses: Poses
    strongest: Strongest


class BestPaths:
    """`whole` changes only once an update is complete, so a cancelled one does no harm."""

    def __init__(self, tracer: Tracer, users: Users, boresight_dbm: float, whole: State) -> None:
        self._tracer, self._users, self._boresight_dbm = tracer, users, boresight_dbm
        self._no_link_db = np.float32(WEAKEST_LINK_DBM - boresight_dbm - 0.01)
        self.whole = self._resting = whole  # the second is without the APs that moved last
        self._figures: SeatFigures | None = None

    def part(self, seats: Ints) -> "BestPaths":
        (seat, cos, sin, fans), (aimed_db, ap) = self._users, self.whole.strongest
        users = Users(seat[seats], cos[seats], sin[seats], fans)
        whole = State(self.whole.poses, Strongest(aimed_db[seats], ap[seats]))
        return BestPaths(self._tracer, users, self._boresight_dbm, whole)

    def follow(self, poses: Poses, progress: Progress) -> None:
        if poses == self.whole.poses:
            return
        known = set(self.whole.poses)
        resting = tuple(pose if pose in known else None for pose in poses)
        if resting != self._resting.poses:
            strongest, bereft = self._without_the_rest(resting)
            self._add(strongest, bereft, resting, progress)
            self._resting = State(resting, strongest)
        aimed_db, ap = self._resting.strongest
        strongest = Strongest(aimed_db.copy(), ap.copy())
        moved = tuple(None if pose in known else pose for pose in poses)
        self._add(strongest, np.arange(len(ap)), moved, progress)
        self.whole, self._figures = State(poses, strongest), None

    def figures(self) -> SeatFigures:
        poses, (aimed_db, ap) = self.whole
        self._figures = self._figures or seat_figures(aimed_db, ap, len(poses), self._boresight_dbm)
        return self._figures

    def _without_the_rest(self, poses: Poses) -> tuple[Strongest, Ints]:
        """A copy of `whole` with only these APs, renumbered; and the seats that lost a path."""
        number: dict[object, int] = {pose: index for index, pose in enumerate(poses) if pose}
        numbers = np.array(
            [*(number.get(pose, NO_AP) for pose in self.whole.poses), NO_AP], np.int16
        )
        aimed_db, old_ap = self.whole.strongest
        ap = numbers[old_ap]
        lost = (ap == NO_AP) & (old_ap != NO_AP)
        bereft = np.asarray(lost.any(axis=1))
        lost |= bereft[:, None] & (aimed_db <= self._no_link_db)  # their medians may now fall
        ap[lost] = NO_AP
        return Strongest(np.where(lost, NO_PATH_DB, aimed_db), ap), np.flatnonzero(bereft)

    def _add(self, strongest: Strongest, users: Ints, poses: Poses, progress: Progress) -> None:
        """The likeliest to win go first, and rule out the rest: direct rays, then ceilings."""
        present = [(index, *pose) for index, pose in enumerate(poses) if pose]
        if not present:
            return
        numbers, aps_m, aims = map(np.array, zip(*present, strict=True))
        sources = self._tracer.sources(aps_m, panel_axes(*np.radians(aims).T), progress=progress)
        upward = self._tracer.world.faces.all["planes"][sources.mirror, 0, 2]
        direct, order = sources.mirror == DIRECT, np.argsort(upward, kind="stable")
        stages = [pairs for pairs in (np.flatnonzero(direct), order[~direct[order]]) if len(pairs)]
        for stage, pairs in enumerate(stages):
            if stage:
                self._fill_what_cannot_matter(strongest, users)

            def report(step: Step, stage: int = stage) -> None:
                progress(Step(step.stage, (stage + step.fraction) / len(stages)))

            some = sources._replace(
                ap=sources.ap[pairs], mirror=sources.mirror[pairs], number=numbers
            )
            self._tracer.strengthen(strongest, self._users, users, some, report)

    def _fill_what_cannot_matter(self, strongest: Strongest, users: Ints) -> None:
        aimed_db = strongest.aimed_db
        users = users[np.take((aimed_db < self._no_link_db).any(axis=1), users)]
        own_db = aimed_db[users]
        lower_median_db = np.sort(own_db, axis=1)[:, own_db.shape[1] // 2 - 1, None]
        aimed_db[users] = np.maximum(own_db, np.minimum(lower_median_db, self._no_link_db))
