"""A group of controls, each of which edits one import option."""

from collections.abc import Callable, Mapping
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QGridLayout, QListWidget, QListWidgetItem, QWidget

from venueplanner.core.declared import Spec, specs
from venueplanner.core.errors import InputError
from venueplanner.core.phrases import counted
from venueplanner.files.layouts.options import ImportOptions
from venueplanner.gui.widgets.basic import column, label, plain_tip
from venueplanner.gui.widgets.form import Choice, Field, parse_number

SPECS = specs(ImportOptions)
_MOST_ROWS = 5  # a longer list scrolls


class Group(QWidget):
    """Captioned editors under a heading. A subclass says what they show and what they change."""

    changed = Signal(object)  # new values, by the names of ImportOptions
    refused = Signal(str)

    def __init__(self, heading: str, across: int = 1) -> None:
        super().__init__()
        self.editors: dict[str, Any] = {}
        self._captions: dict[str, QWidget] = {}
        self._across = across
        self._grid = QGridLayout()
        self._grid.setVerticalSpacing(5)
        self._grid.setHorizontalSpacing(8)
        for place in range(across):
            self._grid.setColumnStretch(2 * place + 1, 1)
            self._grid.setColumnMinimumWidth(2 * place, 88 if across > 1 else 108)
        self.setLayout(column(*[label(heading, "heading")] * bool(heading), self._grid))

    def change(self, **options: Any) -> None:
        self.changed.emit(options)

    def add_option(self, name: str) -> None:
        """An editor that sets the declared option of this name, and nothing else."""

        def enter(value: Any) -> None:
            self.change(**{name: value})

        spec = SPECS[name]
        if spec.choices:
            self.add_choice(name, spec.label, spec.help, enter)
        else:
            self.add_number(name, spec, enter)

    def add_choice(self, name: str, caption: str, tip: str, chosen: Callable[[Any], None]) -> None:
        choice = Choice()
        choice.activated.connect(lambda index: chosen(choice.itemData(index)))
        self._add(name, caption, tip, choice)

    def add_number(self, name: str, spec: Spec, entered: Callable[[Any], None]) -> None:
        def enter(text: str) -> None:
            try:
                entered(parse_number(text, spec))
            except InputError as error:
                self.refused.emit(str(error))

        field = Field()
        field.entered.connect(enter)
        self._add(name, spec.caption, spec.help, field)

    def add_switch(self, name: str, text: str, tip: str) -> None:
        switch = self.editors[name] = QCheckBox(text)
        switch.setToolTip(plain_tip(tip))
        switch.clicked.connect(lambda on: self.change(**{name: on}))
        self._grid.addWidget(switch, self._grid.rowCount(), 0, 1, -1)

    def show_choice(self, name: str, texts: Mapping[Any, str], value: Any) -> None:
        choice = self.editors[name]
        if list(texts.values()) != [choice.itemText(index) for index in range(choice.count())]:
            choice.clear()
            for each, text in texts.items():
                choice.addItem(text, each)
            choice.view().setMinimumWidth(min(choice.view().sizeHintForColumn(0) + 30, 400))
        choice.setCurrentIndex(list(texts).index(value) if value in texts else -1)

    def show_number(self, name: str, value: Any) -> None:
        self.editors[name].show_text("" if value is None else f"{round(value, 3):.10g}")

    def show_only(self, wanted: Mapping[str, object]) -> None:
        """Hide the editors that do not apply, and the whole group if none does."""
        shown = [name for name in self.editors if wanted.get(name)]
        for name, editor in self.editors.items():
            for widget in (editor, self._captions.get(name, editor)):
                widget.setVisible(name in shown)
        if self._across > 1:  # close the gaps
            for place, name in enumerate(shown):
                self._place(name, place)
        self.setVisible(bool(shown))

    def _add(self, name: str, caption: str, tip: str, editor: QWidget) -> None:
        self.editors[name], self._captions[name] = editor, label(caption, wrap=False)
        editor.setAccessibleName(caption)
        for widget in (editor, self._captions[name]):
            widget.setToolTip(plain_tip(tip))
        self._place(name, len(self.editors) - 1)

    def _place(self, name: str, place: int) -> None:
        line, pair = divmod(place, self._across)
        for offset, widget in enumerate((self._captions[name], self.editors[name])):
            self._grid.removeWidget(widget)
            self._grid.addWidget(widget, line, 2 * pair + offset)


class Checklist(QWidget):
    """Ticks among the values that the file offers for one option, such as its layers."""

    changed = Signal(object)

    def __init__(self, option: str, heading: str, noun: str) -> None:
        super().__init__()
        self.option, self._noun = option, noun
        self.list = QListWidget()
        self.list.setAccessibleName(heading)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setSpacing(2)
        self.list.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.list.itemChanged.connect(self._report)
        self._values: list[str] = []
        self.setLayout(column(label(heading, "heading"), self.list))

    def show_values(self, counts: Mapping[str, int], ticked: Any) -> None:
        self.list.blockSignals(True)
        if counts.keys() != set(self._values):
            self._values = sorted(counts, key=lambda value: value not in ticked)
            self.list.clear()
            for value in self._values:
                text = f"{value or '(blank)'}  ({counted(counts[value], self._noun)})"
                item = QListWidgetItem(text, self.list)
                item.setToolTip(plain_tip(value))
        for index, value in enumerate(self._values):
            state = Qt.CheckState.Checked if value in ticked else Qt.CheckState.Unchecked
            self.list.item(index).setCheckState(state)
        self.list.blockSignals(False)
        rows_px = self.list.sizeHintForRow(0) + 2 * self.list.spacing()
        self.list.setFixedHeight(min(len(counts), _MOST_ROWS) * rows_px + 8)
        self.setVisible(bool(counts))

    def ticked(self) -> tuple[str, ...]:
        return tuple(
            value
            for index, value in enumerate(self._values)
            if self.list.item(index).checkState() == Qt.CheckState.Checked
        )

    def _report(self) -> None:
        self.changed.emit({self.option: self.ticked()})
