"""Every setting: first those that a planner sets, then the rest in folds."""

from collections.abc import Callable
from dataclasses import asdict, replace
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLineEdit, QSizePolicy, QToolButton, QWidget

from venueplanner.core.declared import Spec, specs
from venueplanner.core.settings import (
    EQUIPMENT,
    FULL_HOUSE,
    PATHS,
    PEOPLE,
    PRESETS,
    RADIO,
    RUN,
    SEARCH,
    Settings,
)
from venueplanner.gui.state.workspace import Workspace
from venueplanner.gui.widgets.basic import button, column, holder, label, row, tipped
from venueplanner.gui.widgets.form import Choice, Form
from venueplanner.gui.widgets.panel import Panel

_FIRST = {
    "Requirement": ("active_share", "demand_mbps", "required_share"),
    "Equipment": (
        "channels", "max_clients", "eirp_limit_dbm", "panel_columns", "panel_rows",
        "device_loss_db", "device_height_m",
    ),
}  # fmt: skip
# The title of each fold, and the groups whose other settings it holds.
_FOLDED = {
    "People": (PEOPLE,),
    "Antennas, paths and noise": (EQUIPMENT, PATHS, FULL_HOUSE),
    "Allocation": (RUN,),
    "NOMA radio": (RADIO,),
    "MWCS, SA and DC": (SEARCH,),
}
_PERCENT = ("active_share", "required_share", "efficiency")
_PRESET_LABELS = {"paper": "500 MHz, as published", "802.11ad": "802.11ad"}


class Fold(QWidget):
    """A heading that shows or hides its form, and counts the settings changed in it."""

    def __init__(self, title: str, form: Form, toggled: Callable[[], None], is_open: bool) -> None:
        super().__init__()
        self.title, self.form = title, form
        self.heading = QToolButton()
        self.heading.setCheckable(True)
        self.heading.setChecked(is_open)
        self.heading.setProperty("role", "fold")
        self.heading.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.heading.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.heading.toggled.connect(lambda: toggled())
        self.body = holder(column(form))
        layout = column(self.heading, self.body)
        layout.setSpacing(2)
        self.setLayout(layout)

    def show_values(self, values: dict[str, Any], changed: set[str], searching: bool) -> None:
        """`values` holds only what the search has found."""
        is_open, count = searching or self.heading.isChecked(), len(changed & {*self.form.editors})
        self.setHidden(not values.keys() & self.form.editors.keys())
        self.heading.setArrowType(Qt.ArrowType.DownArrow if is_open else Qt.ArrowType.RightArrow)
        self.heading.setText(self.title + f"  ·  {count} changed" * (count > 0 and not is_open))
        self.body.setVisible(is_open)
        self.form.show_values(values)
        self.form.mark(changed)


class SettingsPanel(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.search = QLineEdit(placeholderText="Search the settings", clearButtonEnabled=True)
        self.search.textChanged.connect(self.refresh_soon)
        self._nothing = label("No setting matches.", "hint")
        self.preset = tipped(Choice(), "A ready set of bandwidth and noise for the allocation.")
        self.preset.addItems([_PRESET_LABELS[name] for name in PRESETS])
        self.preset.setPlaceholderText("Custom")
        self.preset.setMinimumContentsLength(18)
        self.preset.activated.connect(
            lambda at: workspace.set_settings("Preset", **list(PRESETS.values())[at])
        )
        reset = button(
            "Reset all",
            "Put every setting back to its default. Those that differ are marked in bold.",
            lambda: workspace.edit_project("Reset settings", settings=Settings()),
        )
        self._specs = {name: _as_shown(name, spec) for name, spec in specs(Settings).items()}
        self.folds = {
            title: Fold(title, self._form(names), self.refresh_soon, title in _FIRST)
            for title, names in _fold_members().items()
        }
        preset_row = holder(row(label("Preset", wrap=False), None, self.preset))
        if body := self.folds["NOMA radio"].body.layout():
            body.addWidget(preset_row)
        parts = row(self.search, reset), self._nothing, *self.folds.values(), None
        self.setLayout(column(*parts, margin_px=10))

    def refresh(self) -> None:
        values, usual = asdict(self.workspace.settings), asdict(Settings())
        changed = {name for name in values if values[name] != usual[name]}
        words = self.search.text().casefold().split()
        found = {
            name: 100 * value if name in _PERCENT else value
            for name, value in values.items()
            if all(word in _searched_text(name, self._specs[name]) for word in words)
        }
        for fold in self.folds.values():
            fold.show_values(found, changed, searching=bool(words))
        self._nothing.setVisible(not found)
        matches = [at for at, each in enumerate(PRESETS.values()) if each.items() <= values.items()]
        self.preset.setCurrentIndex(matches[0] if matches else -1)

    def _form(self, names: tuple[str, ...]) -> Form:
        return Form({name: self._specs[name] for name in names}, self._apply, self.workspace.guard)

    def _apply(self, name: str, value: Any) -> None:
        value = round(value / 100, 12) if name in _PERCENT else value
        self.workspace.set_settings(self._specs[name].label, **{name: value})
        if value == "picked" and not self.workspace.venue.seats.picked.any():
            self.workspace.view(tool="users")


def _fold_members() -> dict[str, tuple[str, ...]]:
    first = {name for names in _FIRST.values() for name in names}
    return _FIRST | {
        title: tuple(
            name
            for group in groups
            for name, spec in specs(Settings).items()
            if spec.group == group and name not in first
        )
        for title, groups in _FOLDED.items()
    }


def _as_shown(name: str, spec: Spec) -> Spec:
    """With shares as percentages, and the default at the end of the help."""
    usual = getattr(Settings, name)
    if name in _PERCENT:
        usual = 100 * usual
        spec = replace(spec, unit="%", limits=(100 * spec.limits[0], 100 * spec.limits[1]))
    shown = f"{usual:g} {spec.unit}".strip() if isinstance(usual, float) else spec.label_of(usual)
    return replace(spec, help=f"{spec.help} Default: {spec.automatic or shown}.")


def _searched_text(name: str, spec: Spec) -> str:
    return f"{spec.caption} {spec.help} {spec.group} {spec.flag_for(name)}".casefold()
