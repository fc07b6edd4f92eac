"""What the panels of long work have in common."""

from collections.abc import Sequence

from PySide6.QtWidgets import QMenu, QPushButton, QSplitter

from venueplanner.core.errors import InputError
from venueplanner.core.settings import METHODS
from venueplanner.gui.state.workspace import Workspace
from venueplanner.gui.widgets.basic import OneLine, Part, column, plain_tip, row, set_role
from venueplanner.gui.widgets.chart_view import ChartView
from venueplanner.gui.widgets.panel import Panel
from venueplanner.gui.widgets.table_view import TableView
from venueplanner.gui.widgets.task_bar import TaskBar

STALE = "Out of date: the venue or its settings have changed since."

METHOD_HELP = {
    "paper": "The published method: MWCS, simulated annealing and DC power allocation.",
    "refined": "Our own search, which sees the precoder. Slower, and never worse.",
    "exhaustive": "Every schedule and antenna split. Only for a handful of users.",
    "tdma": "Baseline: each pair takes turns on its chain, in two equal slots.",
    "tdma-rounds": "Baseline: weak users get a slot of their own.",
}


class ResultsPanel(Panel):
    """Controls on top, then a line of status, then a table beside a chart."""

    def __init__(self, workspace: Workspace, lane: str, table_hint: str, chart_hint: str) -> None:
        super().__init__(workspace)
        self.task = TaskBar(workspace.jobs, lane)
        self.status = OneLine()
        self.table, self.chart = TableView(table_hint), ChartView(chart_hint)
        self._was_busy = False
        workspace.jobs.changed.connect(self._follow_task)

    def lay_out(self, *controls: Part, beside_status: Sequence[Part] = ()) -> None:
        split = QSplitter(childrenCollapsible=False)
        split.addWidget(self.table)
        split.addWidget(self.chart)
        split.setSizes([520, 300])
        status = row(self.status, *beside_status, self.task)
        status.setStretch(0, 1)
        self.status.setMinimumHeight(self.task.sizeHint().height())
        layout = column(row(*controls), status, split, margin_px=6)
        layout.setSpacing(2)
        layout.setStretch(2, 1)
        self.setLayout(layout)

    def say(self, text: str, *, warnings: Sequence[str] = (), stale: bool = False) -> None:
        """Whatever does not fit on the line is in its tooltip."""
        words = [STALE, text] if stale else [text, *warnings]
        self.status.setText("  ".join(filter(None, words)))
        self.status.setToolTip(plain_tip("\n".join(filter(None, words))))
        set_role(self.status, "warning" if stale or warnings else "")

    def _follow_task(self) -> None:
        if self.task.busy != self._was_busy:
            self._was_busy = self.task.busy
            self.refresh_soon()


class MethodMenu(QPushButton):
    """Tick the methods to run."""

    def __init__(self, *ticked: str) -> None:
        super().__init__()
        self.setToolTip("The methods to run. All see the same snapshots.")
        menu = QMenu(self, toolTipsVisible=True)
        self.ticks = {name: menu.addAction(name) for name in METHODS}
        for name, tick in self.ticks.items():
            tick.setCheckable(True)
            tick.setToolTip(METHOD_HELP[name])
            tick.toggled.connect(self._name_the_choice)
            tick.setChecked(name in ticked)
        self.setMenu(menu)

    def chosen(self) -> tuple[str, ...]:
        if methods := self._ticked():
            return methods
        raise InputError("Tick at least one method.")

    def _ticked(self) -> tuple[str, ...]:
        return tuple(name for name, tick in self.ticks.items() if tick.isChecked())

    def _name_the_choice(self) -> None:
        names = self._ticked()
        self.setText(f"Method: {names[0]}  " if len(names) == 1 else f"{len(names)} methods  ")
