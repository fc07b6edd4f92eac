"""Running one allocation, and its users and convergence."""

from collections.abc import Callable
from functools import partial

import numpy as np

from venueplanner.allocation.result import Run, Trace
from venueplanner.core.progress import Progress, Step
from venueplanner.core.settings import Settings
from venueplanner.gui.commands.exports import export_users
from venueplanner.gui.panels.allocation_choices import SettingChoice
from venueplanner.gui.panels.results import ResultsPanel
from venueplanner.gui.plan.editor import PlanEditor
from venueplanner.gui.state.workspace import Workspace
from venueplanner.gui.widgets.basic import button
from venueplanner.gui.widgets.form import Choice
from venueplanner.report.allocation_wording import run_in_brief, run_remarks
from venueplanner.report.run_charts import convergence_chart
from venueplanner.report.table import Table
from venueplanner.venue.model import Venue
from venueplanner.venue.selection import Selection
from venueplanner.workspace.kinds import PARTIAL_RUN

# The planner's columns first, since the panel is seldom wide enough for all.
_FIRST_COLUMNS = ("seat", "ap", "rate_mbps", "role", "los", "sinr_db")


class AllocationPanel(ResultsPanel):
    def __init__(self, workspace: Workspace, plan: PlanEditor) -> None:
        super().__init__(
            workspace, "run", "Press Run to give the active users their APs, beams and power.",
            "Each stage's progress is plotted here: MWCS, SA and DC.",
        )  # fmt: skip
        self._plan = plan
        self._run: Run | None = None
        self._tables: tuple[Table, ...] = ()  # of users and of APs
        self._warnings: list[str] = []
        self._asked_for: Run | None = None  # here, and not by an export, which has its own to say
        self._traces: tuple[Trace, ...] = ()  # as plotted
        self._live: tuple[Trace, ...] = ()  # of the run in progress
        self.run_button = button("Run", "Allocate one snapshot (Ctrl+R).", self.start, "primary")
        self.channel = SettingChoice(workspace, "propagation", " channel")
        self.method = SettingChoice(workspace, "method")
        self.objective = SettingChoice(workspace, "objective")
        self.export = button(
            "Export…", "Save the users as CSV or JSON.", lambda: export_users(self, workspace)
        )
        another = button("Another snapshot", "Run with the next seed.", self._next_seed)
        self.listing = Choice()
        self.listing.offer(["Users", "APs"], 0)
        self.listing.setMinimumContentsLength(4)
        self.listing.setToolTip("List the users, or each AP's load, power and peak EIRP.")
        self.listing.currentIndexChanged.connect(self.refresh_soon)
        self.table.picked.connect(self._select)
        workspace.jobs.changed.connect(self._end_preview)
        self.lay_out(
            self.run_button, self.channel, self.method, self.objective, another, None,
            self.listing, self.export,
        )  # fmt: skip

    def start(self) -> None:
        self._live = ()
        self.workspace.forget(PARTIAL_RUN)
        work = partial(_allocate, self.workspace.venue, self.workspace.settings)
        self.task.start(
            work, self._finish, partial(self._follow, self.workspace.keeper(PARTIAL_RUN))
        )

    def refresh(self) -> None:
        workspace, run = self.workspace, self.workspace.project.run
        for choice in (self.channel, self.method, self.objective):
            choice.refresh()
        self.export.setEnabled(workspace.current_run is not None)
        if run is not self._run:
            self._run, self._tables, self._warnings = run, (), []
            workspace.jobs.cancel("run tables")
            if run:
                workspace.jobs.start("run tables", partial(_tabulate, run), self._show_table)
        self._plot(self._live if self.task.busy else run.allocation.traces if run else ())
        stale = run is not None and workspace.current_run is None
        self.say(_summary(run) if run else "", warnings=self._warnings, stale=stale)
        self.explain(run_in_brief(run) if run else "", run_remarks(run) if run else ())
        if so_far := workspace.current(PARTIAL_RUN):
            self.say(f"{so_far.allocation.served.sum():,} served so far.")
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

    def _follow(self, preview: Callable[[Run], None], step: Step) -> None:
        if isinstance(step.partial, Trace):
            by_stage = {trace.stage: trace for trace in (*self._live, step.partial)}
            self._live = tuple(by_stage.values())
        elif step.partial is not (shown := self.workspace.latest(PARTIAL_RUN)):
            self._live = step.partial.allocation.traces
            preview(step.partial)
            if shown is None:  # only once, so that the user can look at another map meanwhile
                self.workspace.view(map="run")
        self.refresh_soon()

    def _end_preview(self) -> None:
        if not self.task.busy and self.workspace.latest(PARTIAL_RUN) is not None:
            self.workspace.forget(PARTIAL_RUN)

    def _plot(self, traces: tuple[Trace, ...]) -> None:
        if traces != self._traces:
            self._traces = traces
            self.chart.show_chart(convergence_chart(traces) if traces else None)

    def _finish(self, run: Run) -> None:
        self._asked_for = run
        self.workspace.document.set_run(run)
        self.workspace.forget(PARTIAL_RUN)
        self.workspace.view(map="run")

    def _show_table(self, outcome: tuple[tuple[Table, ...], list[str]]) -> None:
        self._tables, self._warnings = outcome
        if self._warnings and self._asked_for and self.workspace.current_run is self._asked_for:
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
    rounds = f" in {result.rounds:,} rounds" if result.rounds > 1 else ""
    lowest = _mbps(result.min_rate * mhz)
    if rounds:
        lowest += f" on average and {_mbps(result.min_round_rate * mhz)} in its round"
    return (
        f"{result.served.sum():,} of {len(result.ap):,} served{rounds}. "
        f"Sum {result.sum_rate * mhz:,.0f} Mbit/s, lowest {lowest}, "
        f"5th percentile {_mbps(result.p5_rate * mhz)}, Jain's index {result.jain_index:.2f}."
    )


def _mbps(rate: float) -> str:
    return f"{rate:,.0f}" if rate >= 10 else f"{rate:.2g}"
