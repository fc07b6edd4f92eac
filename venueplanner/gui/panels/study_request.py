"""The controls that say what to study, and the work that they ask for."""

import time
from dataclasses import dataclass, replace
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QLineEdit, QSpinBox

from venueplanner.core.declared import specs
from venueplanner.core.progress import Progress, Step
from venueplanner.core.settings import Settings
from venueplanner.gui.panels.results import MethodMenu
from venueplanner.gui.state.workspace import Workspace
from venueplanner.gui.widgets.basic import plain_tip, tipped
from venueplanner.gui.widgets.form import Choice
from venueplanner.planning.studies.house_result import HouseStudy
from venueplanner.planning.studies.plan import (
    ALLOCATION_SWEEPS,
    HOUSE_SWEEPS,
    SWEEPS,
    StudyPlan,
    parse_values,
)
from venueplanner.planning.studies.result import Study
from venueplanner.venue.model import Venue

_USUAL_VALUES = {
    "total_power_dbm": "20:40:5",
    "antennas": "60, 120, 240",
    "users": "10, 20, 30, 40",
    "rf_chains": "4, 8, 12, 16",
    "device_height_m": "0.5, 0.7, 0.9",
    "round_size": "full, auto",
    "active_share": "0.1:0.5:0.1",
    "demand_mbps": "50, 100, 200, 400",
    "channels": "1, 2, 3, 4, 6",
    "max_clients": "8, 15, 20, 32",
    "eirp_limit_dbm": "30:45:5",
    "device_loss_db": "5:20:5",
}
_SUGGESTED_COUNTS = 6
_LONGEST_GAP_S = 2.0  # between two updates of the table


@dataclass(frozen=True)
class StudyRequest:
    plan: StudyPlan
    of_a_house: bool
    designed: bool  # each number of APs gets a layout designed for it

    @classmethod
    def of(cls, study: Study | HouseStudy) -> "StudyRequest":
        plan = study.plan
        return cls(replace(plan, layouts=()), isinstance(study, HouseStudy), bool(plan.layouts))

    def continues(self, study: Study | HouseStudy) -> bool:
        """Whether it asks for that study, with any number of runs."""
        return replace(self, plan=replace(self.plan, runs=study.plan.runs)) == self.of(study)

    def run(self, venue: Venue, settings: Settings, progress: Progress) -> Study | HouseStudy:
        """On a worker, where the slow imports belong."""
        from venueplanner.planning.studies.checkpoint import usual_checkpoint
        from venueplanner.planning.studies.runners import run_either

        plan = self.plan
        if self.designed:
            from venueplanner.planning.studies.house_runner import with_designed_layouts

            plan = with_designed_layouts(
                venue, settings, plan, lambda step: progress(replace(step, partial=None))
            )

        due_s = 0.0

        def summarise(step: Step) -> None:
            """Here and not on the GUI thread, and for no more than a tenth of the time."""
            nonlocal due_s
            if (started_s := time.monotonic()) < due_s:
                return progress(replace(step, partial=None))
            _ = step.partial.summaries  # which the study then keeps
            due_s = started_s + min(10 * (time.monotonic() - started_s), _LONGEST_GAP_S)
            return progress(step)

        empty: Any = (HouseStudy if self.of_a_house else Study)(venue, settings, plan)
        with usual_checkpoint(empty) as kept:
            return run_either(empty, checkpoint=kept, progress=summarise)


class StudyControls(QObject):
    changed = Signal()

    def __init__(self, workspace: Workspace, parent: QObject) -> None:
        super().__init__(parent)
        self._workspace = workspace
        self.subject = _choice("Many NOMA allocations, or many snapshots of a full house.", 9)
        self.subject.offer(["Allocation", "Full house"], 0)
        self.runs = tipped(QSpinBox(suffix=" runs"), specs(StudyPlan)["runs"].help)
        self.runs.setRange(*map(int, specs(StudyPlan)["runs"].limits))
        self.runs.setValue(StudyPlan.runs)
        self.sweep = _choice("The setting to vary.", 12)
        self.values = QLineEdit(placeholderText="Values")
        self.methods = MethodMenu("paper")
        self.layouts = _choice(
            "Design a layout for each number of APs, or take the first so many of those that hang.",
            9,
        )
        self.layouts.offer(["Designed", "As they hang"], 0)
        self.widgets = self.subject, self.runs, self.sweep, self.values, self.methods, self.layouts
        self.subject.currentIndexChanged.connect(self.offer_sweeps)
        self.sweep.currentIndexChanged.connect(self._suggest_values)
        for edited in (self.values.textChanged, self.layouts.currentIndexChanged):
            edited.connect(self.changed)
        self.methods.menu().triggered.connect(self.changed)

    def request(self) -> StudyRequest:
        """Raises InputError for values that cannot be read."""
        sweep, house = self._sweep_name(), self._of_a_house()
        values = parse_values(sweep, self.values.text()) if sweep else ()
        plan = StudyPlan(self.runs.value(), () if house else self.methods.chosen(), sweep, values)
        return StudyRequest(
            plan, house, house and sweep == "aps" and not self.layouts.currentIndex()
        )

    def show_request(self, request: StudyRequest) -> None:
        plan = request.plan
        self.subject.setCurrentIndex(request.of_a_house)
        self.runs.setValue(plan.runs)
        self.sweep.setCurrentIndex(
            self._sweeps().index(plan.sweep) if plan.sweep in self._sweeps() else 0
        )
        self.values.setText(
            ", ".join(f"{v:.10g}" if type(v) is float else str(v) for v in plan.values)
        )
        self.layouts.setCurrentIndex(plan.sweep == "aps" and not request.designed)
        for name, tick in self.methods.ticks.items() if plan.methods else ():
            tick.setChecked(name in plan.methods)

    def offer_sweeps(self) -> None:
        """Call it first once the widgets have their parent, since it shows and hides some."""
        labels = [SWEEPS[name].label if name else "No sweep" for name in self._sweeps()]
        self.sweep.offer(labels, 1 if self._of_a_house() else 0)
        self._suggest_values()

    def _of_a_house(self) -> bool:
        return bool(self.subject.currentIndex())

    def _sweeps(self) -> tuple[str, ...]:
        return ("", *(HOUSE_SWEEPS if self._of_a_house() else ALLOCATION_SWEEPS))

    def _sweep_name(self) -> str:
        return self._sweeps()[max(self.sweep.currentIndex(), 0)]

    def _suggest_values(self) -> None:
        sweep = self._sweep_name()
        choices = ", ".join(SWEEPS[sweep].only_choices) if sweep else ""
        counts = _counts(len(self._workspace.venue.aps)) if sweep == "aps" else ""
        self.values.setText(_USUAL_VALUES.get(sweep, choices or counts))
        self.values.setCursorPosition(0)
        self.values.setEnabled(bool(sweep))
        about = SWEEPS[sweep].help if sweep and sweep != "aps" else ""
        self.values.setToolTip(plain_tip(f"A list, or first:last:step. {about}".strip()))
        self.methods.setHidden(self._of_a_house())
        self.layouts.setHidden(not (self._of_a_house() and sweep == "aps"))
        self.changed.emit()


def _choice(tip: str, letters: int) -> Choice:
    choice = tipped(Choice(), tip)
    choice.setMinimumContentsLength(letters)
    return choice


def _counts(aps: int) -> str:
    """A few numbers of APs, evenly spaced up to the venue's own."""
    aps = aps or _SUGGESTED_COUNTS
    step = -(-aps // _SUGGESTED_COUNTS)
    return f"{(aps - 1) % step + 1}:{aps}:{step}"
