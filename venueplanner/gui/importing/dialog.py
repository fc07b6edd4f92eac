"""The import dialog: the file and the choices, beside the plan that they give."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QDialog, QWidget

from venueplanner.files.layouts.importer import Imported
from venueplanner.files.layouts.layout_file import LayoutFile
from venueplanner.files.layouts.options import ImportOptions
from venueplanner.files.layouts.plan.frame import Frame
from venueplanner.files.layouts.proposal import Proposal, propose
from venueplanner.gui.dialogs import show_error
from venueplanner.gui.importing.controls import Checklist, Group
from venueplanner.gui.importing.drawing_choices import SketchView, WallChoices
from venueplanner.gui.importing.first_lines import FirstLines
from venueplanner.gui.importing.plan_choices import ScaleChoices, VenueChoices
from venueplanner.gui.importing.preview import Preview
from venueplanner.gui.importing.table_choices import ColumnChoices, FormatChoices
from venueplanner.gui.jobs import Jobs
from venueplanner.gui.widgets.basic import button, column, holder, label, row, scrolled, set_role
from venueplanner.gui.widgets.form import Field, finish_typing
from venueplanner.venue.model import Venue

_LANE = "import"
_SOURCE_PX, _CHOICES_PX = 430, 272
# These options leave a chosen column, or a chosen point for the stage, meaningless.
_RESPLITS = {"sheet", "separator", "header_line", "read_as", "records"}
_MOVES_SEATS = {"units", "seat_pitch_m", "row_pitch_m", "y_direction", "height_axis", "columns"}


class ImportDialog(QDialog):
    """After it is accepted, `imported` holds the result. With `into`, it adds APs to that venue.

    An SVG may be accepted `as_backdrop` instead, to draw the seats over.
    """

    def __init__(
        self,
        source: str | Path | LayoutFile,
        parent: QWidget | None = None,
        options: ImportOptions | None = None,
        into: Venue | None = None,
        seat_frame: Frame | None = None,
    ) -> None:
        super().__init__(parent)
        self.imported: Imported | None = None
        self.as_backdrop = False
        self.proposal: Proposal | None = None
        self._file, self._into = LayoutFile.of(source), into
        self._options = options or ImportOptions()
        self._walls_proposed = bool(self._options.wall_layers)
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
                (
                    "records",
                    "Records that are APs" if for_aps else "Records that are seats",
                    "record",
                ),
                ("wall_layers", "Layers that are walls or pillars", "shape"),
            )
        }
        self.first_lines, self.preview = FirstLines(), Preview()
        self.sketch, self.walls = SketchView(), WallChoices()
        self.backdrop_button = button(
            "Use as backdrop",
            "Take no seats. Put the picture under the open plan, to draw the seats over it.",
            self._use_as_backdrop,
        )
        self.status = label(role="hint")
        self.import_button = button(
            "Add APs" if for_aps else "Import",
            "Use the plan as it is shown.",
            self.accept,
            "primary",
        )
        self._lay_out()
        groups: list[Group] = [self.scale, self.venue, self.columns, self.format, self.walls]
        for group in groups:
            group.refused.connect(self._refuse)
        parts: list[Group | Checklist] = [*groups, *self.lists.values()]
        for part in parts:
            part.changed.connect(self._change)
            part.hide()
        self.sketch.picked.connect(self._pick)
        if not for_aps:
            self.preview.plan.pointed.connect(lambda point_m: self._change({"stage": point_m}))
        self.setWindowTitle(
            f"{'Add APs from' if for_aps else 'Import'} {Path(self._file.path).name}"
        )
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
        lists = self.lists
        self._lines = holder(column(label("First lines", "heading"), self.first_lines))
        how = label("Shift-click adds another kind of seat.", "hint")
        self._drawing = holder(
            column(label("Click one seat to take all like it", "heading"), self.sketch, how)
        )
        self._drawing.layout().setStretch(1, 1)  # type: ignore[union-attr]
        source = column(
            self._lines,
            self._drawing,
            lists["layers"],
            lists["blocks"],
            lists["records"],
            self.columns,
            self.format,
        )
        source.setStretch(0, 1)
        source.setStretch(1, 1)
        choices = column(
            self.scale, self.venue, lists["seat_kinds"], lists["wall_layers"], self.walls, None
        )
        self._source, right = holder(source), scrolled(holder(choices))
        self._source.setFixedWidth(_SOURCE_PX)
        right.setFixedWidth(_CHOICES_PX)
        body = row(self._source, self.preview, right)
        body.setStretch(1, 1)
        for layout in (source, choices, body):
            layout.setSpacing(12)
        for part in (self._source, self.backdrop_button):
            part.hide()
        cancel = button("Cancel", "Leave the open venue as it is.", self.reject)
        self.import_button.setDefault(True)
        footer = row(self.status, self.backdrop_button, cancel, self.import_button)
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
        if changes.keys() & {"layers", "blocks", "height_axis"}:
            reset["like"] = ()
        self._refit |= not isinstance(changes.get("stage"), tuple)
        self._options = replace(self._options, **reset | changes)
        self._read()

    def _pick(self, point: str, adding: bool) -> None:
        samples = self._options.like
        if adding and not samples and self.proposal:  # so that the seats that are shown stay
            samples = self.proposal.value("like")
        self._change(
            {"layers": (), "blocks": (), "like": (*samples, point) if adding else (point,)}
        )

    def _use_as_backdrop(self) -> None:
        self.as_backdrop = True
        super().accept()

    def _read(self) -> None:
        if self._closed:  # a field reports its text as the closing dialog takes its focus
            return
        read = partial(_propose, self._file, self._options, self._into, self._seat_frame)
        self._say("Reading…", "hint")
        self._jobs.start(_LANE, lambda _: read(), self._show, failed=self._fail)

    def _show(self, proposal: Proposal) -> None:
        self.proposal, findings = proposal, proposal.findings
        if not self._walls_proposed and proposal.imported:
            self._walls_proposed = True
            if layers := findings.chosen.get("proposed_walls"):
                self._change({"wall_layers": layers})
                return
        for group in (self.scale, self.columns, self.format, self.walls):
            group.show_proposal(proposal)
        if self._into is None:
            self.venue.show_proposal(proposal)
        for option, checklist in self.lists.items():
            counts = findings.offered.get(option, {})
            needless = option == "records" and len(counts) == 1 and proposal.imported
            if needless or (self._into is not None and option != "records"):
                counts = {}
            checklist.show_values(counts, findings.chosen.get(option, ()))
        self.first_lines.show_findings(findings)
        self.sketch.show_proposal(proposal)
        self._lines.setVisible(bool(findings.first_lines))
        self._drawing.setVisible(findings.sketch is not None)
        self._source.setVisible(bool(findings.first_lines or findings.offered))
        self.backdrop_button.setVisible(findings.form == "svg")
        self.preview.show_proposal(proposal, self._refit)
        self._refit = proposal.imported is None
        self.import_button.setEnabled(proposal.imported is not None)
        hint = "Double-click the plan to place the stage." if self._into is None else ""
        if proposal.imported is None:
            hint = "You can use it as a backdrop, and draw the seats over it." * (
                findings.form == "svg"
            )
        self._say(hint, "hint")
        set_role(self.backdrop_button, "" if proposal.imported else "primary")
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


def _propose(*arguments: Any) -> Proposal:
    proposal = propose(*arguments)
    if proposal.findings.sketch is not None:
        _ = proposal.findings.sketch.lines  # here, so that the window does not wait for them
    return proposal


def _dispose(jobs: Jobs) -> None:
    def close_when_idle() -> None:
        if jobs.idle:
            jobs.close()
            jobs.deleteLater()

    jobs.cancel(_LANE)
    jobs.changed.connect(close_when_idle)
    close_when_idle()
