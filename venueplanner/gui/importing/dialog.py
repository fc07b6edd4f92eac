"""The import dialog: the file's first lines and the choices, beside the plan that they give."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QDialog, QWidget

from venueplanner.files.layouts.importer import Imported
from venueplanner.files.layouts.options import ImportOptions
from venueplanner.files.layouts.plan.frame import Frame
from venueplanner.files.layouts.proposal import Proposal, propose
from venueplanner.gui.dialogs import show_error
from venueplanner.gui.importing.controls import Checklist, Group
from venueplanner.gui.importing.first_lines import FirstLines
from venueplanner.gui.importing.plan_choices import ScaleChoices, VenueChoices
from venueplanner.gui.importing.preview import Preview
from venueplanner.gui.importing.table_choices import ColumnChoices, FormatChoices
from venueplanner.gui.jobs import Jobs
from venueplanner.gui.widgets.basic import button, column, holder, label, row, set_role
from venueplanner.gui.widgets.form import Field, finish_typing
from venueplanner.venue.model import Venue

_LANE = "import"
_TABLE_PX, _LAYERS_PX = 460, 320
# These options leave a chosen column, or a chosen point for the stage, meaningless.
_RESPLITS = {"sheet", "separator", "header_line", "read_as"}
_MOVES_SEATS = {"units", "seat_pitch_m", "row_pitch_m", "y_direction", "height_axis", "columns"}


class ImportDialog(QDialog):
    """After it is accepted, `imported` holds the result. With `into`, it adds APs to that venue."""

    def __init__(
        self,
        path: str | Path,
        parent: QWidget | None = None,
        options: ImportOptions | None = None,
        into: Venue | None = None,
        seat_frame: Frame | None = None,
    ) -> None:
        super().__init__(parent)
        self.imported: Imported | None = None
        self.proposal: Proposal | None = None
        self._path, self._into, self._options = path, into, options or ImportOptions()
        self._seat_frame = seat_frame
        self._refit, self._accept_when_read, self._closed = True, False, False
        # It may outlive the dialog, so that Cancel need not wait for a large drawing to load.
        self._jobs = Jobs(parent or self)
        for_aps = into is not None
        self.scale, self.venue = ScaleChoices(for_aps), VenueChoices()
        self.columns, self.format = ColumnChoices(for_aps), FormatChoices(for_aps)
        self.lists = {
            option: Checklist(option, heading, noun)
            for option, heading, noun in (
                ("seat_kinds", "Kinds that are seats", "line"),
                ("layers", "Layers that hold seats", "shape"),
                ("blocks", "Blocks that are seats", "insert"),
            )
        }
        self.first_lines, self.preview = FirstLines(), Preview()
        self.status = label(role="hint")
        self.import_button = button(
            "Add APs" if for_aps else "Import",
            "Use the plan as it is shown.",
            self.accept,
            "primary",
        )
        self._lay_out()
        groups: list[Group] = [self.scale, self.venue, self.columns, self.format]
        for group in groups:
            group.refused.connect(self._refuse)
        parts: list[Group | Checklist] = [*groups, *self.lists.values()]
        for part in parts:
            part.changed.connect(self._change)
            part.hide()
        if not for_aps:
            self.preview.plan.pointed.connect(lambda point_m: self._change({"stage": point_m}))
        self.setWindowTitle(f"{'Add APs from' if for_aps else 'Import'} {Path(path).name}")
        self._read()

    @property
    def reading(self) -> bool:
        return self._jobs.is_busy(_LANE)

    def accept(self) -> None:
        """Take what the present choices give, even if that is still being read."""
        finish_typing()
        self._accept_when_read = self.reading
        valid = self.status.property("role") != "warning"
        if not self.reading and valid and self.proposal and self.proposal.imported:
            self.imported = self.proposal.imported
            super().accept()

    def done(self, result: int) -> None:
        super().done(result)
        if not self._closed:
            self._closed = True
            _dispose(self._jobs)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        enter = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if not (enter and isinstance(self.focusWidget(), Field)):  # there it only updates the plan
            super().keyPressEvent(event)

    def _lay_out(self) -> None:
        self._lines = holder(column(label("First lines", "heading"), self.first_lines))
        lists = self.lists
        source = column(self._lines, lists["layers"], lists["blocks"], self.columns, self.format)
        source.setStretch(0, 1)
        choices = column(self.scale, self.venue, lists["seat_kinds"], None)
        self._source, right = holder(source), holder(choices)
        self._source.setFixedWidth(_TABLE_PX)
        right.setFixedWidth(252)
        body = row(self._source, self.preview, right)
        for layout in (source, choices, body):
            layout.setSpacing(14)
        cancel = button("Cancel", "Leave the open venue as it is.", self.reject)
        self.import_button.setDefault(True)
        footer = row(self.status, cancel, self.import_button)
        footer.setStretch(0, 1)
        self.setLayout(column(body, footer, margin_px=12))
        self.resize(QSize(1400, 820).boundedTo(self.screen().availableSize() * 0.93))

    def _change(self, changes: dict[str, Any]) -> None:
        reset: dict[str, Any] = {}
        if changes.keys() & _RESPLITS:
            reset |= {"columns": {}, "seat_kinds": ()}
        if changes.keys() & {"sheet", "separator"}:
            reset |= {"header_line": None, "read_as": None}
        if changes.keys() & (_RESPLITS | _MOVES_SEATS) and isinstance(self._options.stage, tuple):
            reset["stage"] = None
        if changes.keys() & {"layers", "blocks"}:
            reset |= {option: self.lists[option].ticked() for option in ("layers", "blocks")}
        self._refit |= not isinstance(changes.get("stage"), tuple)
        self._options = replace(self._options, **reset | changes)
        self._read()

    def _read(self) -> None:
        if self._closed:  # a field reports its text as the closing dialog takes its focus
            return
        read = partial(propose, self._path, self._options, self._into, self._seat_frame)
        self._say("Reading…", "hint")
        self._jobs.start(_LANE, lambda _: read(), self._show, failed=self._fail)

    def _show(self, proposal: Proposal) -> None:
        self.proposal, findings = proposal, proposal.findings
        for group in (self.scale, self.columns, self.format):
            group.show_proposal(proposal)
        if self._into is None:
            self.venue.show_proposal(proposal)
            for option, checklist in self.lists.items():
                counts = findings.offered.get(option, {})
                checklist.show_values(counts, findings.chosen.get(option, ()))
        self.first_lines.show_findings(findings)
        self._lines.setVisible(findings.form != "dxf")
        self._source.setFixedWidth(_LAYERS_PX if findings.form == "dxf" else _TABLE_PX)
        self.preview.show_proposal(proposal, self._refit)
        self._refit = proposal.imported is None
        self.import_button.setEnabled(proposal.imported is not None)
        hint = "Double-click the plan to place the stage." if self._into is None else ""
        self._say(hint if proposal.imported else "", "hint")
        if self._accept_when_read:
            self.accept()

    def _fail(self, error: BaseException) -> None:
        self.proposal, self._accept_when_read = None, False
        self._refuse("The file could not be read with these choices.")
        show_error(self, error)

    def _refuse(self, text: str) -> None:
        self._say(text, "warning")

    def _say(self, text: str, role: str) -> None:
        self.status.setText(text)
        set_role(self.status, role)


def _dispose(jobs: Jobs) -> None:
    def close_when_idle() -> None:
        if jobs.idle:
            jobs.close()
            jobs.deleteLater()

    jobs.cancel(_LANE)
    jobs.changed.connect(close_when_idle)
    close_when_idle()
