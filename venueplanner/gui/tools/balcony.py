"""Lifting some seats, sliding them over the stalls and putting a floor under them, in one drag."""

from PySide6.QtCore import QPointF, Qt

from venueplanner.gui.tools.base import Pointer
from venueplanner.gui.tools.drags import Drag, shift_m
from venueplanner.gui.tools.picking import thing_at
from venueplanner.gui.tools.select import SelectTool
from venueplanner.venue.levels import level_number, levels_of
from venueplanner.venue.model import Point, Venue
from venueplanner.venue.selection import Selection, whole_sections


class BalconyTool(SelectTool):
    """A box or a click on a section selects seats, and a drag on those makes them a balcony."""

    cursor = Qt.CursorShape.SizeAllCursor

    def press(self, pointer: Pointer) -> None:
        self._start, self._trail_m, self._drag = pointer, (), None
        chosen = self.workspace.selection
        hit = Selection(thing_at(self.plan.scene, self.plan.viewport, pointer.px).seats)
        if len(chosen.seats) and not (pointer.shift or pointer.control):
            frame = self._frame()
            if chosen.holds(hit) if hit else frame is not None and frame.contains(pointer.px):
                self.workspace.select(Selection(chosen.seats))
                self.workspace.view(level=None)
                self._drag = Drag("Make a balcony", self._slide)

    def double_click(self, pointer: Pointer) -> None:
        self.press(pointer)

    def _lone_ap(self) -> None:
        return None

    def _handles(self) -> list[tuple[QPointF, Drag]]:
        return []

    def _choose(self, found: Selection, pointer: Pointer, *, toggle: bool) -> None:
        seats = whole_sections(self.workspace.venue, found.seats) if toggle else found.seats
        super()._choose(Selection(seats), pointer, toggle=toggle)

    def _shift_m(self, venue: Venue, start: Pointer, pointer: Pointer) -> Point:
        x_m, y_m = venue.seats.xy_m[self.workspace.selection.seats[0]]
        return shift_m(self, start, pointer, (x_m, y_m))

    def _slide(self, venue: Venue, pointer: Pointer) -> Venue:
        from venueplanner.venue import balconies  # loads scipy, which the window starts without

        assert self._start is not None
        style = balconies.BalconyStyle(**self.workspace.tool_options.sizes["balcony"])
        by_m = self._shift_m(venue, self._start, pointer)
        return balconies.slid_over(venue, self.workspace.selection.seats, by_m, style)

    def _drop(self, drag: Drag, start: Pointer, pointer: Pointer) -> None:
        from venueplanner.venue import balconies

        workspace, seats = self.workspace, self.workspace.selection.seats
        style = balconies.BalconyStyle(**workspace.tool_options.sizes["balcony"])
        before = workspace.document.settled.project.venue
        by_m = self._shift_m(before, start, pointer)
        workspace.edit(drag.label, lambda venue: balconies.with_balcony(venue, seats, by_m, style))
        if (venue := workspace.venue) is not before:
            level = level_number(venue.seats, seats[0]) if levels_of(venue.seats) else None
            workspace.view(tool="select", level=level)
            floors_m = venue.seats.z_m[seats]
            workspace.said.emit(
                f"The balcony's floor runs from {floors_m.min():.2f} to {floors_m.max():.2f} m."
            )
