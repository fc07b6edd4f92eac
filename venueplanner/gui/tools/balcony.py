"""Lifting some seats, sliding them over the stalls and putting a floor under them, in one drag."""

import math

import numpy as np
from PySide6.QtCore import QPointF, Qt

from venueplanner.gui.tools.base import Pointer
from venueplanner.gui.tools.drags import Drag, shift_m
from venueplanner.gui.tools.select import SelectTool
from venueplanner.venue.levels import level_number, levels_of
from venueplanner.venue.model import Point, Venue
from venueplanner.venue.selection import Selection

_GRAB_M = 0.7  # so that a press between two rows holds them
_STRAIGHT = 1.4  # the longest straight drag, as a multiple of the distance between its ends


class BalconyTool(SelectTool):
    """A click or an outline selects seats, and a drag on those makes them a balcony."""

    cursor = Qt.CursorShape.SizeAllCursor

    def press(self, pointer: Pointer) -> None:
        self._start, self._trail_m, self._drag = pointer, (), None
        chosen = self.workspace.selection
        gaps_m = np.hypot(*(self.workspace.venue.seats.xy_m[chosen.seats] - pointer.at_m).T)
        if gaps_m.min(initial=np.inf) < _GRAB_M and not (pointer.shift or pointer.control):
            self.workspace.select(Selection(chosen.seats))
            self.workspace.view(level=None)
            self._drag = Drag("Make a balcony", self._slide)

    def double_click(self, pointer: Pointer) -> None:
        self.press(pointer)

    def _lone_ap(self) -> None:
        return None

    def _handles(self) -> list[tuple[QPointF, Drag]]:
        return []

    def outline_m(self) -> list[Point]:
        """A straight drag is a box, and any other a lasso, as a horseshoe needs."""
        drawn_m = np.hypot(*np.diff(self._trail_m, axis=0).T).sum()
        straight = drawn_m <= _STRAIGHT * math.dist(self._trail_m[0], self._trail_m[-1])
        return super().outline_m() if straight else list(self._trail_m)

    def _choose(self, found: Selection, pointer: Pointer, *, toggle: bool) -> None:
        from venueplanner.venue import balconies

        seats = found.seats
        if toggle and len(seats):
            seats = balconies.group_of(self.workspace.venue, seats[0])
        super()._choose(Selection(seats) - self.plan.scene.faint, pointer, toggle=toggle)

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
