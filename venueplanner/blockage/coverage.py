"""The chance of a line of sight, for every seat and AP."""

from dataclasses import dataclass
from functools import cached_property, reduce

import numpy as np

from venueplanner.blockage.arcs import Arcs, contains, no_arcs, probability, union
from venueplanner.blockage.box_tree import Triple
from venueplanner.blockage.caster import Caster
from venueplanner.blockage.orientation import turn_cdf
from venueplanner.blockage.person import person_of
from venueplanner.core.progress import Progress, Step, silent
from venueplanner.core.settings import Settings
from venueplanner.core.values import Bools, Floats, Ints
from venueplanner.venue.model import Venue


@dataclass(frozen=True, eq=False)
class Coverage:
    """Line of sight in `venue`. An empty seat has the figures of someone who sat down in it."""

    venue: Venue
    settings: Settings
    caster: Caster
    facing_rad: Floats
    clear: tuple[Arcs, ...]  # for each AP
    p_by_ap: tuple[Floats, ...]
    clear_any: Arcs
    p_any: Floats  # of the union of the clear arcs, since all APs share one orientation

    @cached_property
    def p_los(self) -> Floats:
        """Shaped (seats, APs)."""
        return np.array(self.p_by_ap).reshape(len(self.clear), len(self.p_any)).T

    @property
    def mean_p_any(self) -> float:
        """Over all seats; 0 when there are none."""
        return float(self.p_any.mean()) if len(self.p_any) else 0.0

    def best_ap(self, seat: int) -> int:
        return int(np.argmax([p_los[seat] for p_los in self.p_by_ap]))

    def is_clear(self, seats: Ints, orientation_rad: Floats) -> Bools:
        """Shaped (users, APs)."""
        return _stacked([contains(arcs, seats, orientation_rad) for arcs in self.clear], seats)


def coverage(
    venue: Venue, settings: Settings = Settings(), progress: Progress = silent
) -> Coverage:
    return CoverageTracker().update(venue, settings, progress)


def clear_links(venue: Venue, settings: Settings, seats: Ints, orientation_rad: Floats) -> Bools:
    """`Coverage.is_clear` for a few users, without the work for every other seat."""
    caster = Caster(venue, settings)
    return _stacked(
        [contains(caster.arcs(ap.xyz_m, seats), seats, orientation_rad) for ap in venue.aps], seats
    )


def _stacked(by_ap: list[Bools], seats: Ints) -> Bools:
    return np.array(by_ap, dtype=bool).reshape(len(by_ap), len(seats)).T


class CoverageTracker:
    """Follows a venue through its edits, and works out only what each one changes."""

    def __init__(self) -> None:
        self._geometry: object = None
        self._orientation: object = None
        self._clear: dict[Triple, Arcs] = {}
        self._chance: dict[Triple, Floats] = {}
        self._resting: tuple[frozenset[Triple], Arcs] | None = None

    def update(self, venue: Venue, settings: Settings, progress: Progress = silent) -> Coverage:
        self._forget_what_changed(venue, settings)
        positions = [ap.xyz_m for ap in venue.aps]
        resting = frozenset(positions) & self._clear.keys()
        self._clear = {at: self._clear[at] for at in resting}
        self._chance = {at: self._chance[at] for at in resting & self._chance.keys()}
        if self._resting is None or self._resting[0] != resting:
            self._resting = resting, reduce(union, self._clear.values(), no_arcs(len(venue.seats)))
        clear_any = self._resting[1]
        for done, at in enumerate(positions):
            progress(Step("Blockage", done / len(positions)))
            if at not in self._clear:
                self._clear[at] = self._caster.arcs(at)
                clear_any = union(clear_any, self._clear[at])
            if at not in self._chance:
                self._chance[at] = probability(self._clear[at], self._facing_rad, self._cdf)
        return Coverage(
            venue,
            settings,
            self._caster,
            self._facing_rad,
            tuple(self._clear[at] for at in positions),
            tuple(self._chance[at] for at in positions),
            clear_any,
            probability(clear_any, self._facing_rad, self._cdf),
        )

    def _forget_what_changed(self, venue: Venue, settings: Settings) -> None:
        geometry = (venue.seats, venue.obstacles, person_of(settings))
        if geometry != self._geometry:
            self._caster = Caster(venue, settings)
            self._clear, self._resting = {}, None
        orientation = (
            venue.seats, venue.stage_m, settings.orientation, settings.orientation_spread_deg
        )  # fmt: skip
        if orientation != self._orientation:
            self._facing_rad, self._cdf = venue.seat_facings_rad(), turn_cdf(settings)
            self._chance = {}
        self._geometry, self._orientation = geometry, orientation
