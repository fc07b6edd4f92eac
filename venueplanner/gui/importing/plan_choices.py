"""The controls for scale, axes, the stage and the floor."""

from venueplanner.core.declared import Spec
from venueplanner.files.layouts.options import (
    DRAWINGS,
    STAGE_SIDES,
    UNIT_NAMES,
    USUAL_SEAT_PITCH_M,
    applies,
)
from venueplanner.files.layouts.proposal import Proposal
from venueplanner.gui.importing.controls import SPECS, Group
from venueplanner.venue.limits import MAX_COORDINATE_M

_BY_PITCH, _AT_POINT, _OTHER = "pitch", "point", "other"
_RAKES_M = {0.0: "Flat", 0.06: "Gentle rake", 0.15: "Lecture hall", 0.35: "Steep bowl"}


class ScaleChoices(Group):
    def __init__(self, for_aps: bool) -> None:
        super().__init__("Scale and axes")
        self._for_aps = for_aps
        self.add_choice("units", "Units", SPECS["units"].help, self._choose_units)
        self.add_number(
            "seat_pitch_m",
            SPECS["seat_pitch_m"],
            lambda pitch_m: self.change(seat_pitch_m=pitch_m, units=None),
        )
        for name in ("row_pitch_m", "y_direction", "height_axis", "ap_height_m"):
            self.add_option(name)

    def show_proposal(self, proposal: Proposal) -> None:
        form, pitch_m = proposal.findings.form, proposal.value("seat_pitch_m")
        units = {unit: name.capitalize() for unit, name in UNIT_NAMES.items()}
        units |= {} if self._for_aps else {_BY_PITCH: "From seat pitch"}
        self.show_choice("units", units, _BY_PITCH if pitch_m else proposal.value("units"))
        self.show_number("seat_pitch_m", pitch_m or proposal.findings.seat_pitch_m)
        for name in ("row_pitch_m", "ap_height_m"):
            self.show_number(name, proposal.value(name))
        directions = {"up": "Up the page", "down": "Down the page"}
        self.show_choice("y_direction", directions, proposal.value("y_direction") or "up")
        self.show_choice("height_axis", {"z": "z", "y": "y"}, proposal.value("height_axis") or "z")
        wanted = {name: applies(name, proposal.findings) for name in self.editors}
        wanted["seat_pitch_m"] &= not self._for_aps
        has_z = form == "dxf" or "z" in proposal.value("columns")
        wanted["height_axis"] &= has_z or proposal.options.height_axis is not None
        wanted["ap_height_m"] = proposal.value("ap_height_m") is not None
        self.show_only(wanted)

    def _choose_units(self, units: str) -> None:
        if units == _BY_PITCH:
            self.change(units=None, seat_pitch_m=USUAL_SEAT_PITCH_M)
        else:
            self.change(units=units, seat_pitch_m=None)


class VenueChoices(Group):
    def __init__(self) -> None:
        super().__init__("Stage and floor")
        self._stage_m = (0.0, 0.0)
        tip = "Seats face the stage. Double-click the plan to put it there."
        self.add_choice("stage", "Stage", tip, self._choose_stage)
        limits = (-MAX_COORDINATE_M, MAX_COORDINATE_M)
        x, y = (Spec("", f"Stage {axis}", tip, "m", limits) for axis in "xy")
        self.add_number("stage_x", x, lambda x_m: self.change(stage=(x_m, self._stage_m[1])))
        self.add_number("stage_y", y, lambda y_m: self.change(stage=(self._stage_m[0], y_m)))
        self.add_choice("floor", "Floor", "Few layouts have heights.", self._choose_floor)
        self.add_option("rake_m")
        self.editors["rake_m"].setPlaceholderText("Rise per row")
        self.add_switch(
            "backdrop", "Keep the rest as a backdrop", "It lies under the plan, and blocks nothing."
        )
        self.add_switch("drop_duplicates", "Drop seats listed twice", "The first of them stays.")

    def show_proposal(self, proposal: Proposal) -> None:
        options, chosen, form = proposal.options, proposal.findings.chosen, proposal.findings.form
        if proposal.imported is not None:
            self._stage_m = proposal.imported.project.venue.stage_m[:2]
        sides = {side: side.capitalize() for side in STAGE_SIDES}
        stages = {None: "Automatic" if options.stage or "stage" in chosen else "As read"} | sides
        stage = _AT_POINT if isinstance(options.stage, tuple) else proposal.value("stage")
        self.show_choice("stage", stages | {_AT_POINT: "At x, y"}, stage)
        self.show_number("stage_x", self._stage_m[0])
        self.show_number("stage_y", self._stage_m[1])
        rake_m = proposal.value("rake_m")
        floors = {None: "As in the file"} | _RAKES_M | {_OTHER: "Other rake"}
        self.show_choice("floor", floors, rake_m if rake_m in floors else _OTHER)
        self.show_number("rake_m", rake_m)
        self.editors["backdrop"].setChecked(options.backdrop)
        self.editors["drop_duplicates"].setChecked(options.drop_duplicates)
        wanted = dict.fromkeys(self.editors, form != "project")
        wanted["backdrop"] = form in (*DRAWINGS, "pretix")
        wanted["drop_duplicates"] = "drop_duplicates" in chosen
        self.show_only(wanted)
        self.setEnabled(proposal.imported is not None)

    def _choose_stage(self, stage: str | None) -> None:
        self.change(stage=self._stage_m if stage == _AT_POINT else stage)

    def _choose_floor(self, rake_m: float | str | None) -> None:
        if rake_m == _OTHER:
            self.editors["rake_m"].setFocus()
        else:
            self.change(rake_m=rake_m)
