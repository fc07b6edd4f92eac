"""Which map the plan shows, and each seat's figure on it."""

from dataclasses import replace
from typing import TYPE_CHECKING

from venueplanner.drawing import maps
from venueplanner.drawing.colours import faded
from venueplanner.drawing.maps import Scale, SeatMap
from venueplanner.gui.plan.study_maps import current_study, study_map
from venueplanner.gui.state.viewing import SIGNAL_MAPS
from venueplanner.gui.state.workspace import Workspace
from venueplanner.workspace.kinds import GAINS, PROPOSAL, VERDICT

if TYPE_CHECKING:  # this loads numba, which the window starts without
    from venueplanner.gui.state.analysis import Analysis

_OF_SIGNAL = {
    "power": maps.signal_map,
    "phy": maps.link_rate_map,
    "outage": maps.link_outage_map,
    "serving": maps.serving_ap_map,
}


def is_available(workspace: Workspace, name: str) -> bool:
    if name == "run":
        return workspace.shown_run is not None
    if name == "placement":
        return bool(workspace.current(PROPOSAL) or workspace.current(GAINS))
    if name.startswith("study"):
        study = current_study(workspace)
        return study is not None and bool(study.trials)
    if name in maps.OF_VERDICT and workspace.judge.problem:
        return False
    return name == "floor" or bool(workspace.venue.aps)


def shown_map(workspace: Workspace) -> str:
    """A stale result gives way to the live map, and comes back if the edit is undone."""
    names = (workspace.viewing.map, "any", "floor")  # with no AP yet, the rake is what to see
    return next(name for name in names if is_available(workspace, name))


def usable_analysis(workspace: Workspace) -> "Analysis | None":
    """The latest, if it is of these seats or of these a frame ago."""
    analysis, seats = workspace.analysis, len(workspace.venue.seats)
    return analysis if analysis and len(analysis.coverage.p_any) == seats else None


def seat_map_of(workspace: Workspace, name: str) -> SeatMap | None:
    """None while the map's first figures are on their way."""
    seat_map = _plain_map(workspace, name) if len(workspace.venue.seats) else None
    if seat_map is None or len(seat_map.values) != len(workspace.venue.seats):
        return None
    if workspace.viewing.fit_colours:
        seat_map = SeatMap(_fitted_scale(workspace, name, seat_map), seat_map.values)
    if name in maps.OF_VERDICT and workspace.current(VERDICT) is None:
        scale = seat_map.scale
        old = replace(scale, title=f"{scale.title}: out of date", colours=faded(scale.colours))
        return SeatMap(old, seat_map.values)
    return seat_map


def _fitted_scale(workspace: Workspace, name: str, seat_map: SeatMap) -> Scale:
    """A gesture keeps the ends that it began with, or the colours would hide what it gains."""
    if not seat_map.scale.finest_step:
        return seat_map.scale
    if not (workspace.document.in_gesture and name in workspace.map_ends):
        fitted = seat_map.scale.fitted(seat_map.values)
        workspace.map_ends[name] = fitted.low, fitted.high
    return seat_map.scale.between(*workspace.map_ends[name], seat_map.values)


def _plain_map(workspace: Workspace, name: str) -> SeatMap | None:
    if name == "floor":
        return maps.floor_map(workspace.venue)
    if name == "run":
        return maps.rate_map(run) if (run := workspace.shown_run) else None
    if name == "placement":
        return _proposal_map(workspace)
    if name.startswith("study"):
        return study_map(workspace, study, name) if (study := current_study(workspace)) else None
    if name in maps.OF_VERDICT:
        return maps.OF_VERDICT[name](verdict) if (verdict := workspace.latest(VERDICT)) else None
    if name in SIGNAL_MAPS:
        found = workspace.signal.latest
        return _OF_SIGNAL[name](found) if found and found.venue.aps else None
    analysis = workspace.analysis
    if not analysis or not analysis.coverage.clear:
        return None
    covered = analysis.coverage
    if name == "one":
        return maps.one_ap_map(covered, min(workspace.focus_ap, len(covered.clear) - 1))
    return maps.best_ap_map(covered) if name == "best" else maps.any_ap_map(covered)


def _proposal_map(workspace: Workspace) -> SeatMap | None:
    proposal = workspace.current(PROPOSAL)
    if proposal and proposal.verdict:
        return maps.satisfied_map(proposal.verdict)
    return maps.any_ap_map(proposal.coverage) if proposal and proposal.coverage else None
