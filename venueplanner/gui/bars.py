"""The toolbar above the plan, and the status bar below it."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QStandardItemModel
from PySide6.QtWidgets import QSizePolicy, QStatusBar, QToolBar, QToolButton, QWidget

from venueplanner.core.phrases import counted
from venueplanner.gui.plan.editor import PlanEditor
from venueplanner.gui.plan.scenes import is_available, shown_map, usable_analysis
from venueplanner.gui.state.viewing import MAPS
from venueplanner.gui.state.workspace import Workspace
from venueplanner.gui.widgets.basic import OneLine, label, row
from venueplanner.gui.widgets.form import Choice
from venueplanner.gui.widgets.panel import Panel
from venueplanner.gui.widgets.task_bar import TaskBar
from venueplanner.report.wording import POORLY_SERVED
from venueplanner.venue.selection import Selection


class MapChooser(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.map, self.ap = Choice(), Choice()
        self.map.offer([name for name, _ in MAPS.values()], 0)
        self.map.setMinimumContentsLength(17)
        self.map.activated.connect(lambda at: workspace.view(map=list(MAPS)[at]))
        self.ap.setToolTip("The AP that the map is of.")
        self.ap.activated.connect(self._choose_ap)
        self.setLayout(row(label("Colour by", "hint", wrap=False), self.map, self.ap))
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Preferred)

    def refresh(self) -> None:
        workspace, name, model = self.workspace, shown_map(self.workspace), self.map.model()
        assert isinstance(model, QStandardItemModel)
        for at, each in enumerate(MAPS):
            model.item(at).setEnabled(is_available(workspace, each))
        self.map.setCurrentIndex(list(MAPS).index(name))
        self.map.setToolTip(MAPS[name][1])
        self.ap.offer([ap.name for ap in workspace.venue.aps], workspace.focus_ap)
        self.ap.setVisible(name == "one")

    def _choose_ap(self, ap: int) -> None:
        if self.workspace.selection.aps:
            self.workspace.select(Selection(aps=(ap,)))
        self.workspace.view(ap=ap)


def toolbar(actions: dict[str, QAction], chooser: MapChooser) -> QToolBar:
    bar = QToolBar("Toolbar", movable=False, iconSize=QSize(18, 18))
    bar.setObjectName("toolbar")
    bar.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
    for names in (("New", "Open", "Save"), ("Undo", "Redo")):
        bar.addActions([actions[name] for name in names])
        bar.addSeparator()
    bar.addWidget(chooser)
    bar.addSeparator()
    spring = QWidget()
    spring.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
    for name in ("Shadows", "Snap to grid", "Fit", "", "Place APs", "Run", "Export report"):
        if not name:
            bar.addWidget(spring)
            continue
        bar.addAction(actions[name])
        if isinstance(made := bar.widgetForAction(actions[name]), QToolButton):
            made.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    return bar


class Headline(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.words = label(wrap=False)
        self.setLayout(row(self.words))

    def refresh(self) -> None:
        venue, analysis = self.workspace.venue, usable_analysis(self.workspace)
        parts = [counted(len(venue.seats), "seat"), counted(len(venue.aps), "AP")]
        if len(venue.seats) and venue.aps and analysis:
            found = analysis.coverage
            parts.append(f"Mean coverage {found.mean_p_any:.1%}")
            poor = counted(int((found.p_any < POORLY_SERVED).sum()), "seat")
            parts.append(f"{poor} under {POORLY_SERVED:.0%}")
        elif len(venue.seats) and venue.aps:
            parts.append("Working out the coverage…")
        self.words.setText("   ·   ".join(parts))


def fill_status_bar(bar: QStatusBar, plan: PlanEditor, headline: Headline) -> None:
    position = OneLine()
    plan.pointed.connect(lambda x_m, y_m: position.setText(f"  x {x_m:,.2f} m    y {y_m:,.2f} m"))
    bar.setSizeGripEnabled(False)
    bar.addWidget(position, 1)
    for lane, words in (
        ("open", "Opening"),
        ("backdrop", "Reading the plan"),
        ("export", "Exporting"),
    ):
        task = TaskBar(plan.workspace.jobs, lane, words)
        task.cancel.setStyleSheet("padding: 0 8px;")  # or the bar would grow, and the plan jump
        bar.addPermanentWidget(task)
    bar.addPermanentWidget(headline)
