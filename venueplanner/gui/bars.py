"""The toolbar above the plan, and the status bar below it."""

from collections.abc import Callable
from itertools import groupby

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QStandardItem, QStandardItemModel
from PySide6.QtWidgets import QSizePolicy, QStatusBar, QToolBar, QToolButton, QWidget

from venueplanner.core.phrases import counted
from venueplanner.drawing.strokes import font
from venueplanner.gui.plan.editor import PlanEditor
from venueplanner.gui.plan.seat_maps import is_available, shown_map, usable_analysis
from venueplanner.gui.state.viewing import MAPS
from venueplanner.gui.state.workspace import Workspace
from venueplanner.gui.widgets.basic import OneLine, button, label, plain_tip, row, set_role
from venueplanner.gui.widgets.form import Choice
from venueplanner.gui.widgets.panel import Panel
from venueplanner.gui.widgets.task_bar import TaskBar
from venueplanner.report.capacity_wording import (
    requirement_sentence,
    shortfall_sentence,
    verdict_headline,
)
from venueplanner.report.wording import POORLY_SERVED
from venueplanner.venue.selection import Selection
from venueplanner.workspace.kinds import VERDICT


class MapChooser(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.map, self.ap = Choice(), Choice()
        model = self.map.model()
        assert isinstance(model, QStandardItemModel)
        for step, entries in groupby(MAPS.items(), lambda each: each[1].step):
            heading = QStandardItem(step.upper())
            heading.setFlags(Qt.ItemFlag.NoItemFlags)
            heading.setFont(font(9, bold=True))
            model.appendRow(heading)
            for name, entry in entries:
                self.map.addItem(entry.label, name)
                self.map.setItemData(self.map.count() - 1, entry.tip, Qt.ItemDataRole.ToolTipRole)
        self.map.setMinimumContentsLength(15)
        self.map.setMaxVisibleItems(self.map.count())
        self.map.activated.connect(lambda at: workspace.view(map=self.map.itemData(at)))
        self.ap.setToolTip("The AP that the map is of.")
        self.ap.activated.connect(self._choose_ap)
        self.setLayout(row(label("Colour by", "hint", wrap=False), self.map, self.ap))
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Preferred)

    def refresh(self) -> None:
        workspace, name, model = self.workspace, shown_map(self.workspace), self.map.model()
        assert isinstance(model, QStandardItemModel)
        for each in MAPS:
            model.item(self.map.findData(each)).setEnabled(is_available(workspace, each))
        self.map.setCurrentIndex(self.map.findData(name))
        self.map.setToolTip(MAPS[name].tip)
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
    """Coverage, and the verdict on a full house, which leads to its panel."""

    def __init__(self, workspace: Workspace, clicked: Callable[[], None]) -> None:
        super().__init__(workspace)
        self.words = label(wrap=False)
        self.verdict = button("", "", clicked, "verdict")
        self.setLayout(row(self.words, self.verdict))
        workspace.jobs.changed.connect(self.refresh_soon)

    def refresh(self) -> None:
        venue, analysis = self.workspace.venue, usable_analysis(self.workspace)
        parts = [counted(len(venue.seats), "seat"), counted(len(venue.aps), "AP")]
        if len(venue.seats) and venue.aps and analysis:
            found = analysis.coverage
            parts.append(f"An AP in sight {found.mean_p_any:.1%} of the time")
            poor = counted(int((found.p_any < POORLY_SERVED).sum()), "seat")
            parts.append(f"{poor} under {POORLY_SERVED:.0%}")
        elif len(venue.seats) and venue.aps:
            parts.append("Working out the coverage…")
        self.words.setText("   ·   ".join(parts))
        self.verdict.setVisible(bool(len(venue.seats) and venue.aps))
        words, tip, role = self._verdict()
        self.verdict.setText(f"Full house  ·  {words}")
        self.verdict.setToolTip(plain_tip(tip))
        set_role(self.verdict, role)

    def _verdict(self) -> tuple[str, str, str]:
        workspace, requirement = self.workspace, requirement_sentence(self.workspace.settings)
        if workspace.judge.problem:
            return "no verdict", workspace.judge.problem, "verdict"
        if (verdict := workspace.current(VERDICT)) is None:
            return "working it out…", requirement, "verdict"
        tip = "\n".join(filter(None, [requirement, shortfall_sentence(verdict)]))
        return verdict_headline(verdict), tip, "met" if verdict.met else "unmet"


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
