"""Methods side by side on one snapshot."""

from functools import partial

from venueplanner.allocation.result import Run
from venueplanner.core.progress import Progress
from venueplanner.core.settings import Settings
from venueplanner.gui.panels.results import MethodMenu, ResultsPanel
from venueplanner.gui.state.workspace import Workspace
from venueplanner.gui.widgets.basic import button
from venueplanner.report.run_charts import rates_chart
from venueplanner.report.table import Table
from venueplanner.venue.model import Venue
from venueplanner.workspace.kinds import COMPARISON


class ComparePanel(ResultsPanel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(
            workspace, "compare", "Tick some methods and press Compare. All get the same snapshot.",
            "How evenly each method shares the rate is plotted here.",
        )  # fmt: skip
        self._runs: tuple[Run, ...] | None = None
        self.methods = MethodMenu("paper", "refined", "tdma", "tdma-rounds")
        self.run_button = button("Compare", "Run each ticked method.", self.start, "primary")
        self.table.picked.connect(self._adopt)
        self.lay_out(self.run_button, self.methods, None)

    def start(self) -> None:
        workspace = self.workspace
        with workspace.guard():
            work = partial(_compare, workspace.venue, workspace.settings, self.methods.chosen())
            self.task.start(work, workspace.keeper(COMPARISON))

    def refresh(self) -> None:
        if (runs := self.workspace.latest(COMPARISON)) is not self._runs:
            self._runs = runs
            self.table.show_table(_table(runs) if runs else None)
            self.chart.show_chart(rates_chart(runs) if runs else None)
        stale = bool(runs) and not self.workspace.current(COMPARISON)
        self.say(
            "Rates are bit/s/Hz. Click a method to see it on the plan." * bool(runs), stale=stale
        )
        self.table.setEnabled(not stale)

    def _adopt(self, rows: list[int]) -> None:
        if len(rows) == 1 and (runs := self.workspace.current(COMPARISON)):
            self.workspace.set_settings("Method", method=runs[rows[0]].settings.method)
            self.workspace.document.set_run(runs[rows[0]])
            self.workspace.view(map="run")


def _compare(
    venue: Venue, settings: Settings, methods: tuple[str, ...], progress: Progress
) -> tuple[Run, ...]:
    from venueplanner.allocation.run import compare_methods  # slow to import, so on the worker

    return compare_methods(venue, settings, methods, progress)


def _table(runs: tuple[Run, ...]) -> Table:
    from venueplanner.report.allocation_tables import comparison_table  # loads numba

    table = comparison_table(runs).only(
        "method", "sum_rate", "min_rate", "p5_rate", "jain_index", "gain_percent", "served"
    )
    return table.relabelled(
        sum_rate="Sum", p5_rate="5th pct", jain_index="Jain", gain_percent="Gain (%)"
    )
