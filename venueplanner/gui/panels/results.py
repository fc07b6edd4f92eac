"""What the panels of long work have in common."""

from collections.abc import Sequence

from PySide6.QtWidgets import QSplitter

from venueplanner.gui.panels.allocation_choices import TickMenu
from venueplanner.gui.state.workspace import Workspace
from venueplanner.gui.widgets.basic import OneLine, Part, column, label, plain_tip, row, set_role
from venueplanner.gui.widgets.chart_view import ChartView
from venueplanner.gui.widgets.panel import Panel
from venueplanner.gui.widgets.table_view import TableView
from venueplanner.gui.widgets.task_bar import TaskBar

STALE = "Out of date: the venue or its settings have changed since."


class ResultsPanel(Panel):
    """Controls on top, then a line of status, then a table beside a chart."""

    def __init__(self, workspace: Workspace, lane: str, table_hint: str, chart_hint: str) -> None:
        super().__init__(workspace)
        self.task = TaskBar(workspace.jobs, lane)
        self.status, self.remark = OneLine(), label(role="hint")
        self.table, self.chart = TableView(table_hint), ChartView(chart_hint)
        self._was_busy = False
        workspace.jobs.changed.connect(self._follow_task)

    def lay_out(
        self, *controls: Part, beside_status: Sequence[Part] = (), chart_px: int = 300
    ) -> None:
        split = QSplitter(childrenCollapsible=False)
        split.addWidget(self.table)
        split.addWidget(self.chart)
        split.setSizes([820 - chart_px, chart_px])
        status = row(self.status, *beside_status, self.task)
        status.setStretch(0, 1)
        self.status.setMinimumHeight(self.task.sizeHint().height())
        layout = column(row(*controls), status, self.remark, split, margin_px=6)
        self.remark.hide()
        layout.setSpacing(2)
        layout.setStretch(3, 1)
        self.setLayout(layout)

    def say(self, text: str, *, warnings: Sequence[str] = (), stale: bool = False) -> None:
        """Whatever does not fit on the line is in its tooltip."""
        words = [STALE, text] if stale else [text, *warnings]
        self.status.setText("  ".join(filter(None, words)))
        self.status.setToolTip(plain_tip("\n".join(filter(None, words))))
        set_role(self.status, "warning" if stale or warnings else "")

    def explain(self, text: str, in_full: Sequence[str] = ()) -> None:
        """Quieter words under the status, which take room only while there are any."""
        self.remark.setText(text)
        self.remark.setToolTip(plain_tip("\n".join(in_full)) if in_full else "")
        self.remark.setVisible(bool(text))

    def _follow_task(self) -> None:
        if self.task.busy != self._was_busy:
            self._was_busy = self.task.busy
            self.refresh_soon()


class MethodMenu(TickMenu):
    def __init__(self, *ticked: str) -> None:
        super().__init__("method", *ticked)
