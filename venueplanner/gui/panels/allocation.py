"""Running one allocation, and its users and convergence."""

from functools import partial

import numpy as np

from venueplanner.allocation.result import Run, Trace
from venueplanner.core.progress import Progress, Step
from venueplanner.core.settings import METHODS, Settings
from venueplanner.gui.commands.exports import export_users
from venueplanner.gui.panels.results import METHOD_HELP, ResultsPanel
from venueplanner.gui.plan.editor import PlanEditor
from venueplanner.gui.state.workspace import Workspace
from venueplanner.gui.widgets.basic import button, label
from venueplanner.gui.widgets.form import Choice
from venueplanner.report.run_charts import convergence_chart
from venueplanner.report.table import Table
from venueplanner.venue.model import Venue
from venueplanner.venue.selection import Selection

# The planner's columns first, since the panel is seldom wide enough for all.
_FIRST_COLUMNS = ("seat", "ap", "rate_mbps", "role", "los", "sinr_db")


class AllocationPanel(ResultsPanel):
    def __init__(self, workspace: Workspace, plan: PlanEditor) -> None:
        super().__init__(
            workspace, "run", "Press Run to give the active users their APs, beams and power.",
            "The sum rate is plotted here as each stage improves it.",
        )  # fmt: skip
        self._plan = plan
        self._run: Run | None = None
        self._tables: tuple[Table, ...] = ()  # of users and of APs
        self._warnings: list[str] = []
        self._traces: tuple[Trace, ...] = ()  # as plotted
        self._live: tuple[Trace, ...] = ()  # of the run in progress
        self.run_button = button("Run", "Allocate one snapshot (Ctrl+R).", self.start, "primary")
        self.method = Choice()
        self.method.addItems(METHODS)
        self.method.setMinimumContentsLength(9)
        self.method.textActivated.connect(
            lambda name: workspace.set_settings("Method", method=name)
        )
        self.export = button(
            "Export…", "Save the users as CSV or JSON.", lambda: export_users(self, workspace)
        )
        another = button("Another snapshot", "Run with the next seed.", self._next_seed)
        self.listing = Choice()
        self.listing.offer(["List users", "List APs"], 0)
        self.listing.setMinimumContentsLength(9)
        self.listing.setToolTip("The users, or each AP's load, power and peak EIRP.")
        self.listing.currentIndexChanged.connect(self.refresh_soon)
        self.table.picked.connect(self._select)
        self.lay_out(
            self.run_button,
            label("Method", wrap=False),
            self.method,
            another,
            None,
            self.listing,
            self.export,
        )

    def start(self) -> None:
        self._live = ()
        work = partial(_allocate, self.workspace.venue, self.workspace.settings)
        self.task.start(work, self._finish, self._follow)

    def refresh(self) -> None:
        workspace, run = self.workspace, self.workspace.project.run
        self.method.setCurrentText(workspace.settings.method)
        self.method.setToolTip(METHOD_HELP[workspace.settings.method])
        self.export.setEnabled(workspace.current_run is not None)
        if run is not self._run:
            self._run, self._tables, self._warnings = run, (), []
            workspace.jobs.cancel("run tables")
            if run:
                workspace.jobs.start("run tables", partial(_tabulate, run), self._show_table)
        self._plot(self._live if self.task.busy else run.allocation.traces if run else ())
        stale = run is not None and workspace.current_run is None
        self.say(_summary(run) if run else "", warnings=self._warnings, stale=stale)
        self.table.setEnabled(not stale)
        self.table.show_table(self._tables[self.listing.currentIndex()] if self._tables else None)
        if self._tables and self.listing.currentIndex():
            self.table.show_rows(() if stale else workspace.selection.aps)
        elif run and self._tables:
            chosen = np.isin(run.seat, workspace.selection.seats) & (not stale)
            self.table.show_rows(np.flatnonzero(chosen).tolist())

    def _next_seed(self) -> None:
        self.workspace.set_settings("Seed", seed=(self.workspace.settings.seed + 1) % 2**32)
        self.start()

    def _follow(self, step: Step) -> None:
        by_stage = {trace.stage: trace for trace in (*self._live, step.partial)}
        self._live = tuple(by_stage.values())
        self.refresh_soon()

    def _plot(self, traces: tuple[Trace, ...]) -> None:
        if traces != self._traces:
            self._traces = traces
            self.chart.show_chart(convergence_chart(traces) if traces else None)

    def _finish(self, run: Run) -> None:
        self.workspace.document.set_run(run)
        self.workspace.view(map="run")

    def _show_table(self, outcome: tuple[tuple[Table, ...], list[str]]) -> None:
        self._tables, self._warnings = outcome
        if self._warnings and self.workspace.current_run:
            self.workspace.said.emit(" ".join(self._warnings))
        self.refresh_soon()

    def _select(self, rows: list[int]) -> None:
        if run := self.workspace.current_run:
            self.workspace.view(map="run")
            of_aps = self.listing.currentIndex()
            self._plan.reveal(Selection(aps=tuple(rows)) if of_aps else Selection(run.seat[rows]))


def _allocate(venue: Venue, settings: Settings, progress: Progress) -> Run:
    from venueplanner.allocation.run import allocate  # slow to import, so here on the worker

    return allocate(venue, settings, progress)


def _tabulate(run: Run, progress: Progress) -> tuple[tuple[Table, ...], list[str]]:
    from venueplanner.report.allocation_tables import radiation_table, run_warnings, user_table

    table = user_table(run)
    keys = dict.fromkeys([*_FIRST_COLUMNS, *(column.key for column in table.columns)])
    return (table.only(*keys), radiation_table(run)), run_warnings(run)


def _summary(run: Run) -> str:
    result, mhz = run.allocation, run.settings.bandwidth_mhz
    rounds = f" in {result.rounds} rounds" if result.rounds > 1 else ""
    return (
        f"{result.served.sum():,} of {len(result.ap):,} served{rounds}. "
        f"Sum {result.sum_rate * mhz:,.0f} Mbit/s, lowest {result.min_rate * mhz:,.0f}, "
        f"5th percentile {result.p5_rate * mhz:,.0f}, Jain's index {result.jain_index:.2f}."
    )
