"""Having APs placed or designed: the proposal on the plan, and the curve behind it."""

from dataclasses import replace
from functools import partial
from typing import cast

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QSplitter, QVBoxLayout

from venueplanner.core.phrases import counted
from venueplanner.core.progress import Step
from venueplanner.gui.panels import placement_work as work
from venueplanner.gui.panels.placement_goals import MOST_IN_SIGHT, GoalBar, Purpose
from venueplanner.gui.panels.results import ResultsPanel
from venueplanner.gui.state.workspace import Workspace
from venueplanner.gui.widgets.basic import button, label
from venueplanner.planning.design.goal import Design, DesignGoal
from venueplanner.planning.placement.goal import Placement
from venueplanner.report.capacity_wording import requirement_sentence, verdict_headline
from venueplanner.report.design_tables import (
    design_curve_chart,
    design_curve_table,
    limit_sentence,
    near_miss_sentence,
)
from venueplanner.report.placement_tables import curve_chart, curve_table
from venueplanner.report.study_wording import failure_lines
from venueplanner.venue.selection import Selection
from venueplanner.workspace.kinds import (
    DESIGN,
    GAINS,
    PLACEMENT,
    PLACEMENT_RATES,
    PROPOSAL,
    VERDICT,
)
from venueplanner.workspace.proposal import Proposal

_PREVIEW_LANE = "proposal"
_PICK_A_ROW = "Click a row to preview that number of APs."


