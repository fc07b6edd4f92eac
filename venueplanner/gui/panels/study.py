"""Many snapshots, with a sweep: plots that fill in, and maps of the seats."""

from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from venueplanner.core.chart import Chart
from venueplanner.core.errors import InputError
from venueplanner.gui.commands.exports import export_study
from venueplanner.gui.panels.results import ResultsPanel
from venueplanner.gui.panels.study_request import StudyControls, StudyRequest
from venueplanner.gui.plan.study_maps import current_study, latest_study, study_case
from venueplanner.gui.state.workspace import Workspace
from venueplanner.gui.widgets.basic import button, plain_tip, tipped
from venueplanner.gui.widgets.form import Choice
from venueplanner.planning.studies.house_result import HouseStudy
from venueplanner.planning.studies.result import Study
from venueplanner.report.study_views import OF_ALLOCATIONS, StudyViews, views_of
from venueplanner.report.study_wording import failure_lines, study_caption, study_key
from venueplanner.workspace.kinds import HOUSE_STUDY, STUDY
from venueplanner.workspace.results import Kind


class StudyPanel(ResultsPanel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(
            workspace, "study", "One snapshot is luck. Press Start for the mean of many.",
            "Means with their 95% intervals fill in here as the study runs.",
        )  # fmt: skip
        self._study: Study | HouseStudy | None = None
        self._asked: StudyRequest | None = None  # what the controls last started, or were set to
        self.run_button = button("Start", "Run the study, or resume it.", self.start, "primary")
        self.controls = StudyControls(workspace, self)
        self.showing = tipped(Choice(), "What to plot.")
        self.showing.setMinimumContentsLength(12)
        self._offer_charts(OF_ALLOCATIONS)
        self.showing.activated.connect(self._draw)
        self.export = button("Export…", "Save a table as CSV, or the plot as PNG.", self._export)
        self.table.picked.connect(self._choose_case)
        controls = self.run_button, *self.controls.widgets
        self.lay_out(*controls, beside_status=(self.showing, self.export))
        self.controls.offer_sweeps()
        self.controls.changed.connect(self.refresh_soon)

    def start(self) -> None:
        workspace = self.workspace
        with workspace.guard():
            request = self._asked = self.controls.request()
            settings = workspace.settings
            if unfinished := self._unfinished():  # "Another snapshot" may have moved the seed on
                settings = replace(settings, seed=unfinished.settings.seed)
            kinds: tuple[Kind[Any], Kind[Any]] = (STUDY, HOUSE_STUDY)
            kind, other = kinds[request.of_a_house], kinds[not request.of_a_house]
            store = workspace.keeper(kind)

            def keep(study: Study | HouseStudy) -> None:
                if workspace.latest(other):
                    workspace.forget(other)
                if study is not workspace.latest(kind):
                    store(study)

            workspace.view(study_case=0)
            work = partial(request.run, workspace.venue, settings)
            self.task.start(work, keep, lambda step: keep(step.partial))

    def refresh(self) -> None:
        study, current = latest_study(self.workspace), current_study(self.workspace)
        if study is not self._study:
            self._show(study)
        self.run_button.setText("Resume" if self._unfinished() and not self.task.busy else "Start")
        self.export.setEnabled(bool(current and current.trials))
        if study is None:
            return self.say("")
        stopped = not (study.is_complete or self.task.busy)
        done = f"Stopped at {len(study.trials):,} of {study.planned:,} snapshots." * stopped
        words = [done, f"{study_caption(study)}.", *study.notes, "Click a row to map it."]
        return self.say(" ".join(words).strip(), warnings=failure_lines(study), stale=not current)

    def _unfinished(self) -> Study | HouseStudy | None:
        """The current study, if Start would carry it on."""
        study = current_study(self.workspace)
        with suppress(InputError):
            if study and not study.is_complete and self.controls.request().continues(study):
                return study
        return None

    def _show(self, study: Study | HouseStudy | None) -> None:
        self._study = study
        self.table.show_table(views_of(study).readable(study) if study else None)
        self.table.setToolTip(plain_tip(study_key(study)) if study else "")
        if study:
            self._offer_charts(views_of(study))
            if not self.task.busy and self._asked != StudyRequest.of(study):  # from a project
                self._asked = StudyRequest.of(study)
                self.controls.show_request(self._asked)
        elif not self.task.busy:
            self._asked = None
        self._draw()
        viewing = self.workspace.viewing
        mapped = study and viewing.map.startswith("study")
        self.table.show_rows([viewing.study_case] if mapped else [])

    def _offer_charts(self, views: StudyViews) -> None:
        names, shown = [*views.sweep_charts, "Distribution"], self.showing.currentText()
        self.showing.offer(names, names.index(shown) if shown in names else 0)

    def _chart(self) -> Chart | None:
        study = self._study
        if study is None or not study.trials:
            return None
        views = views_of(study)
        if chart := views.sweep_charts.get(self.showing.currentText()):
            return chart(study)
        return views.distribution(study, study_case(self.workspace, study).point)

    def _draw(self) -> None:
        chart = self._chart()
        self.chart.show_chart(chart and replace(chart, note=""))  # the status line has the note

    def _choose_case(self, rows: list[int]) -> None:
        if len(rows) == 1:
            shown = self.workspace.viewing.map
            self.workspace.view(
                study_case=rows[0], map=shown if shown.startswith("study") else "study rate"
            )
            self._draw()

    def _export(self) -> None:
        export_study(self, self.workspace, self._chart())
