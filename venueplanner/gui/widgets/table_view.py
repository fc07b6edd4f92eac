"""A sortable view of a Table, whose selection is told and set by row of the Table."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from PySide6.QtCore import (
    QAbstractTableModel,
    QItemSelection,
    QItemSelectionModel,
    QModelIndex,
    QPersistentModelIndex,
    Qt,
    Signal,
)
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QTableView

from venueplanner.core.printable import display_line
from venueplanner.drawing.strokes import CENTRE, LEFT, RIGHT
from venueplanner.gui.theme import current_theme
from venueplanner.gui.widgets.basic import plain_tip
from venueplanner.report.table import Table, is_blank, natural_key

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
_ROOT = QModelIndex()
_EMPTY = Table("", (), [])


class _Model(QAbstractTableModel):
    def __init__(self, parent: QTableView) -> None:
        super().__init__(parent)
        self.table, self.order = _EMPTY, list[int]()
        self._align: list[Qt.AlignmentFlag] = []

    def show_table(self, table: Table, column: int, order: Qt.SortOrder) -> None:
        self.beginResetModel()
        self.table, self.order = table, list(range(len(table.rows)))
        self._align = [RIGHT if table.is_numeric(at) else LEFT for at in range(len(table.columns))]
        if 0 <= column < len(table.columns):
            known = [row for row in self.order if not is_blank(table.rows[row][column])]
            known.sort(
                key=lambda row: natural_key(table.rows[row][column]),
                reverse=order == Qt.SortOrder.DescendingOrder,
            )
            self.order = known + sorted(set(self.order) - set(known))
        self.endResetModel()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return len(self.order)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return len(self.table.columns)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == _ALIGNMENT:
            return self._align[index.column()]
        if role not in _TEXTS:
            return None
        value = self.table.rows[self.order[index.row()]][index.column()]
        shown = display_line(self.table.columns[index.column()].shown(value))
        return shown if role == _TEXTS[0] else plain_tip(shown)

    def headerData(self, section: int, side: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role not in (_ALIGNMENT, _TEXTS[0]) or side != Qt.Orientation.Horizontal:
            return None
        return self._align[section] if role == _ALIGNMENT else self.table.columns[section].label


# As plain numbers: Qt asks for seven roles of every cell, and enum look-ups are slow.
_ALIGNMENT, _TEXTS = int(Role.TextAlignmentRole), (int(Role.DisplayRole), int(Role.ToolTipRole))


class TableView(QTableView):
    picked = Signal(list)

    def __init__(self, empty_text: str) -> None:
        super().__init__()
        self.empty_text = empty_text
        self._model, self._quiet = _Model(self), False
        self.setModel(self._model)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setSortIndicatorShown(True)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.sortIndicatorChanged.connect(self._sort)
        self.selectionModel().selectionChanged.connect(self._report)

    @property
    def table(self) -> Table:
        return self._model.table

    def show_table(self, table: Table | None) -> None:
        table = table or _EMPTY
        if table is self.table:
            return
        header, metrics = self.horizontalHeader(), self.fontMetrics()
        self._model.show_table(table, header.sortIndicatorSection(), header.sortIndicatorOrder())
        stretch = bool(table.columns) and not table.is_numeric(len(table.columns) - 1)
        header.setStretchLastSection(stretch)
        for at, column in enumerate(table.columns):
            longest = max((column.shown(row[at]) for row in table.rows[:100]), key=len, default="")
            widths_px = (
                metrics.horizontalAdvance(column.label),
                metrics.horizontalAdvance(longest),
            )
            self.setColumnWidth(
                at,
                min(max(widths_px) + 20, 260)
                if at < len(table.columns) - stretch
                else widths_px[0] + 20,
            )

    def rows(self) -> list[int]:
        chosen = self.selectionModel().selection()
        spans = map(chosen.at, range(chosen.count()))
        return sorted(
            {self._model.order[at] for s in spans for at in range(s.top(), s.bottom() + 1)}
        )

    def show_rows(self, rows: Iterable[int]) -> None:
        if (rows := sorted(rows)) == self.rows():
            return
        lines = np.flatnonzero(np.isin(self._model.order, rows))
        chosen, last = QItemSelection(), self._model.columnCount() - 1
        for span in np.split(lines, np.flatnonzero(np.diff(lines) > 1) + 1) if rows else ():
            chosen.select(
                self._model.index(int(span[0]), 0), self._model.index(int(span[-1]), last)
            )
        self._quiet = True
        self.selectionModel().select(chosen, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        self._quiet = False
        if rows:
            self.scrollTo(self._model.index(int(lines[0]), max(self.columnAt(0), 0)))

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.table.rows:
            with QPainter(self.viewport()) as painter:
                painter.setPen(current_theme().muted)
                box = self.viewport().rect().adjusted(12, 0, -12, 0)
                painter.drawText(box, CENTRE | Qt.TextFlag.TextWordWrap, self.empty_text)

    def _sort(self, column: int, order: Qt.SortOrder) -> None:
        rows = self.rows()
        self._model.show_table(self.table, column, order)
        self.show_rows(rows)

    def _report(self) -> None:
        if not self._quiet:
            self.picked.emit(self.rows())
