"""The start of the file, split into cells as the reader split it."""

from PySide6.QtGui import QColor
from PySide6.QtWidgets import QAbstractItemView, QTableWidget, QTableWidgetItem

from venueplanner.files.import_log import Findings
from venueplanner.gui.importing.table_choices import ROLE_NAMES
from venueplanner.gui.theme import current_theme

_MOST_COLUMNS = 80
_WIDEST_PX = 170


class FirstLines(QTableWidget):
    """Each column is headed by its role, and those without one are greyed."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("First lines of the file")
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.horizontalHeader().setMinimumSectionSize(14)
        self._shown: object = None

    def show_findings(self, findings: Findings) -> None:
        lines, header_line = findings.first_lines, findings.chosen.get("header_line")
        roles = {number - 1: role for role, number in findings.chosen.get("columns", {}).items()}
        if self._shown == (lines, roles, header_line):
            return
        self._shown = (lines, roles, header_line)
        width = min(max((len(cells) for _, cells in lines), default=0), _MOST_COLUMNS)
        self.clear()
        self.setRowCount(len(lines))
        self.setColumnCount(width)
        self.setVerticalHeaderLabels([str(line or "") for line, _ in lines])
        titles = [
            ROLE_NAMES.get(roles.get(c, ""), roles.get(c, "").capitalize()) for c in range(width)
        ]
        self.setHorizontalHeaderLabels([title or "–" for title in titles])
        bold, muted = self.font(), QColor(current_theme().muted)
        bold.setBold(True)
        for row, (line, cells) in enumerate(lines):
            for column, text in enumerate(cells[:width]):
                item = QTableWidgetItem(text[:200])
                if line == header_line:
                    item.setFont(bold)
                if roles and (column not in roles or line < (header_line or 0)):
                    item.setForeground(muted)
                self.setItem(row, column, item)
        self.horizontalHeader().setVisible(bool(roles))
        self.horizontalHeader().setStretchLastSection(width == 1)
        self.setShowGrid(width > 1)
        for column in range(width):
            fitting_px = self.sizeHintForColumn(column) + 4
            heading_px = self.horizontalHeader().sectionSizeHint(column) if roles else 0
            self.setColumnWidth(column, min(max(fitting_px, heading_px), _WIDEST_PX))
