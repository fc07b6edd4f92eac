"""Everything that one picture of the plan shows."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from venueplanner.allocation.result import Run
from venueplanner.blockage.person import device_positions_m
from venueplanner.core.settings import Settings
from venueplanner.core.values import Bools, Floats
from venueplanner.drawing.maps import SeatMap
from venueplanner.planning.placement.goal import GainMap
from venueplanner.propagation.seat_paths import SeatSignal
from venueplanner.venue.aims import Aim, aims_of
from venueplanner.venue.backdrop import Backdrop
from venueplanner.venue.level_parts import off_level
from venueplanner.venue.levels import Level, levels_of
from venueplanner.venue.model import AccessPoint, Venue
from venueplanner.venue.selection import Selection, everything

if TYPE_CHECKING:  # these load numba, which the window starts without
    from venueplanner.blockage.arcs import Arcs
    from venueplanner.blockage.explanation import Explanation
    from venueplanner.blockage.shadows import Shadows

_NOTHING = Selection()


@dataclass(frozen=True, eq=False)
class Probe:
    """One person, turned one way, looking for one AP."""

    seat: int
    ap: int
    orientation_rad: float
    explanation: "Explanation"

    def device_m(self, venue: Venue, settings: Settings) -> Floats:
        return device_positions_m(venue, settings, self.seat, self.orientation_rad)


@dataclass(frozen=True, eq=False)
class Scene:
    venue: Venue = field(default_factory=Venue)
    settings: Settings = field(default_factory=Settings)
    backdrop: Backdrop | None = None
    seat_map: SeatMap | None = None
    shown: Bools | None = None  # the seats of sections that are not hidden; None is all
    selection: Selection = field(default_factory=Selection)
    run: Run | None = None  # of this very venue
    beam: tuple[Floats, Floats, int] | None = None  # azimuth_rad, gain, and the AP
    shadows: "Shadows | None" = None
    rings: "Arcs | None" = None
    focus: str = ""  # whose shadows and rings these are
    probe: Probe | None = None
    paths: SeatSignal | None = None  # of the probed seat, which then shows these and not its ray
    gains: GainMap | None = None
    proposed: tuple[AccessPoint, ...] = ()
    level: int | None = None  # of `levels_of(venue.seats)`; the others are faint. None is all.
    hint: str = ""  # a line under the legend, for the window alone
    channels: tuple[int | None, ...] = ()  # of each AP, where a verdict has chosen them
    ap_names: bool = True
    all_footprints: bool = False  # and not only those of the selected APs

    @cached_property
    def aims(self) -> list[Aim]:
        """Of each AP. A run on the statistical channel has its own rule for automatic facings."""
        aims = aims_of(self.venue)
        if self.run is None or self.run.settings.propagation != "statistical":
            return aims
        facings_deg = np.degrees(self.venue.ap_facings_rad()).tolist()
        return [Aim(deg % 360, aim.tilt_deg) for deg, aim in zip(facings_deg, aims, strict=True)]

    @property
    def chosen_level(self) -> Level | None:
        """None too when an edit has done away with that level."""
        levels = () if self.level is None else levels_of(self.venue.seats)
        return levels[self.level] if self.level is not None and self.level < len(levels) else None

    def shown_seats(self) -> Bools:
        """Those that are neither hidden nor faint. Only they can be picked."""
        shown = np.ones(len(self.venue.seats), dtype=bool) if self.shown is None else self.shown
        return shown if (level := self.chosen_level) is None else shown & level.seats

    @cached_property
    def faint(self) -> Selection:
        """What belongs to the other levels. A selected AP stays clear, wherever it is dragged."""
        if (level := self.chosen_level) is None:
            return _NOTHING
        others = off_level(self.venue, level, self.shown)
        aps = tuple(ap for ap in others.aps if ap not in self.selection.aps)
        return others if aps == others.aps else replace(others, aps=aps)

    def extent_m(self) -> Floats:
        """The points that a fitted view must hold."""
        points_m = everything(self.venue).points_m(self.venue)
        others_m = [ap.xyz_m[:2] for ap in self.proposed]
        if not len(self.venue.seats):  # room to draw in
            others_m += [(points_m[0, 0] + x_m, points_m[0, 1] + 20) for x_m in (-14, 14)]
        return np.concatenate([points_m, np.reshape(others_m, (-1, 2))])
