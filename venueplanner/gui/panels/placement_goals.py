"""The controls that say what APs are placed for."""

from dataclasses import replace
from typing import Any, NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QLineEdit, QWidget

from venueplanner.core.declared import Spec, specs
from venueplanner.gui.widgets.basic import label, plain_tip, row, tipped
from venueplanner.gui.widgets.form import Choice, parse_number
from venueplanner.planning.design.goal import DesignGoal
from venueplanner.planning.placement.goal import PlacementGoal, usual_ceiling_m
from venueplanner.venue.model import Venue

_GOAL = specs(PlacementGoal)
_COUNT = replace(_GOAL["count"], automatic="", unit="APs")
_PERCENT = Spec("", "Target coverage", _GOAL["target"].help, "%", (1.0, 100.0))


class Purpose(NamedTuple):
    label: str
    help: str
    for_capacity: bool
    amount: Spec | None = None


FEWEST = Purpose(
    "Meet the requirement",
    "The fewest APs that meet the requirement of the Capacity tab, with their aims and channels.",
    for_capacity=True,
)
MOST_SATISFIED = Purpose(
    "Satisfy most with",
    "Positions, aims and channels for this many APs, to satisfy the most users in a full house.",
    for_capacity=True,
    amount=_COUNT,
)
REAIM = Purpose(
    "Re-aim the APs",
    "New aims for the APs where they hang, to satisfy the most users. Pinned APs keep theirs.",
    for_capacity=True,
)
MOST_IN_SIGHT = Purpose(
    "Most in sight with",
    "Positions for this many APs, for the most line of sight. Distance and aim do not count.",
    for_capacity=False,
    amount=_COUNT,
)
ENOUGH_IN_SIGHT = Purpose(
    "Line of sight for",
    "The fewest APs that give this mean chance of a line of sight. Distance and aim do not count.",
    for_capacity=False,
    amount=_PERCENT,
)
PURPOSES = (FEWEST, MOST_SATISFIED, REAIM, MOST_IN_SIGHT, ENOUGH_IN_SIGHT)


class GoalBar(QWidget):
    """Shows only the fields that the chosen purpose takes."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.mode = Choice()
        self.mode.offer([each.label for each in PURPOSES], 0)
        self.mode.setMinimumContentsLength(15)
        self.mode.setAccessibleName("What to place APs for")
        self.mode.currentIndexChanged.connect(self._follow_purpose)
        self.amount, self._unit = QLineEdit(), label(wrap=False)
        self.ceiling = tipped(QLineEdit(), _GOAL["height_m"].help)
        self._height = (label("at", wrap=False), self.ceiling, label("m", wrap=False))
        for field in (self.amount, self.ceiling):
            field.setMaximumWidth(48)
        self.worst = tipped(QCheckBox("Favour worst"), _GOAL["favour"].help)
        self.setLayout(row(self.mode, self.amount, self._unit, *self._height, self.worst))
        self._amount_of: Spec | None = None
        self._venue = Venue()
        self._follow_purpose()

    @property
    def purpose(self) -> Purpose:
        return PURPOSES[self.mode.currentIndex()]

    def choose(self, purpose: Purpose) -> None:
        self.mode.setCurrentIndex(PURPOSES.index(purpose))

    def goal(self) -> PlacementGoal | DesignGoal:
        purpose = self.purpose
        if purpose is REAIM:
            return DesignGoal(reaim=True)
        amount: Any = purpose.amount and parse_number(self.amount.text(), purpose.amount)
        if purpose.for_capacity:
            return DesignGoal(count=amount, height_m=self.height_m())
        return PlacementGoal(
            count=amount if purpose.amount is _COUNT else None,
            target=amount / 100 if purpose.amount is _PERCENT else None,
            height_m=self.height_m(),
            favour="worst" if self.worst.isChecked() else "mean",
        )

    def height_m(self) -> float | None:
        return None if self._venue.mounts else parse_number(self.ceiling.text(), _GOAL["height_m"])

    def show_venue(self, venue: Venue) -> None:
        """Mounts have heights of their own."""
        self._venue = venue
        for widget in self._height:
            widget.setHidden(bool(venue.mounts) or self.purpose is REAIM)
        if not venue.mounts:
            self.ceiling.setPlaceholderText(f"{usual_ceiling_m(venue):g}")

    def _follow_purpose(self) -> None:
        purpose = self.purpose
        self.mode.setToolTip(plain_tip(purpose.help))
        self.worst.setHidden(purpose.for_capacity)
        for widget in (self.amount, self._unit):
            widget.setHidden(purpose.amount is None)
        if purpose.amount and purpose.amount is not self._amount_of:
            self._amount_of = spec = purpose.amount
            self.amount.setText(str(len(self._venue.aps) or 3) if spec is _COUNT else "90")
            self.amount.setToolTip(plain_tip(spec.help))
            self._unit.setText(spec.unit)
        self.changed.emit()
