"""The commands that act on the selection."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from venueplanner.core.values import Ints
from venueplanner.gui import dialogs
from venueplanner.gui.plan.editor import PlanEditor
from venueplanner.gui.plan.scenes import scene_of
from venueplanner.gui.state.workspace import Workspace
from venueplanner.venue import edits
from venueplanner.venue.model import Venue
from venueplanner.venue.selection import Selection, everything


def delete(workspace: Workspace) -> None:
    chosen = workspace.selection
    workspace.edit("Delete", lambda venue: (edits.deleted(venue, chosen), Selection()))


def duplicate(workspace: Workspace) -> None:
    """The copy goes beside the original, a short aisle away."""
    chosen = replace(workspace.selection, stage=False)
    if chosen:
        width_m = float(np.ptp(chosen.points_m(workspace.venue)[:, 0]))
        workspace.edit(
            "Duplicate", lambda venue: edits.duplicated(venue, chosen, (width_m + 1.2, 0.0))
        )


def mirror(workspace: Workspace, axis: int) -> None:
    chosen = workspace.selection
    workspace.edit("Mirror", lambda v: edits.mirrored(v, chosen, axis, edits.middle_m(v, chosen)))


def mirror_copy(workspace: Workspace) -> None:
    """Draw one side of a hall, and get the other."""
    chosen = replace(workspace.selection, stage=False)

    def change(venue: Venue) -> tuple[Venue, Selection]:
        venue, copy = edits.duplicated(venue, chosen, (0.0, 0.0))
        return edits.mirrored(venue, copy, 0, venue.stage_m[:2]), copy

    workspace.edit("Mirror a copy", change)


def rotate(plan: PlanEditor) -> None:
    if by_deg := dialogs.ask_number(plan, "Rotate anticlockwise by, in degrees:", 90, -360, 360, 1):
        chosen = plan.workspace.selection
        plan.workspace.edit("Rotate", lambda venue: edits.rotated(venue, chosen, by_deg))


def widen(workspace: Workspace, whole: Callable[[Venue, Ints], Ints]) -> None:
    widened = Selection(whole(workspace.venue, workspace.selection.seats))
    workspace.select(widened - scene_of(workspace).faint)


def select_all(workspace: Workspace) -> None:
    workspace.select(everything(workspace.venue) - scene_of(workspace).faint)


def aim_automatically(workspace: Workspace) -> None:
    aps = workspace.selection.aps
    workspace.edit(
        "Aim automatically",
        lambda venue: edits.with_items(venue, "aps", aps, facing_deg=None, tilt_deg=None),
    )
