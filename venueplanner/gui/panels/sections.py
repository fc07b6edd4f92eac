"""Showing and hiding sections, so that a balcony and the stalls beneath can each be worked on."""

from collections import Counter

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from venueplanner.gui.state.workspace import Workspace
from venueplanner.gui.widgets.basic import button, column, row
from venueplanner.gui.widgets.panel import Panel
from venueplanner.report.table import natural_key
from venueplanner.venue.selection import Selection

_MOST_LISTED = 2000


class Sections(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._listed: object = None
        self._names: list[str] = []
        self.list = QListWidget()
        self.list.setSelectionMode(QListWidget.SelectionMode.ExtendedSelection)
        self.list.setMinimumHeight(50)
        self.list.setToolTip("Untick a section to hide it. Its people still block.")
        self.list.itemChanged.connect(self._tick)
        buttons = row(
            button("Select", "Select the seats of the highlighted sections.", self._select),
            button("Only", "Hide all but the highlighted sections.", self._isolate),
            button("All", "Show every section.", lambda: workspace.view(hidden=frozenset())),
        )
        self.setLayout(column(self.list, buttons))

    def refresh(self) -> None:
        sections, hidden = self.workspace.venue.seats.section, self.workspace.viewing.hidden
        self.list.blockSignals(True)
        if (counts := Counter(sections.tolist())) != self._listed:
            self._listed, self._names = counts, sorted(counts, key=natural_key)[:_MOST_LISTED]
            self.list.clear()
            self.list.addItems(
                [f"{name or 'No section'}   ({counts[name]:,})" for name in self._names]
            )
        for at, name in enumerate(self._names):
            state = Qt.CheckState.Unchecked if name in hidden else Qt.CheckState.Checked
            self.list.item(at).setCheckState(state)
        self.list.blockSignals(False)

    def _highlighted(self) -> set[str]:
        names = {self._names[index.row()] for index in self.list.selectedIndexes()}
        if not names:
            self.workspace.said.emit("First click a section's name in the list.")
        return names

    def _tick(self, item: QListWidgetItem) -> None:
        self.workspace.view(
            hidden=self.workspace.viewing.hidden ^ {self._names[self.list.row(item)]}
        )

    def _isolate(self) -> None:
        if names := self._highlighted():
            self.workspace.view(hidden=frozenset(self._names) - names)

    def _select(self) -> None:
        if names := self._highlighted():
            self.workspace.view(hidden=self.workspace.viewing.hidden - names)
            seats = np.flatnonzero([name in names for name in self.workspace.venue.seats.section])
            self.workspace.select(Selection(seats))
