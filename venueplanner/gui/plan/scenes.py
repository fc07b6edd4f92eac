"""Turning the workspace into the scene that the plan shows."""

from dataclasses import replace

import numpy as np

from venueplanner.core.values import Floats
from venueplanner.drawing.scene import Probe, Scene
from venueplanner.gui.plan.seat_maps import seat_map_of, shown_map, usable_analysis
from venueplanner.gui.state.workspace import Workspace
from venueplanner.propagation.seat_paths import SeatSignal
from venueplanner.workspace.kinds import GAINS, PROPOSAL, VERDICT

# Why no shadows show, by whether an AP is in focus.
_SHADOW_HINTS = {False: "Select an AP to see its shadows.", True: "Zoom in to see shadows."}


def scene_of(workspace: Workspace) -> Scene:
    """Without the shadows, which depend on the view."""
    venue, analysis, name = workspace.venue, usable_analysis(workspace), shown_map(workspace)
    scene = Scene(
        venue,
        workspace.settings,
        workspace.project.backdrop,
        seat_map_of(workspace, name),
        shown=workspace.shown_seats(),
        selection=workspace.selection,
        channels=_channels(workspace) if name == "channel" else (),
        level=workspace.viewing.level,
        all_footprints=workspace.viewing.all_footprints,
    )
    if name == "placement":
        proposal = workspace.current(PROPOSAL)
        proposed = proposal.aps if proposal else ()
        return replace(scene, gains=workspace.current(GAINS), proposed=proposed)
    if name == "run" and (run := workspace.shown_run):
        return replace(scene, run=run, beam=_beam(workspace))
    if analysis and venue.aps and len(analysis.coverage.clear) == len(venue.aps):
        found, ap, focused = analysis.coverage, workspace.focus_ap, is_focused(workspace)
        return replace(
            scene,
            rings=found.clear[ap] if focused else found.clear_any,
            focus=venue.aps[ap].name * focused,
            probe=probe_of(workspace),
            paths=paths_of(workspace) if workspace.viewing.seat_tab == "signal" else None,
            hint=_SHADOW_HINTS[focused] if workspace.viewing.shadows else "",
        )
    return scene


def _channels(workspace: Workspace) -> tuple[int | None, ...]:
    verdict = workspace.latest(VERDICT)
    same_aps = verdict and len(verdict.aps) == len(workspace.venue.aps)
    return tuple(ap.channel for ap in verdict.aps) if verdict and same_aps else ()


def is_focused(workspace: Workspace) -> bool:
    """Whether the user is looking at one AP, not at all of them."""
    one = len(workspace.selection.aps) == 1 or workspace.probed_seat is not None
    return one or workspace.viewing.map == "one"


def probe_of(workspace: Workspace) -> Probe | None:
    seat, analysis, venue = workspace.probed_seat, usable_analysis(workspace), workspace.venue
    if seat is None or not analysis or analysis.seat != seat or not venue.aps:
        return None
    seen = analysis.coverage.venue
    if (len(seen.aps), len(seen.obstacles)) != (len(venue.aps), len(venue.obstacles)):
        return None
    if (ap := workspace.focus_ap) not in analysis.explanations:
        return None
    return Probe(seat, ap, workspace.probed_orientation_rad(seat), analysis.explanations[ap])


def paths_of(workspace: Workspace) -> SeatSignal | None:
    """The probed seat's paths, if they are of this venue or of this one a frame ago."""
    found, venue = workspace.paths.latest, workspace.venue
    if found is None or found.seat != workspace.probed_seat:
        return None
    sizes = [(len(each.seats), len(each.aps), len(each.obstacles)) for each in (found.venue, venue)]
    return replace(found, chosen=workspace.viewing.path) if sizes[0] == sizes[1] else None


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
