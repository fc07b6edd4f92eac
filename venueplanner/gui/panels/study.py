"""Many snapshots, with a sweep: plots that fill in, and maps of the seats."""

from functools import partial

from PySide6.QtWidgets import QLineEdit, QSpinBox

from venueplanner.core.declared import specs
from venueplanner.core.progress import Progress, Step
from venueplanner.core.settings import Settings
from venueplanner.gui.commands.exports import export_study
from venueplanner.gui.panels.results import MethodMenu, ResultsPanel
from venueplanner.gui.plan.study_maps import study_case
from venueplanner.gui.state.workspace import Workspace
from venueplanner.gui.widgets.basic import button, tipped
from venueplanner.gui.widgets.form import Choice
from venueplanner.planning.studies.plan import SWEEPS, StudyPlan, parse_values
from venueplanner.planning.studies.result import Study
from venueplanner.report.study_charts import rate_chart, sum_rate_chart
from venueplanner.report.study_tables import SUMMARY_KEY, failure_lines, summary_table
from venueplanner.report.table import Table
from venueplanner.venue.model import Venue
from venueplanner.workspace.kinds import STUDY

_USUAL_VALUES = {
    "total_power_dbm": "20:40:5",
    "antennas": "60, 120, 240",
    "users": "10, 20, 30, 40",
    "rf_chains": "4, 8, 12, 16",
    "device_height_m": "0.5, 0.7, 0.9",
    "blockage": "exact, paper, none",
}


class StudyPanel(ResultsPanel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(
            workspace, "study", "One snapshot is luck. Press Start for the mean of many.",
            "Means with their 95% intervals fill in here as the study runs.",
        )  # fmt: skip
        self._study: Study | None = None
        self.run_button = button("Start", "Run the study, or resume it.", self.start, "primary")
        self.runs = tipped(QSpinBox(suffix=" runs"), specs(StudyPlan)["runs"].help)
        self.runs.setRange(*map(int, specs(StudyPlan)["runs"].limits))
        self.runs.setValue(StudyPlan.runs)
        self.sweep = Choice()
        self.sweep.offer(["No sweep", *(spec.label for spec in SWEEPS.values())], 0)
        self.sweep.setMinimumContentsLength(13)
        self.sweep.setToolTip("The setting to vary.")
        self.sweep.currentIndexChanged.connect(self._suggest_values)
        self.values = tipped(QLineEdit(), "A list, or first:last:step.")
        self._suggest_values()
        self.methods = MethodMenu("paper")
        self.showing = Choice()
        self.showing.offer(["Plot sum rate", "Plot users' rates"], 0)
        self.showing.setMinimumContentsLength(12)
        self.showing.currentIndexChanged.connect(self._draw)
        self.export = button("Export…", "Save a table as CSV, or the plot as PNG.", self._export)
        self.table.picked.connect(self._choose_case)
        self.table.setToolTip(SUMMARY_KEY)
        self.lay_out(
            self.run_button,
            self.runs,
            self.sweep,
            self.values,
            self.methods,
            self.showing,
            self.export,
        )

    def start(self) -> None:
        workspace, sweep = self.workspace, self._sweep_name()
        with workspace.guard():
            values = parse_values(sweep, self.values.text()) if sweep else ()
            plan = StudyPlan(self.runs.value(), self.methods.chosen(), sweep, values)
            keep = workspace.keeper(STUDY)

            def follow(step: Step) -> None:
                if step.partial is not workspace.latest(STUDY):
                    keep(step.partial)

            workspace.view(study_case=0)
            self.task.start(partial(_run, workspace.venue, workspace.settings, plan), keep, follow)

    def refresh(self) -> None:
        study, current = self.workspace.latest(STUDY), self.workspace.current(STUDY)
        if study is not self._study:
            self._study = study
            self.table.show_table(_table(study) if study else None)
            self._draw()
            viewing = self.workspace.viewing
            self.table.show_rows(
                [viewing.study_case] if study and viewing.map.startswith("study") else []
            )
        unfinished = current and not current.is_complete and not self.task.busy
        self.run_button.setText("Resume" if unfinished else "Start")
        self.export.setEnabled(bool(current and current.trials))
        if study is None:
            return self.say("")
        done = f"{len(study.trials):,} of {study.planned:,} snapshots. Click a row to map it."
        words = " ".join(["" if self.task.busy else done, *study.notes])
        return self.say(words, warnings=failure_lines(study), stale=not current)

    def _sweep_name(self) -> str:
        return ["", *SWEEPS][self.sweep.currentIndex()]

    def _suggest_values(self) -> None:
        sweep = self._sweep_name()
        all_aps = f"1:{max(len(self.workspace.venue.aps), 1)}:1"
        self.values.setText(_USUAL_VALUES.get(sweep, all_aps) if sweep else "")
        self.values.setEnabled(bool(sweep))

    def _draw(self) -> None:
        study = self._study
        if study is None or not study.trials:
            self.chart.show_chart(None)
        elif self.showing.currentIndex():
            self.chart.show_chart(rate_chart(study, study_case(self.workspace, study).point))
        else:
            self.chart.show_chart(sum_rate_chart(study))

    def _choose_case(self, rows: list[int]) -> None:
        if len(rows) == 1:
            shown = self.workspace.viewing.map
            self.workspace.view(
                study_case=rows[0], map=shown if shown.startswith("study") else "study rate"
            )
            self._draw()

    def _export(self) -> None:
        export_study(self, self.workspace, self.chart.chart)


def _run(venue: Venue, settings: Settings, plan: StudyPlan, progress: Progress) -> Study:
    from venueplanner.planning.studies.checkpoint import usual_checkpoint
    from venueplanner.planning.studies.runner import run_study  # slow to import, so on the worker

    def summarise(step: Step) -> None:
        _ = step.partial.summaries  # worked out and cached here, and not on the GUI thread
        progress(step)

    with usual_checkpoint(Study(venue, settings, plan)) as kept:
        return run_study(venue, settings, plan, checkpoint=kept, progress=summarise)


def _table(study: Study) -> Table:
    short = {"p5_rate": "5th pct", "jain_index": "Jain", "gain_percent": "Gain (%)"}
    return summary_table(study).relabelled(**short)
