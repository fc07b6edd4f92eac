"""A room's height and materials, edited as a whole."""

from typing import Any

from PySide6.QtWidgets import QWidget

from venueplanner.core.phrases import counted
from venueplanner.gui.commands.rooms import fit_room
from venueplanner.gui.state.tool_options import ROOM_SPECS
from venueplanner.gui.state.workspace import Workspace
from venueplanner.gui.widgets.basic import button, column, label
from venueplanner.gui.widgets.form import MIXED, Form
from venueplanner.venue import edits, room_edits
from venueplanner.venue.model import Venue
from venueplanner.venue.rooms import Room, room_holding, rooms_of, usual_height_m
from venueplanner.venue.siting import seats_outside


class RoomDetails(QWidget):
    """Of the room whose parts are selected, or with nothing selected, of the first."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.form = Form(ROOM_SPECS, self._set, workspace.guard)
        self.fit_button = button(
            "Fit a room round the seats",
            "Walls and a ceiling, which block and reflect on the traced channel.",
            lambda: fit_room(workspace),
        )
        self.warning = label(role="warning")
        layout = column(label("Room", "heading"), self.form, self.warning, self.fit_button)
        layout.setSpacing(4)
        self.setLayout(layout)

    @property
    def room(self) -> Room | None:
        venue, chosen = self._workspace.venue, self._workspace.selection
        return room_holding(venue, chosen) if chosen else next(iter(rooms_of(venue)), None)

    def refresh(self) -> None:
        venue, room = self._workspace.venue, self.room
        offered = room is None and not self._workspace.selection and bool(len(venue.seats))
        self.setVisible(offered or room is not None)
        outside = 0 if room is None else seats_outside(venue)
        self.warning.setText(
            f"The room leaves out {counted(outside, 'seat')}, by plan or by height."
        )
        self.warning.setVisible(outside > 0)
        self.fit_button.setVisible(offered or outside > 0)
        self.form.setVisible(room is not None)
        if room is not None:
            ceiling = venue.obstacles[room.ceiling]
            materials = {venue.obstacles[wall].material for wall in room.walls}
            self.form.show_values({
                "ceiling_m": ceiling.bottom_m,
                "wall_material": materials.pop() if len(materials) == 1 else MIXED,
                "ceiling_material": ceiling.material,
            })  # fmt: skip

    def _set(self, name: str, value: Any) -> None:
        if (room := self.room) is None:
            return

        def change(venue: Venue) -> Venue:
            if name == "ceiling_m":
                height_m = usual_height_m(venue) if value is None else value
                return room_edits.with_height(venue, room, height_m)
            parts = room.walls if name == "wall_material" else [room.ceiling]
            return edits.with_items(venue, "obstacles", parts, material=value)

        self._workspace.edit(ROOM_SPECS[name].label, change)
