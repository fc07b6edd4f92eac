"""The form of every model setting."""

from dataclasses import asdict
from typing import Any

from venueplanner.core.declared import specs
from venueplanner.core.settings import PRESETS, Settings
from venueplanner.gui.state.workspace import Workspace
from venueplanner.gui.widgets.basic import button, column, label, row
from venueplanner.gui.widgets.form import Choice, Form
from venueplanner.gui.widgets.panel import Panel


class SettingsPanel(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.preset = Choice()
        self.preset.addItems(list(PRESETS))
        self.preset.setPlaceholderText("Custom")
        self.preset.setToolTip("A ready set of bandwidth and noise: the paper's, or 802.11ad's.")
        self.preset.textActivated.connect(
            lambda name: workspace.set_settings("Preset", **PRESETS[name])
        )
        reset = button(
            "Reset all",
            "Go back to the paper's defaults.",
            lambda: workspace.edit_project("Reset settings", settings=Settings()),
        )
        layout = column(row(label("Preset", wrap=False), self.preset, None, reset), margin_px=10)
        declared = specs(Settings)
        self.forms: dict[str, Form] = {}
        for group in dict.fromkeys(spec.group for spec in declared.values()):
            members = {name: spec for name, spec in declared.items() if spec.group == group}
            self.forms[group] = Form(members, self._apply, workspace.guard)
            layout.addWidget(label(group, "heading"))
            layout.addWidget(self.forms[group])
        layout.addStretch()
        self.setLayout(layout)

    def refresh(self) -> None:
        values = asdict(self.workspace.settings)
        for form in self.forms.values():
            form.show_values(values)
        matches = [
            at for at, preset in enumerate(PRESETS.values()) if preset.items() <= values.items()
        ]
        self.preset.setCurrentIndex(matches[0] if matches else -1)

    def _apply(self, name: str, value: Any) -> None:
        values = {name: value} | ({"active_users": "random"} if name == "users" else {})
        self.workspace.set_settings(specs(Settings)[name].label, **values)
        if value == "picked" and not self.workspace.venue.seats.picked.any():
            self.workspace.view(tool="users")
