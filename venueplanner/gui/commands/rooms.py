"""The commands that build round the seats: a room, and a floor."""

import numpy as np

from venueplanner.core.phrases import counted
from venueplanner.core.values import Ints
from venueplanner.gui.plan.scenes import scene_of
from venueplanner.gui.state.workspace import Workspace
from venueplanner.venue import edits
from venueplanner.venue.model import Venue
from venueplanner.venue.rake import raked
from venueplanner.venue.rooms import RoomStyle, rooms_of, with_fitted_room
from venueplanner.venue.selection import Selection


def fit_room(workspace: Workspace) -> None:
    """A room that is there already passes on its materials."""
    before = workspace.venue
    style = RoomStyle(**workspace.tool_options.sizes["room"])
    for room in rooms_of(before)[:1]:
        wall, ceiling = before.obstacles[room.walls[0]], before.obstacles[room.ceiling]
        style = RoomStyle(None, wall.material, ceiling.material)
    workspace.edit("Fit a room", lambda v: (with_fitted_room(v, style)[0], Selection()))
    if workspace.venue is not before:
        ceiling = workspace.venue.obstacles[-1]
        workspace.said.emit(
            f"The room's ceiling is at {ceiling.bottom_m:g} m. Set its height and materials in the "
            "inspector, and drag a wall to move it."
        )


def put_floor(workspace: Workspace) -> None:
    """Under the selected seats, or with none selected, under all that are shown."""
    from venueplanner.venue.floors import with_floor  # loads shapely and scipy

    before, seats = workspace.venue, workspace.selection.seats
    seats = seats if len(seats) else np.flatnonzero(scene_of(workspace).shown_seats())

    def change(venue: Venue) -> tuple[Venue, Selection]:
        venue, floor = with_floor(venue, seats)
        return venue, floor | Selection(seats)

    workspace.edit("Put a floor under seats", change)
    if workspace.venue is not before:
        steps = counted(len(workspace.selection.obstacles), "slab")
        workspace.said.emit(f"Put a floor of {steps} under {counted(len(seats), 'seat')}.")


def raked_with_floor(venue: Venue, seats: Ints, rise_m: float, front_floor_m: float) -> Venue:
    """A floor that the seats had follows them, or it would bury some and miss others."""
    changed = raked(venue, seats, rise_m, front_floor_m)
    if not any(obstacle.kind == "floor" for obstacle in venue.obstacles):
        return changed
    from venueplanner.venue.floors import floors_under, with_floor

    if old := floors_under(venue, seats):
        return with_floor(edits.deleted(changed, Selection(obstacles=old)), seats)[0]
    return changed
