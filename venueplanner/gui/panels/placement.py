"""Having APs placed: the goal, the proposal on the plan, and the curve behind it."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCheckBox, QLineEdit

from venueplanner.core.declared import Spec, specs
from venueplanner.core.progress import Progress, Step
from venueplanner.core.settings import Settings
from venueplanner.gui.panels.results import ResultsPanel
from venueplanner.gui.state.workspace import Workspace
from venueplanner.gui.widgets.basic import button, label, tipped
from venueplanner.gui.widgets.form import Choice, parse_number
from venueplanner.planning.placement.goal import (
    GainMap,
    Layout,
    Placement,
    PlacementGoal,
    usual_ceiling_m,
)
from venueplanner.planning.studies.result import Study
from venueplanner.report.placement_tables import curve_chart, curve_table
from venueplanner.report.study_wording import failure_lines
from venueplanner.venue.model import Venue
from venueplanner.venue.selection import Selection
from venueplanner.workspace.kinds import GAINS, PLACEMENT, PLACEMENT_RATES, PROPOSAL
from venueplanner.workspace.proposal import Proposal

_GOAL = specs(PlacementGoal)
_AMOUNTS = replace(_GOAL["count"], automatic=""), Spec("", "Target coverage", "", "%", (1.0, 100.0))
_RATE_RUNS = 30


class PlacementPanel(ResultsPanel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(
            workspace, "placement",
            "Press Place for the best AP positions. Pinned APs stay. To limit where APs may "
            "hang, draw a ceiling, truss or wall run.",
            "Coverage is plotted here against the number of APs.",
        )  # fmt: skip
        self._shown: object = None
        self.run_button = button("Place", "Search for the best positions.", self.start, "primary")
        self.mode = Choice()
        self.mode.offer(["APs", "% coverage"], 0)
        self.mode.setMinimumContentsLength(8)
        self.mode.setToolTip("Place so many APs, or as few as reach this mean coverage.")
        self.amount = tipped(QLineEdit("3"), _GOAL["count"].help)
        self.mode.activated.connect(lambda mode: self.amount.setText("90" if mode else "3"))
        self.ceiling = tipped(QLineEdit(), _GOAL["height_m"].help)
        for field in (self.amount, self.ceiling):
            field.setMaximumWidth(48)
        self.worst = tipped(QCheckBox("Favour worst"), _GOAL["favour"].help)
        self.gains = button("One more AP?", "Map where one more would help most.", self.map_gains)
        self.gains.setCheckable(True)
        self.rates = button(
            "Add sum rate", f"Study {_RATE_RUNS} snapshots for each number of APs.", self._study
        )
        self.accept_button = button("Accept", "Use these APs.", self.accept, "primary")
        self.discard = button(
            "Discard", "Keep the APs as they are.", lambda: workspace.forget(PROPOSAL)
        )
        self.table.picked.connect(self._propose_row)
        self.lay_out(
            self.run_button, self.amount, self.mode, label("at", wrap=False), self.ceiling,
            label("m", wrap=False), self.worst, None, self.gains, self.rates,
            beside_status=(self.accept_button, self.discard),
        )  # fmt: skip

    def start(self) -> None:
        workspace, mode = self.workspace, self.mode.currentIndex()
        with workspace.guard():
            amount: Any = parse_number(self.amount.text(), _AMOUNTS[mode])
            goal = PlacementGoal(
                count=None if mode else amount,
                target=amount / 100 if mode else None,
                height_m=self._height_m(),
                favour="worst" if self.worst.isChecked() else "mean",
            )
            workspace.forget(PROPOSAL, GAINS, PLACEMENT)
            workspace.view(map="placement")
            keep, propose = workspace.keeper(PLACEMENT), workspace.keeper(PROPOSAL)

            def finish(outcome: tuple[Placement, Proposal]) -> None:
                keep(outcome[0])
                propose(outcome[1])

            def follow(step: Step) -> None:
                shown = workspace.latest(PROPOSAL)
                if shown is None or shown.layout is not step.partial:
                    propose(Proposal(step.partial))

            self.task.start(
                partial(_place, workspace.venue, workspace.settings, goal), finish, follow
            )

    def accept(self) -> None:
        workspace = self.workspace
        if proposal := workspace.current(PROPOSAL):
            workspace.jobs.cancel("placement")
            workspace.forget(PROPOSAL)
            workspace.view(map="any")
            workspace.edit(
                "Place APs", lambda v: (replace(v, aps=proposal.layout.aps), Selection())
            )

    def map_gains(self) -> None:
        workspace = self.workspace
        showing = workspace.current(GAINS)
        workspace.forget(GAINS, PROPOSAL)
        if not showing:
            with workspace.guard():
                work = partial(_gains, workspace.venue, workspace.settings, self._height_m())
                self.task.start(work, workspace.keeper(GAINS))
                workspace.view(map="placement")

    def showEvent(self, event: QShowEvent) -> None:
        if self.workspace.current(PROPOSAL) and not event.spontaneous():
            self.workspace.view(map="placement")
        super().showEvent(event)

    def refresh(self) -> None:
        workspace = self.workspace
        placement, rates = workspace.latest(PLACEMENT), workspace.current(PLACEMENT_RATES)
        if self._shown != (placement, rates):
            self._shown = placement, rates
            self.table.show_table(curve_table(placement, rates) if placement else None)
            self.chart.show_chart(curve_chart(placement) if placement else None)
        proposal, current = workspace.current(PROPOSAL), workspace.current(PLACEMENT)
        for each in (self.accept_button, self.discard):
            each.setVisible(bool(proposal) and not self.task.busy)
        self.rates.setEnabled(bool(current))
        self.table.setEnabled(bool(current) or not placement)
        self.gains.setChecked(bool(workspace.current(GAINS)))
        self.ceiling.setEnabled(not workspace.venue.mounts)
        self.ceiling.setPlaceholderText(
            "–" if workspace.venue.mounts else f"{usual_ceiling_m(workspace.venue):g}"
        )
        warnings = [placement.shortfall] if placement and placement.shortfall else []
        warnings += failure_lines(rates) if rates else []
        self.say(
            self._words(proposal, current), warnings=warnings, stale=bool(placement and not current)
        )

    def _words(self, proposal: Proposal | None, placement: Placement | None) -> str:
        if proposal is None:
            return "Click a row to preview that number of APs." if placement else ""
        analysis, layout = self.workspace.analysis, proposal.layout
        now = f" Now: {analysis.coverage.mean_p_any:.1%}." if analysis else ""
        return f"Proposed: {len(layout.aps)} APs, {layout.mean_p_any:.1%} mean coverage.{now}"

    def _height_m(self) -> float | None:
        return parse_number(self.ceiling.text(), _GOAL["height_m"])

    def _propose_row(self, rows: list[int]) -> None:
        workspace = self.workspace
        if len(rows) == 1 and (placement := workspace.current(PLACEMENT)) and not self.task.busy:
            workspace.forget(GAINS)
            workspace.view(map="placement")
            work = partial(_covered, workspace.venue, workspace.settings, placement.curve[rows[0]])
            workspace.jobs.start("placement", work, workspace.keeper(PROPOSAL))

    def _study(self) -> None:
        workspace = self.workspace
        if placement := workspace.current(PLACEMENT):
            work = partial(_rates, workspace.venue, workspace.settings, placement)
            self.task.start(work, workspace.keeper(PLACEMENT_RATES))


# The search is slow to import, so these do that on the worker.


def _place(
    venue: Venue, settings: Settings, goal: PlacementGoal, progress: Progress
) -> tuple[Placement, Proposal]:
    from venueplanner.planning.placement.planner import place_aps

    placement = place_aps(venue, settings, goal, progress)
    return placement, _covered(venue, settings, placement, progress)


def _covered(venue: Venue, settings: Settings, layout: Layout, progress: Progress) -> Proposal:
    from venueplanner.blockage.coverage import coverage

    return Proposal(layout, coverage(replace(venue, aps=layout.aps), settings, progress))


def _gains(venue: Venue, settings: Settings, height_m: float | None, progress: Progress) -> GainMap:
    from venueplanner.planning.placement.planner import gain_map

    return gain_map(venue, settings, height_m, progress)


def _rates(venue: Venue, settings: Settings, placement: Placement, progress: Progress) -> Study:
    from venueplanner.planning.placement.rates import study_layouts

    return study_layouts(venue, settings, placement, _RATE_RUNS, progress)