class PlacementPanel(ResultsPanel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(
            workspace, "placement",
            "Choose what the APs are for, and press Place. Pinned APs stay. To limit where APs "
            "may hang, draw a ceiling, truss or wall run.",
            "What each number of APs gives is plotted here.",
        )  # fmt: skip
        self._shown: object = None
        self.run_button = button("Place", "Search for the best layout.", self.start, "primary")
        self.goal = GoalBar()
        self.goal.changed.connect(self.refresh_soon)
        self.goal.mode.activated.connect(lambda: self._withdraw())  # it was for another purpose
        self.gains = button(
            "One more AP?", "Map where one more would add most line of sight.", self.map_gains
        )
        self.gains.setCheckable(True)
        self.rates = button(
            "Add sum rate", f"Study {work.RATE_RUNS} snapshots for each number of APs.", self._study
        )
        self.accept_button = button("Accept", "Use these APs.", self.accept, "primary")
        self.discard = button("Discard", "Keep the APs as they are.", self._withdraw)
        self.task.cancel.clicked.connect(self._withdraw_unfinished)
        self.table.picked.connect(self._propose_row)
        self.chart.picked.connect(lambda series, point: self._propose_row([point] * (not series)))
        self.lay_out(
            self.run_button, self.goal, None, self.gains, self.rates,
            beside_status=(self.accept_button, self.discard),
        )  # fmt: skip
        for split in self.findChildren(QSplitter):  # the curve matters more than the table
            split.setSizes([360, 460])
        self.limit = label("", "warning")  # too long for the line of status
        cast(QVBoxLayout, self.layout()).insertWidget(2, self.limit)

    def start(self, purpose: Purpose | None = None) -> None:
        workspace = self.workspace
        self.goal.choose(purpose or self.goal.purpose)
        self.goal.show_venue(workspace.venue)
        with workspace.guard():
            goal, inputs = self.goal.goal(), (workspace.venue, workspace.settings)
            self._withdraw()
            workspace.view(map="placement")
            propose = workspace.keeper(PROPOSAL)

            def follow(step: Step) -> None:
                shown = workspace.latest(PROPOSAL)
                if shown is None or shown.aps is not step.partial:
                    propose(Proposal(step.partial))

            if isinstance(goal, DesignGoal):
                workspace.forget(DESIGN)
                keep_design = workspace.keeper(DESIGN)

                def designed(design: Design) -> None:
                    keep_design(design)
                    propose(Proposal(design.aps, verdict=design.verdict))
                    self._work_out_proposal(for_capacity=True)

                self.task.start(partial(work.design, *inputs, goal), designed, follow)
            else:
                workspace.forget(PLACEMENT)
                keep_placement = workspace.keeper(PLACEMENT)

                def placed(placement: Placement) -> None:
                    keep_placement(placement)
                    propose(Proposal(placement.aps))
                    self._work_out_proposal(for_capacity=False)

                self.task.start(partial(work.place, *inputs, goal), placed, follow)

    def accept(self) -> None:
        workspace = self.workspace
        if proposal := workspace.current(PROPOSAL):
            workspace.jobs.cancel("placement")
            self._withdraw()
            workspace.view(map="satisfied" if self.goal.purpose.for_capacity else "any")
            workspace.edit("Place APs", lambda v: (replace(v, aps=proposal.aps), Selection()))

    def map_gains(self) -> None:
        workspace = self.workspace
        showing = workspace.current(GAINS)
        self._withdraw()
        if not showing:
            if self.goal.purpose.for_capacity:
                self.goal.choose(MOST_IN_SIGHT)
            with workspace.guard():
                inputs = workspace.venue, workspace.settings, self.goal.height_m()
                self.task.start(partial(work.gains, *inputs), workspace.keeper(GAINS))
                workspace.view(map="placement")

    def showEvent(self, event: QShowEvent) -> None:
        if self.workspace.current(PROPOSAL) and not event.spontaneous():
            self.workspace.view(map="placement")
        super().showEvent(event)

    def refresh(self) -> None:
        workspace, for_capacity = self.workspace, self.goal.purpose.for_capacity
        proposal = workspace.current(PROPOSAL)
        self.goal.show_venue(workspace.venue)
        for each in (self.accept_button, self.discard):
            each.setVisible(bool(proposal) and not self.task.busy)
        for each in (self.gains, self.rates):
            each.setHidden(for_capacity)
        self.goal.setEnabled(not self.task.busy)
        self.limit.setText(
            limit_sentence(proposal.verdict) if proposal and proposal.verdict else ""
        )
        self.limit.setHidden(not self.limit.text())
        (self._refresh_design if for_capacity else self._refresh_placement)(proposal)

    def _refresh_design(self, proposal: Proposal | None) -> None:
        workspace = self.workspace
        design, current = workspace.latest(DESIGN), workspace.current(DESIGN)
        if self._shown is not design:
            self._shown = design
            self.table.show_table(design_curve_table(design) if design else None)
            self.chart.show_chart(design_curve_chart(design) if design else None)
        self.table.setEnabled(bool(current) or not design)
        self.table.show_rows(rows := _rows_of(proposal, current))
        if not (proposal and (verdict := proposal.verdict)):
            words = _PICK_A_ROW if current else requirement_sentence(workspace.settings)
            self.say(words, stale=bool(design and not current))
            return
        if current and rows:  # the map goes on sharpening, but the figure stays that of its row
            point = current.curve[rows[0]]
            verdict = replace(
                verdict, satisfied=point.satisfied, satisfied_ci95=point.satisfied_ci95
            )
        now = workspace.current(VERDICT)
        words = f"{counted(len(verdict.aps), 'AP')} proposed. {verdict_headline(verdict)}."
        words += f" Now: {now.satisfied:.1%}." if now else ""
        if current and current.aps == proposal.aps:
            words += f" {near_miss_sentence(current)}"
        self.say(words)

    def _refresh_placement(self, proposal: Proposal | None) -> None:
        workspace = self.workspace
        placement, rates = workspace.latest(PLACEMENT), workspace.current(PLACEMENT_RATES)
        if self._shown != (placement, rates):
            self._shown = placement, rates
            self.table.show_table(curve_table(placement, rates) if placement else None)
            self.chart.show_chart(curve_chart(placement) if placement else None)
        current, analysis = workspace.current(PLACEMENT), workspace.analysis
        self.rates.setEnabled(bool(current))
        self.table.setEnabled(bool(current) or not placement)
        self.table.show_rows(_rows_of(proposal, current))
        self.gains.setChecked(bool(workspace.current(GAINS)))
        words = _PICK_A_ROW if current else ""
        if proposal and proposal.coverage:
            aps, mean_p_any = counted(len(proposal.aps), "AP"), proposal.coverage.mean_p_any
            words = f"{aps} proposed: {mean_p_any:.1%} mean coverage."
            words += f" Now: {analysis.coverage.mean_p_any:.1%}." if analysis else ""
        warnings = [placement.shortfall] if placement and placement.shortfall else []
        warnings += failure_lines(rates) if rates else []
        self.say(words, warnings=warnings, stale=bool(placement and not current))

    def _propose_row(self, rows: list[int]) -> None:
        workspace, for_capacity = self.workspace, self.goal.purpose.for_capacity
        found = workspace.current(DESIGN) if for_capacity else workspace.current(PLACEMENT)
        if len(rows) == 1 and found and not self.task.busy:
            self._withdraw()
            workspace.view(map="placement")
            workspace.keeper(PROPOSAL)(Proposal(found.curve[rows[0]].aps))
            self._work_out_proposal(for_capacity)

    def _work_out_proposal(self, for_capacity: bool) -> None:
        """Its figures for each seat, which the plan shows."""
        workspace = self.workspace
        if (proposal := workspace.current(PROPOSAL)) is None:
            return
        propose = workspace.keeper(PROPOSAL)

        def keep(better: Proposal | None) -> None:
            shown = workspace.latest(PROPOSAL)
            if better and shown and better.sharpens(shown):
                propose(better)

        figures = work.judged if for_capacity else work.covered
        job = partial(figures, workspace.venue, workspace.settings, proposal.aps)
        workspace.jobs.start(_PREVIEW_LANE, job, keep, progress=lambda step: keep(step.partial))

    def _withdraw(self) -> None:
        self.workspace.jobs.cancel(_PREVIEW_LANE)
        self.workspace.forget(PROPOSAL, GAINS)

    def _withdraw_unfinished(self) -> None:
        """A design that was stopped has not been judged, so its APs are not on offer."""
        shown = self.workspace.latest(PROPOSAL)
        if shown and self.goal.purpose.for_capacity and not shown.verdict:
            self._withdraw()

    def _study(self) -> None:
        workspace = self.workspace
        if placement := workspace.current(PLACEMENT):
            job = partial(work.rates, workspace.venue, workspace.settings, placement)
            self.task.start(job, workspace.keeper(PLACEMENT_RATES))


def _rows_of(proposal: Proposal | None, found: Design | Placement | None) -> list[int]:
    """The row of the curve that is being proposed, if any is."""
    layouts = [each.aps for each in found.curve] if found else []
    return [layouts.index(proposal.aps)] if proposal and proposal.aps in layouts else []
