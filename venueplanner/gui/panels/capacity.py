"""The requirement, and whether a full house meets it."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from venueplanner.capacity.result import Verdict
from venueplanner.core.declared import specs
from venueplanner.core.settings import Settings
from venueplanner.gui.plan.editor import PlanEditor
from venueplanner.gui.state.workspace import Workspace
from venueplanner.gui.widgets.basic import column, holder, label, row, scrolled, set_role, tipped
from venueplanner.gui.widgets.form import Choice, Field, parse_number
from venueplanner.gui.widgets.panel import Panel
from venueplanner.gui.widgets.table_view import TableView
from venueplanner.report import capacity_tables as tables
from venueplanner.report import capacity_wording as wording
from venueplanner.report.design_schedule import schedule_table
from venueplanner.report.table import Table
from venueplanner.venue.selection import Selection
from venueplanner.workspace.kinds import VERDICT

_NO_AP = "Drag an AP onto the plan, or choose Design for the requirement in the Capacity menu."
_SPECS = specs(Settings)
_SHOWN_AS = {"active_share": 100, "required_share": 100, "demand_mbps": 1}  # shares as percentages

_TABLES: dict[str, Callable[[Verdict], Table]] = {
    "Sections": lambda verdict: tables.section_table(verdict)
    .only("section", "satisfied_percent", "mean_mbps", "reason")
    .relabelled(satisfied_percent="Satisfied %", mean_mbps="Mbit/s", reason="Falls short for"),
    "AP load": lambda verdict: tables.ap_load_table(verdict).relabelled(
        channel="Ch.", load_percent="Load %", full_percent="Full %",
        satisfied_percent="Satisfied %", mean_mbps="Mbit/s",
    ),
    "Reasons": tables.reason_table,
    "Schedule": lambda verdict: schedule_table(verdict.venue, verdict.aps).relabelled(
        above_floor_m="Over floor", facing_deg="Facing", tilt_deg="Tilt", channel="Ch."
    ),
}  # fmt: skip


class CapacityPanel(Panel):
    def __init__(self, workspace: Workspace, plan: PlanEditor) -> None:
        super().__init__(workspace)
        self._plan = plan
        self._listed: tuple[Verdict | None, str] = None, ""
        self.fields = {name: self._field(name) for name in _SHOWN_AS}
        self.headline, self.progress = label("", "heading"), label("", "hint")
        self.figures, self.why = label(), label()
        self.listing = tipped(Choice(), "What the table lists.")
        self.listing.offer(list(_TABLES), 0)
        self.listing.setMinimumContentsLength(8)
        self.listing.currentIndexChanged.connect(self.refresh_soon)
        self.table = TableView("Once there are seats and an AP, a full house is worked out here.")
        self.table.picked.connect(self._select)

        words = partial(label, wrap=False)
        active, required, demand = self.fields.values()
        requirement = row(
            words("With"), active, words("% of the audience active,"), required,
            words("% of them need"), demand, words("Mbit/s"), None, self.listing,
        )  # fmt: skip
        summary = column(self.headline, self.figures, self.why, self.progress, None)
        summary.setSpacing(3)
        sides = row(scrolled(holder(summary)), self.table)
        sides.setStretch(0, 2)
        sides.setStretch(1, 3)
        self.setLayout(column(requirement, sides, margin_px=6))

    def refresh(self) -> None:
        workspace = self.workspace
        for name, field in self.fields.items():
            field.show_text(f"{getattr(workspace.settings, name) * _SHOWN_AS[name]:.10g}")
        problem, current = workspace.judge.problem, workspace.current(VERDICT)
        verdict = None if problem or not workspace.venue.aps else workspace.latest(VERDICT)
        self._describe(verdict, is_current=current is not None)
        listing = self.listing.currentText()
        if self._listed[0] is not verdict or self._listed[1] != listing:
            self._listed, place = (verdict, listing), self.table.verticalScrollBar().value()
            self.table.show_table(_TABLES[listing](verdict) if verdict else None)
            self.table.verticalScrollBar().setValue(place)
        self.table.setEnabled(current is not None or verdict is None)
        if current and self._lists_aps():
            self.table.show_rows(workspace.selection.aps)

    def _describe(self, verdict: Verdict | None, is_current: bool) -> None:
        judge = self.workspace.judge
        if verdict is None:
            no_ap = "" if self.workspace.venue.aps else _NO_AP
            texts = ["No verdict yet", no_ap or judge.problem, "", "Working it out…" * judge.busy]
        else:
            snapshots = f"{verdict.snapshots:,} snapshots{', and sharpening' * judge.busy}."
            texts = [
                wording.verdict_headline(verdict),
                wording.figures_sentence(verdict),
                " ".join([wording.shortfall_sentence(verdict), *wording.verdict_notes(verdict)]),
                f"From {snapshots}" if is_current else "Out of date: working it out again…",
            ]
        lines = (self.headline, self.figures, self.why, self.progress)
        for line, text in zip(lines, texts, strict=True):
            line.setText(text)
            line.setHidden(not text.strip())
            line.setEnabled(is_current or verdict is None)
        set_role(self.why, "warning" if verdict and is_current and not verdict.met else "")

    def _field(self, name: str) -> Field:
        spec, scale = _SPECS[name], _SHOWN_AS[name]
        shown = spec if scale == 1 else replace(spec, unit="%", limits=(0.0, 100.0))

        def enter(text: str) -> None:
            with self.workspace.guard():
                value = round((parse_number(text, shown) or 0) / scale, 12)
                self.workspace.set_settings(f"Set {spec.label.lower()}", **{name: value})

        field = tipped(Field(), spec.help)
        field.setAccessibleName(spec.label)
        field.setFixedWidth(52)
        field.entered.connect(enter)
        return field

    def _lists_aps(self) -> bool:
        return bool(self.table.table.columns) and self.table.table.columns[0].key == "name"

    def _select(self, rows: list[int]) -> None:
        """The APs, the sections, or the seats that most often fall short for these reasons."""
        if (verdict := self.workspace.current(VERDICT)) is None or verdict is not self._listed[0]:
            return
        picked, seats = [self.table.table.rows[row][0] for row in rows], verdict.venue.seats
        if self._lists_aps():
            chosen = Selection(aps=tuple(rows))
        elif self._listed[1] == "Sections":
            names = ["" if name == tables.NO_SECTION else name for name in picked]
            chosen = Selection(np.flatnonzero(np.isin(seats.section, names)))
        else:
            reasons = [each for each, text in wording.REASON_LABELS.items() if text in picked]
            short = verdict.seats.satisfied < verdict.settings.required_share
            mostly = np.isin(verdict.seats.shortfall.argmax(axis=1), reasons)
            chosen = Selection(np.flatnonzero(short & mostly))
        self._plan.reveal(chosen)
