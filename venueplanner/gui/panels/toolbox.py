"""The tools, and the settings of the one in use."""

from dataclasses import asdict, replace
from itertools import groupby
from typing import Any

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QGridLayout, QToolButton

from venueplanner.core.declared import specs
from venueplanner.drawing.strokes import font
from venueplanner.gui.state.tool_options import SECTION_SPEC, SHAPE_SPECS
from venueplanner.gui.state.workspace import Workspace
from venueplanner.gui.tools.catalogue import TOOLS
from venueplanner.gui.widgets.basic import column, label
from venueplanner.gui.widgets.form import Form
from venueplanner.gui.widgets.panel import Panel
from venueplanner.venue.generators import RowStyle

_COLUMNS = 5
_MATERIAL_PX = 112  # a form's usual width for long choices would not fit the dock
_ONE_ROW = {"seat": ("floor_m",), "row": ("seat_pitch_m", "floor_m")}


class Toolbox(Panel):
    def __init__(self, workspace: Workspace, actions: dict[str, QAction]) -> None:
        super().__init__(workspace)
        self.buttons: dict[str, QToolButton] = {}
        grid, filled = QGridLayout(), 0
        grid.setSpacing(0)
        grid.setColumnStretch(_COLUMNS, 1)
        for group, entries in groupby(TOOLS, lambda name: TOOLS[name].group):
            if group:  # small groups share a line
                names, (line, first) = list(entries), divmod(filled, _COLUMNS)
                caption = label(group, "hint", wrap=False)
                caption.setFont(font(10))
                grid.addWidget(caption, 2 * line, first, 1, len(names))
                for at, name in enumerate(names, first):
                    grid.addWidget(self._button(name, actions[name]), 2 * line + 1, at)
                filled += len(names)
        layout = column(grid)
        layout.setSpacing(1)
        declared = {"section": SECTION_SPEC, **specs(RowStyle), **SHAPE_SPECS}
        self.form = Form(declared, self._apply, workspace.guard)
        for name in ("material", "wall_material", "ceiling_material"):
            self.form.editors[name].setFixedWidth(_MATERIAL_PX)
        layout.addSpacing(4)
        layout.addWidget(self.form)
        self.setLayout(layout)

    def refresh(self) -> None:
        tool, options = self.workspace.viewing.tool, self.workspace.tool_options
        values: dict[str, Any] = dict(options.sizes.get(tool, {}))
        if TOOLS[tool].group == "Seats":
            style = asdict(options.style)
            values = {name: style[name] for name in _ONE_ROW.get(tool, style)}
            values["section"] = options.section
        self.form.show_values(values)

    def _button(self, name: str, action: QAction) -> QToolButton:
        made = self.buttons[name] = QToolButton()
        made.setDefaultAction(action)
        made.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextUnderIcon)
        made.setIconSize(QSize(18, 18))
        made.setFont(font(10))
        made.setStyleSheet("padding: 1px 0;")
        made.setFixedSize(47, 39)
        return made

    def _apply(self, name: str, value: Any) -> None:
        options = self.workspace.tool_options
        if name == "section":
            options.section = value
        elif self.workspace.viewing.tool in options.sizes:
            options.sizes[self.workspace.viewing.tool][name] = value
        else:
            options.style = replace(options.style, **{name: value})
        self.workspace.changed.emit()
