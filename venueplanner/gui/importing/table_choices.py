"""The controls for how a table is split, and what its columns mean."""

from functools import partial
from typing import Any

from venueplanner.files.layouts.options import SEPARATORS, applies
from venueplanner.files.layouts.proposal import Proposal
from venueplanner.files.source import CODE_PAGES
from venueplanner.gui.importing.controls import SPECS, Group

ROLE_NAMES = {
    "x": "x",
    "y": "y",
    "z": "z",
    "id": "Id",
    "section": "Section",
    "row": "Row",
    "seat": "Seat",
    "facing": "Facing",
    "kind": "Kind",
    "tilt": "Tilt",
    "channel": "Channel",
    "last_seat": "Last seat",
    "seat_count": "Seats in row",
}
_ROLES_OF = {
    "table": ("x", "y", "z", "id", "section", "row", "seat", "facing", "kind"),
    "manifest": ("id", "section", "row", "seat", "last_seat", "seat_count"),
    "aps": ("x", "y", "z", "id", "facing", "tilt", "channel", "kind"),
}


class ColumnChoices(Group):
    def __init__(self, for_aps: bool) -> None:
        super().__init__("Columns", across=2)
        self._for_aps = for_aps
        self._columns: dict[str, Any] = {}
        for role, name in ROLE_NAMES.items():
            self.add_choice(role, name, f"The column for: {name}", partial(self._choose, role))

    def show_proposal(self, proposal: Proposal) -> None:
        findings = proposal.findings
        self._columns = {**proposal.options.columns, **findings.chosen.get("columns", {})}
        names = list(findings.column_names)
        titles: dict[int | None, str] = {None: "–"} | {
            number: name[:60] if name and names.count(name) == 1 else f"Column {number}"
            for number, name in enumerate(names[:200], 1)
        }
        for role in ROLE_NAMES:
            self.show_choice(role, titles, self._columns.get(role))
        roles = _ROLES_OF.get("aps" if self._for_aps else findings.form, ())
        self.show_only(dict.fromkeys(roles, findings.column_names))

    def _choose(self, role: str, column: int | None) -> None:
        """The other roles stay as they are shown. One that had this column swaps with it."""
        before = self._columns.get(role)
        self._columns = {
            other: before if column and has == column else has
            for other, has in self._columns.items()
        } | {role: column}
        self.change(columns=self._columns, **({"seat_kinds": ()} if role == "kind" else {}))


class FormatChoices(Group):
    def __init__(self, for_aps: bool) -> None:
        super().__init__("File", across=2)
        self._for_aps = for_aps
        self.add_option("read_as")
        self.add_choice("sheet", "Sheet", "The sheet to read.", lambda s: self.change(sheet=s))
        self.add_option("separator")
        self.add_option("decimal")
        self.add_option("header_line")
        self.add_option("nested_positions")
        tip = "Choose the one that shows the labels rightly."
        self.add_choice("encoding", "Code page", tip, lambda name: self.change(encoding=name))

    def show_proposal(self, proposal: Proposal) -> None:
        findings, encoding = proposal.findings, proposal.value("encoding")
        sheets = findings.offered.get("sheet", {})
        forms = {form: form.capitalize() for form in SPECS["read_as"].choices}
        if findings.of_records:
            del forms["chart"]
        self.show_choice("read_as", forms, findings.form)
        self.show_choice("sheet", {name: name for name in sheets}, findings.chosen.get("sheet"))
        separators = {name: name.capitalize() for name in SEPARATORS}
        self.show_choice("separator", separators, proposal.value("separator"))
        marks = {None: "Either", "point": "Point: 1.5", "comma": "Comma: 1,5"}
        self.show_choice("decimal", marks, proposal.value("decimal"))
        ways = {way: way.capitalize() for way in SPECS["nested_positions"].choices}
        self.show_choice("nested_positions", ways, proposal.value("nested_positions"))
        self.show_number("header_line", proposal.value("header_line"))
        self.show_choice(
            "encoding", {name: str(name) for name in (*CODE_PAGES, encoding)}, encoding
        )
        wanted: dict[str, object] = {name: applies(name, findings) for name in self.editors}
        wanted |= {
            "read_as": wanted["read_as"] and not self._for_aps,
            "sheet": len(sheets) > 1,
            "separator": wanted["separator"] and not sheets,
            "encoding": encoding,
            "nested_positions": proposal.value("nested_positions"),
            "decimal": wanted["decimal"] and (not findings.of_records or proposal.options.decimal),
        }
        self.show_only(wanted)
