"""Every kind of result, and what it depends on."""

from dataclasses import replace
from typing import Any

from venueplanner.allocation.result import Run
from venueplanner.capacity.result import Verdict
from venueplanner.core.declared import specs
from venueplanner.core.settings import EQUIPMENT, FULL_HOUSE, PATHS, PEOPLE, Settings
from venueplanner.planning.design.goal import Design
from venueplanner.planning.placement.goal import GainMap, Placement
from venueplanner.planning.studies.house_result import HouseStudy
from venueplanner.planning.studies.result import Study
from venueplanner.venue.model import Venue
from venueplanner.workspace.proposal import Proposal
from venueplanner.workspace.results import Dependence, Kind, whole_venue


def settings_in(*groups: str) -> frozenset[str]:
    return frozenset(name for name, spec in specs(Settings).items() if spec.group in groups)


def with_pinned_aps(venue: Venue) -> object:
    """For a search that replaces the other APs, so that accepting its answer leaves it current."""
    return whole_venue(replace(venue, aps=tuple(ap for ap in venue.aps if ap.pinned)))


def hangs_as_then(design: Design, venue: Venue) -> bool:
    """New aims hold only where the APs hung when they were found."""
    return not design.goal.reaim or [ap.xyz_m for ap in design.aps] == [
        ap.xyz_m for ap in venue.aps
    ]


_ALLOCATION = frozenset(specs(Settings)) - settings_in(FULL_HOUSE)
_HOUSE = settings_in(PEOPLE, EQUIPMENT, PATHS, FULL_HOUSE)

# The seed picks one snapshot. A search or a mean over many snapshots is true whichever seed it
# started from, so "Another snapshot" leaves those current. Each keeps the seed that it used.
RUN = Dependence(_ALLOCATION)
PARTIAL_RUN: Kind[Run] = Kind("the rounds so far", RUN)
COMPARISON: Kind[tuple[Run, ...]] = Kind(
    "the comparison", Dependence(_ALLOCATION - {"method", "objective"})
)
STUDY: Kind[Study] = Kind("the study", Dependence(_ALLOCATION - {"method", "seed"}))
PLACEMENT: Kind[Placement] = Kind(
    "the placement curve", Dependence(settings_in(PEOPLE), with_pinned_aps)
)
PLACEMENT_RATES: Kind[Study] = Kind(
    "the sum rate of each number of APs",
    Dependence(_ALLOCATION - {"seed"}, with_pinned_aps),
    built_on=PLACEMENT,
)
VERDICT: Kind[Verdict] = Kind("the full house", Dependence(_HOUSE))
HOUSE_STUDY: Kind[HouseStudy] = Kind("the study of a full house", Dependence(_HOUSE))
DESIGN: Kind[Design] = Kind(
    "the design curve", Dependence(_HOUSE, with_pinned_aps), fits=hangs_as_then
)
PROPOSAL: Kind[Proposal] = Kind("the proposed APs", Dependence(_HOUSE))
GAINS: Kind[GainMap] = Kind("the map of one more AP", Dependence(settings_in(PEOPLE)))

# What the project file holds: each key there, with its kind and the type of its value.
STORED: dict[str, tuple[Kind[Any], Any]] = {
    "study": (STUDY, Study),
    "placement": (PLACEMENT, Placement),
    "placement_rates": (PLACEMENT_RATES, Study),
    "house_study": (HOUSE_STUDY, HouseStudy),
    "design": (DESIGN, Design),
}
# What goes into a report, which says so when it leaves one out.
REPORTED: tuple[Kind[Any], ...] = (COMPARISON, *(kind for kind, _ in STORED.values()))
