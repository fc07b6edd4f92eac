"""The inspector: shows the parts that suit the selection."""

from dataclasses import replace
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

from venueplanner.core.declared import specs
from venueplanner.core.phrases import counted
from venueplanner.gui.commands import rooms
from venueplanner.gui.inspector.aps import Aiming, Misplaced, ap_lines
from venueplanner.gui.inspector.overview import Overview
from venueplanner.gui.inspector.properties import POSITION, PROPERTIES, values_of, with_value
from venueplanner.gui.inspector.room import RoomDetails
from venueplanner.gui.plan.seat_maps import usable_analysis
from venueplanner.gui.state.workspace import Workspace
from venueplanner.gui.widgets.basic import button, column, holder, label, row
from venueplanner.gui.widgets.form import Form
from venueplanner.gui.widgets.panel import Panel
from venueplanner.venue import edits
from venueplanner.venue.generators import RowStyle
from venueplanner.venue.rooms import room_holding
from venueplanner.venue.selection import ITEMS

if TYPE_CHECKING:
    from venueplanner.gui.inspector.seat import SeatPane

_NOUNS = {"seats": "seat", "aps": "AP", "obstacles": "obstacle", "mounts": "mount"}


class Inspector(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.title, self.figures = label(role="heading"), label()
        self.overview, self._seat_place = Overview(workspace), column()
        self.misplaced, self.aiming = Misplaced(workspace), Aiming(workspace)
        self.room = RoomDetails(workspace)
        self.forms = {
            home: Form(declared, partial(self._set, home), workspace.guard)
            for home, declared in PROPERTIES.items()
        }
        self._captions = {
            home: label(f"{noun[0].upper()}{noun[1:]}s", "heading") for home, noun in _NOUNS.items()
        }
        self.position = Form(POSITION, self._move, workspace.guard)
        self._rake: dict[str, Any] = {"rise_m": RowStyle.rise_m, "floor_m": None}
        declared = {name: specs(RowStyle)[name] for name in self._rake}
        declared["floor_m"] = replace(declared["floor_m"], automatic="As it is")
        self.rake_form = Form(declared, self._rake.__setitem__, workspace.guard)
        self.rake_button = button(
            "Rake these seats", "Raise them row by row, away from the stage.", self.rake
        )
        self.floor_button = button(
            "Put a floor under",
            "Slabs that follow the rake, so that a balcony blocks what is beneath it.",
            lambda: rooms.put_floor(workspace),
        )
        buttons = row(self.rake_button, self.floor_button)
        self._raking = holder(column(label("Rake and floor", "heading"), self.rake_form, buttons))
        forms = [part for home in _NOUNS for part in (self._captions[home], self.forms[home])]
        layout = column(
            self.title, self.misplaced, self.figures, self.overview, self._seat_place, *forms,
            self.position, self.aiming, self.room, self._raking, self.overview.guide, None,
            margin_px=10,
        )  # fmt: skip
        layout.setSpacing(4)
        self.setLayout(layout)

    @cached_property
    def blockage(self) -> "SeatPane":
        """Built when a seat is first selected, so that the launch does not wait."""
        from venueplanner.gui.inspector.seat import SeatPane

        self._seat_place.addWidget(pane := SeatPane(self.workspace))
        return pane

    def refresh(self) -> None:
        venue, chosen = self.workspace.venue, self.workspace.selection
        self.title.setText(self._title())
        lone_ap = len(chosen.aps) == len(chosen) == 1
        lines = ap_lines(self.workspace, chosen.aps[0]) if lone_ap else []
        self.figures.setText("\n".join(filter(None, [*lines, self._figures()])))
        self.figures.setVisible(bool(self.figures.text()))
        self.misplaced.refresh()
        self.room.refresh()
        self.aiming.setVisible(bool(chosen.aps))
        self.overview.setVisible(not chosen)
        self.overview.guide.setVisible(not chosen)
        if not chosen:
            self.overview.refresh()
        if self._seat_place.count() or self.workspace.probed_seat is not None:
            self.blockage.refresh()
        whole_room = self._is_whole_room()
        for home, form in self.forms.items():
            count = 0 if whole_room else len(getattr(chosen, home))
            self._captions[home].setVisible(0 < count < len(chosen))
            form.setVisible(count > 0)
            form.show_values(values_of(venue, chosen, home))
        self.position.setVisible(bool(chosen))
        middle_m = (round(value_m, 3) + 0.0 for value_m in edits.middle_m(venue, chosen))
        self.position.show_values(dict(zip(POSITION, middle_m, strict=True)))
        self._raking.setVisible(len(chosen.seats) > 1)
        self.rake_form.show_values(self._rake)

    def rake(self) -> None:
        rooms.rake(self.workspace, self._rake["rise_m"], self._rake["floor_m"])

    def _is_whole_room(self) -> bool:
        room = room_holding(self.workspace.venue, self.workspace.selection)
        return room is not None and room.obstacles == self.workspace.selection.obstacles

    def _title(self) -> str:
        venue, chosen = self.workspace.venue, self.workspace.selection
        if self._is_whole_room():
            return f"{counted(len(chosen.obstacles) - 1, 'wall')} and a ceiling"
        if (seat := self.workspace.probed_seat) is not None:
            return f"Seat {venue.seats.id[seat]}"
        if len(chosen) == 1:
            homes = [home for home in ITEMS if getattr(chosen, home)]
            return getattr(venue, homes[0])[getattr(chosen, homes[0])[0]].name if homes else "Stage"
        counts = [
            counted(n, noun) for home, noun in _NOUNS.items() if (n := len(getattr(chosen, home)))
        ]
        return ", ".join(counts + ["the stage"] * chosen.stage) or "Venue"

    def _figures(self) -> str:
        chosen, analysis = self.workspace.selection, usable_analysis(self.workspace)
        if not analysis or not analysis.coverage.clear or not len(analysis.coverage.p_any):
            return ""
        found = analysis.coverage
        if len(chosen.seats) > 1:
            p_any = found.p_any[chosen.seats]
            return f"Any AP in sight: {p_any.mean():.0%} on average, {p_any.min():.0%} at worst."
        if len(chosen) == len(chosen.aps) == 1 and chosen.aps[0] < len(found.clear):
            p_los = found.p_by_ap[chosen.aps[0]]
            return f"In sight of the average seat {p_los.mean():.0%} of the time."
        return ""

    def _set(self, home: str, name: str, value: Any) -> None:
        workspace, chosen = self.workspace, self.workspace.selection
        if name == "picked":
            workspace.pick_users(chosen.seats, value == "yes")
        else:
            change = partial(with_value, selection=chosen, home=home, name=name, value=value)
            workspace.edit(PROPERTIES[home][name].label, change)

    def _move(self, name: str, value_m: float) -> None:
        chosen = self.workspace.selection
        x_m, y_m = edits.middle_m(self.workspace.venue, chosen)
        by_m = (value_m - x_m, 0.0) if name == "x_m" else (0.0, value_m - y_m)
        self.workspace.edit("Move", lambda venue: edits.moved(venue, chosen, by_m))
