"""The commands that build round the seats: a room, and a floor."""

import numpy as np

from venueplanner.core.phrases import counted
from venueplanner.gui.plan.scenes import scene_of
from venueplanner.gui.state.workspace import Workspace
from venueplanner.venue.model import Venue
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
        workspace.outgrown.emit()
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


def rake(workspace: Workspace, rise_m: float, front_m: float | None) -> None:
    """The selected seats, or with none selected, all that are shown."""
    from venueplanner.venue.balconies import raked_by_level  # loads shapely and scipy

    if len(workspace.selection.seats) < 2:
        workspace.select(Selection(np.flatnonzero(scene_of(workspace).shown_seats())))
    before, seats = workspace.venue, workspace.selection.seats
    workspace.edit("Rake", lambda v: (raked_by_level(v, seats, rise_m, front_m), Selection(seats)))
    if len(seats) and workspace.venue is not before:
        floors_m = workspace.venue.seats.z_m
        lift_m = np.delete(floors_m - before.seats.z_m, seats).max(initial=0)
        workspace.said.emit(
            f"Raked {counted(len(seats), 'seat')} from {floors_m[seats].min():g} m to "
            f"{floors_m[seats].max():.2f} m."
            + f" The levels above rose by {lift_m:.2f} m, to leave room."
            * bool(lift_m)
        )
