"""Blockage sets of one crowd, for an AP at any position."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np

from venueplanner.blockage.arcs import Arcs, no_arcs, whole_circles
from venueplanner.blockage.box_tree import Triple
from venueplanner.blockage.crowd import arrange
from venueplanner.blockage.person import person_of
from venueplanner.blockage.sweep import Job, scratch_for, sweep
from venueplanner.core.cores import CORES
from venueplanner.core.settings import Settings
from venueplanner.core.values import Ints
from venueplanner.venue.model import Venue

_SEATS_WORTH_A_THREAD = 4000


class Caster:
    """Arranges the crowd once. It holds no other state, so threads may share it."""

    def __init__(self, venue: Venue, settings: Settings) -> None:
        self.crowd = arrange(venue)
        self.person = person_of(settings)
        self._count = len(venue.seats)

    def arcs(
        self, ap_m: Triple, seats: Ints | None = None, *, explain: bool = False, cores: int = CORES
    ) -> Arcs:
        """The clear arcs of `seats`, or of all. To `explain` adds the blocked arcs, with causes.

        An empty seat gets the arcs of someone who sat down in it.
        """
        if self.person is None or self._count == 0:
            return whole_circles(self._count)
        crowd, person = self.crowd, self.person
        wanted = np.full(self._count, seats is None)
        leaves = np.arange(len(crowd.seat))
        if seats is not None:
            wanted[seats] = True
            leaves = np.flatnonzero(wanted[crowd.seat].any(axis=1))
        count = self._count if seats is None else len(seats)
        parts = max(1, min(cores, count // _SEATS_WORTH_A_THREAD))
        ap_m = (float(ap_m[0]), float(ap_m[1]), float(ap_m[2]))
        spans = no_arcs(self._count).spans
        room = (6 if explain else 2) * count // parts + 64

        def fill(part: int) -> tuple[int, bool]:
            job = Job(ap_m, person, leaves[part::parts].copy(), wanted, part * room)
            own = Arcs(spans, rows[: (part + 1) * room])
            return sweep(crowd, job, scratch_for(crowd, explain=explain), own)

        while True:
            rows = np.empty((parts * room, 3))
            with ThreadPoolExecutor(parts) as pool:
                others = pool.map(fill, range(1, parts))
                ends, fitted = zip(fill(0), *others, strict=True)
            if all(fitted):
                return Arcs(spans, rows[: ends[-1]])
            room *= 4
