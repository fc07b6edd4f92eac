"""Turning the workspace into the scene that the plan shows."""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from venueplanner.core.values import Floats
from venueplanner.drawing import maps
from venueplanner.drawing.maps import SeatMap
from venueplanner.drawing.scene import Probe, Scene
from venueplanner.gui.plan.study_maps import study_map
from venueplanner.gui.state.workspace import Workspace
from venueplanner.workspace.kinds import GAINS, PROPOSAL, STUDY

if TYPE_CHECKING:  # this loads numba, which the window starts without
    from venueplanner.gui.state.analysis import Analysis


def scene_of(workspace: Workspace) -> Scene:
    """Without the shadows, which depend on the view."""
    venue, analysis = workspace.venue, usable_analysis(workspace)
    name = shown_map(workspace)
    scene = Scene(
        venue,
        workspace.settings,
        workspace.project.backdrop,
        shown=workspace.shown_seats(),
        selection=workspace.selection,
    )
    if name == "placement":
        proposal = workspace.current(PROPOSAL)
        covered = proposal and proposal.coverage
        return replace(
            scene,
            seat_map=maps.any_ap_map(covered) if covered else None,
            gains=workspace.current(GAINS),
            proposed=proposal.layout.aps if proposal else (),
        )
    scene = replace(scene, seat_map=_seat_map(workspace, name, analysis))
    if name == "run" and (run := workspace.shown_run):
        return replace(scene, run=run, beam=_beam(workspace))
    if analysis and venue.aps and len(analysis.coverage.clear) == len(venue.aps):
        found, ap, focused = analysis.coverage, workspace.focus_ap, is_focused(workspace)
        rings = found.clear[ap] if focused else found.clear_any
        return replace(
            scene, rings=rings, focus=venue.aps[ap].name * focused, probe=probe_of(workspace)
        )
    return scene


def usable_analysis(workspace: Workspace) -> "Analysis | None":
    """The latest, if it is of these seats or of these a frame ago."""
    analysis = workspace.analysis
    return (
        analysis
        if analysis and len(analysis.coverage.p_any) == len(workspace.venue.seats)
        else None
    )


def is_focused(workspace: Workspace) -> bool:
    """Whether the user is looking at one AP, not at all of them."""
    one = len(workspace.selection.aps) == 1 or workspace.probed_seat is not None
    return one or workspace.viewing.map == "one"


def is_available(workspace: Workspace, name: str) -> bool:
    if name == "run":
        return workspace.shown_run is not None
    if name == "placement":
        return bool(workspace.current(PROPOSAL) or workspace.current(GAINS))
    if name.startswith("study"):
        study = workspace.current(STUDY)
        return study is not None and bool(study.trials)
    return name == "floor" or bool(workspace.venue.aps)


def shown_map(workspace: Workspace) -> str:
    """A stale result gives way to the live map, and comes back if the edit is undone."""
    names = (workspace.viewing.map, "any", "floor")  # with no AP yet, the rake is what to see
    return next(name for name in names if is_available(workspace, name))


def probe_of(workspace: Workspace) -> Probe | None:
    seat, analysis, venue = workspace.probed_seat, usable_analysis(workspace), workspace.venue
    if seat is None or not analysis or analysis.seat != seat or not venue.aps:
        return None
    seen = analysis.coverage.venue
    if (len(seen.aps), len(seen.obstacles)) != (len(venue.aps), len(venue.obstacles)):
        return None
    orientation_rad, run = workspace.viewing.orientation_rad, workspace.shown_run
    if orientation_rad is None:
        orientation_rad = analysis.coverage.facing_rad[seat]
        if run and shown_map(workspace) == "run" and seat in run.seat:
            orientation_rad = run.orientation_rad[run.seat == seat][0]
    ap = workspace.focus_ap
    return Probe(seat, ap, float(orientation_rad), analysis.explanations[ap])


def _seat_map(workspace: Workspace, name: str, analysis: "Analysis | None") -> SeatMap | None:
    venue = workspace.venue
    if name == "run" and (run := workspace.shown_run):
        return maps.rate_map(run)
    if name.startswith("study") and (study := workspace.current(STUDY)):
        return study_map(workspace, study, name)
    if name == "floor":
        return maps.floor_map(venue) if len(venue.seats) else None
    if not analysis or not analysis.coverage.clear or not len(venue.seats):
        return None
    found = analysis.coverage
    if name == "one":
        return maps.one_ap_map(found, min(workspace.focus_ap, len(found.clear) - 1))
    if name in ("power", "phy"):
        if analysis.budget is None:
            return None
        budget = analysis.budget
        return (
            maps.power_map(budget.power_dbm)
            if name == "power"
            else maps.phy_rate_map(budget.rate_mbps)
        )
    return maps.best_ap_map(found) if name == "best" else maps.any_ap_map(found)


def _beam(workspace: Workspace) -> tuple[Floats, Floats, int] | None:
    """Of the selected user's chain, or of the chain that two selected users share."""
    run, seats = workspace.shown_run, workspace.selection.seats
    if run is None or not 0 < len(seats) <= 2:
        return None
    users = np.flatnonzero(np.isin(run.seat, seats) & run.allocation.served).tolist()
    if not users or (len(users) == 2 and run.allocation.partner[users[0]] != users[1]):
        return None
    from venueplanner.allocation.radiation import chain_pattern

    return *chain_pattern(run, users[0]), int(run.allocation.ap[users[0]])
