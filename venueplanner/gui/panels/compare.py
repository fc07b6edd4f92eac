"""Methods and objectives side by side on one snapshot."""

from dataclasses import replace
from functools import partial

from venueplanner.allocation.result import Run
from venueplanner.core.progress import Progress
from venueplanner.core.settings import OBJECTIVES, Settings
from venueplanner.gui.panels.allocation_choices import SettingChoice, TickMenu
from venueplanner.gui.panels.results import ResultsPanel
from venueplanner.gui.state.workspace import Workspace
from venueplanner.gui.widgets.basic import button, tipped
from venueplanner.gui.widgets.form import Choice
from venueplanner.report.allocation_wording import (
    channel_with_caveat,
    method_label,
    objective_label,
)
from venueplanner.report.run_charts import rates_chart, trade_chart, trade_lines
from venueplanner.report.table import Table
from venueplanner.venue.model import Venue
from venueplanner.workspace.kinds import COMPARISON

_TRADE, _SPREAD = "Sum against worst", "Spread of rates"


class ComparePanel(ResultsPanel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(
            workspace, "compare", "Tick some methods and press Compare. All get the same snapshot.",
            "What the worst user gains, and the sum loses, is plotted here.",
        )  # fmt: skip
        self._runs: tuple[Run, ...] | None = None
        self._plotted: object = None
        self.run_button = button(
            "Compare", "Run each ticked method under each ticked objective.", self.start, "primary"
        )
        self.channel = SettingChoice(workspace, "propagation", " channel")
        self.methods = TickMenu("method", "paper", "refined", "tdma", "tdma-rounds")
        self.objectives = TickMenu("objective", *OBJECTIVES)
        self.plotting = tipped(Choice(), "What the chart shows.")
        self.plotting.offer([_TRADE, _SPREAD], 0)
        self.plotting.setMinimumContentsLength(13)
        self.plotting.currentIndexChanged.connect(self.refresh_soon)
        self.table.picked.connect(self._pick_rows)
        self.chart.picked.connect(self._pick_point)
        self.lay_out(
            self.run_button,
            self.channel,
            self.methods,
            self.objectives,
            None,
            self.plotting,
            chart_px=370,
        )

    def start(self) -> None:
        workspace = self.workspace
        with workspace.guard():
            ticked = self.methods.chosen(), self.objectives.chosen()
            work = partial(_compare, workspace.venue, workspace.settings, *ticked)
            self.task.start(work, workspace.keeper(COMPARISON))

    def refresh(self) -> None:
        self.channel.refresh()
        if (runs := self.workspace.latest(COMPARISON)) is not self._runs:
            self._runs, self._plotted = runs, None
            self.table.show_table(_table(runs) if runs else None)
        if self._plotted != (
            wanted := (self.plotting.currentText(), self.workspace.settings.objective)
        ):
            self._plotted = wanted
            chart = trade_chart if wanted[0] == _TRADE else rates_chart
            self.chart.show_chart(chart(self._charted_runs()) if runs else None)
        stale = bool(runs) and not self.workspace.current(COMPARISON)
        self.say(_summary(runs[0]) if runs else "", stale=stale)
        self.table.setEnabled(not stale)

    def _charted_runs(self) -> list[Run]:
        """A curve for every method and objective would be a tangle, so those show one objective."""
        runs = list(self._runs or ())
        if self.plotting.currentText() == _TRADE or len(runs) <= len(OBJECTIVES):
            return runs
        objectives = [run.settings.objective for run in runs]
        shown = self.workspace.settings.objective
        shown = shown if shown in objectives else objectives[0]
        return [run for run in runs if run.settings.objective == shown]

    def _pick_rows(self, rows: list[int]) -> None:
        if len(rows) == 1 and self._runs:
            self._adopt(self._runs[rows[0]])

    def _pick_point(self, series: int, point: int) -> None:
        runs = self._charted_runs()
        run = (
            trade_lines(runs)[series][point]
            if self.plotting.currentText() == _TRADE
            else runs[series]
        )
        self.table.show_rows([at for at, each in enumerate(self._runs or ()) if each is run])
        self._adopt(run)

    def _adopt(self, run: Run) -> None:
        if self.workspace.current(COMPARISON) is self._runs:
            own = run.settings
            self.workspace.set_settings("Method", method=own.method, objective=own.objective)
            self.workspace.document.set_run(run)
            self.workspace.view(map="run")


def _compare(
    venue: Venue,
    settings: Settings,
    methods: tuple[str, ...],
    objectives: tuple[str, ...],
    progress: Progress,
) -> tuple[Run, ...]:
    from venueplanner.allocation.run import compare_methods  # slow to import, so on the worker

    return compare_methods(venue, settings, methods, progress, objectives)


def _summary(run: Run) -> str:
    return (
        f"{channel_with_caveat(run.propagation)}, seed {run.settings.seed}. Rates are bit/s/Hz. "
        "Click one to see it."
    )


def _table(runs: tuple[Run, ...]) -> Table:
    from venueplanner.report.allocation_tables import comparison_table  # slow to import

    in_rounds = ["min_round_rate"] * any(run.allocation.rounds > 1 for run in runs)
    table = comparison_table(runs).only(
        "method", "objective", "sum_rate", "min_rate", *in_rounds, "geometric_mean_rate",
        "served", "p5_rate", "jain_index", "gain_percent",
    )  # fmt: skip
    rows = [(method_label(row[0]), objective_label(row[1]), *row[2:]) for row in table.rows]
    return replace(table, rows=rows).relabelled(
        sum_rate="Sum",
        geometric_mean_rate="Geo. mean",
        p5_rate="5th pct",
        jain_index="Jain",
        gain_percent="Sum against the first (%)",
    )
