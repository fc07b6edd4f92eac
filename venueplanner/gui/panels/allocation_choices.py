"""The controls that choose what an allocation runs: its method, objective and channel."""

from collections.abc import Mapping

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QMenu, QPushButton

from venueplanner.core.declared import specs
from venueplanner.core.errors import InputError
from venueplanner.core.phrases import counted
from venueplanner.core.settings import Settings
from venueplanner.gui.state.workspace import Workspace
from venueplanner.gui.widgets.basic import plain_tip
from venueplanner.gui.widgets.form import Choice

HELP: Mapping[str, Mapping[str, str]] = {
    "method": {
        "paper": "The published method. Worst-connection swapping (MWCS) assigns users to APs, "
        "simulated annealing (SA) splits each pair's beam, and difference-of-convex programming "
        "(DC) shares the power.",
        "refined": "Our own search, which sees the precoder. Slower, and never worse.",
        "exhaustive": "Every schedule and antenna split. Only for a handful of users.",
        "tdma": "Baseline: each pair takes turns on its chain, in two equal slots.",
        "tdma-rounds": "Baseline: weak users get a slot of their own.",
    },
    "objective": {
        "sum": "The highest total, as in the paper. Weak users get little more than the minimum.",
        "proportional": "The highest geometric mean: much fairer, for a small part of the total.",
        "max-min": "The highest rate that everyone can have, at a large cost to the total.",
    },
    "propagation": {
        "statistical": "The paper's. Its scattered paths are random, and pass through walls.",
        "traced": "Paths follow the room, the bodies and each AP's aim.",
    },
}


class SettingChoice(Choice):
    """One setting of the project. It is as wide as its words, but can shrink."""

    def __init__(self, workspace: Workspace, name: str, suffix: str = "") -> None:
        super().__init__()
        self._workspace, self._name, self._spec = workspace, name, specs(Settings)[name]
        self.setAccessibleName(self._spec.label)
        for at, value in enumerate(self._spec.choices):
            self.addItem(self._spec.label_of(value) + suffix)
            self.setItemData(at, plain_tip(HELP[name][value]), Qt.ItemDataRole.ToolTipRole)
        self.activated.connect(self._choose)

    def sizeHint(self) -> QSize:
        widest = max(
            self.fontMetrics().horizontalAdvance(self.itemText(at)) for at in range(self.count())
        )
        return QSize(widest + 38, super().sizeHint().height())

    def refresh(self) -> None:
        value = getattr(self._workspace.settings, self._name)
        self.setCurrentIndex(self._spec.choices.index(value))
        self.setToolTip(plain_tip(f"{self._spec.label}. {HELP[self._name][value]}"))

    def _choose(self, at: int) -> None:
        self._workspace.set_settings(self._spec.label, **{self._name: self._spec.choices[at]})


class TickMenu(QPushButton):
    """Tick some of a setting's choices, each of which is then run."""

    def __init__(self, name: str, *ticked: str) -> None:
        super().__init__()
        self._spec = specs(Settings)[name]
        self._noun = self._spec.label.lower()
        self.setToolTip(f"The {self._noun}s to run. All see the same snapshots.")
        menu = QMenu(self, toolTipsVisible=True)
        self.ticks = {
            each: menu.addAction(self._spec.label_of(each)) for each in self._spec.choices
        }
        for value, tick in self.ticks.items():
            tick.setCheckable(True)
            tick.setToolTip(plain_tip(HELP[name][value]))
            tick.toggled.connect(self._name_the_choice)
            tick.setChecked(value in ticked)
        self.setMenu(menu)

    def chosen(self) -> tuple[str, ...]:
        if values := self._ticked():
            return values
        raise InputError(f"Tick at least one {self._noun}.")

    def _ticked(self) -> tuple[str, ...]:
        return tuple(value for value, tick in self.ticks.items() if tick.isChecked())

    def _name_the_choice(self) -> None:
        values = self._ticked()
        text = (
            self._spec.label_of(values[0]) if len(values) == 1 else counted(len(values), self._noun)
        )
        self.setText(text + "  ")  # room for the arrow
