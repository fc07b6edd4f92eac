"""Asking who a report is for, and what goes into it."""

from collections.abc import Sequence

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QPixmap
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QWidget,
)

from venueplanner.core.errors import InputError
from venueplanner.core.report_options import LONGEST_TEXT, PAPERS, PARTS, ReportOptions
from venueplanner.drawing.logo import read_logo
from venueplanner.files.project.model import Project
from venueplanner.gui import dialogs
from venueplanner.gui.widgets.basic import button, column, label, row, tipped
from venueplanner.workspace.kinds import COMPARISON, DESIGN, HOUSE_STUDY, PLACEMENT

_PREVIEW_PX = QSize(120, 24)


def ask_report_options(parent: QWidget, project: Project) -> ReportOptions | None:
    """None if the user cancels."""
    dialog = ReportDialog(parent, project)
    try:
        return dialog.options() if dialog.exec() else None
    finally:
        dialog.deleteLater()


class ReportDialog(QDialog):
    def __init__(self, parent: QWidget | None, project: Project) -> None:
        super().__init__(parent)
        self.setWindowTitle("Report")
        options = project.report
        self.title = _line(options.title, project.venue.name or "Venue")
        self.client = _line(options.client, "Who it is for")
        self.author = _line(options.author, "Your name or firm")
        self.paper = tipped(QComboBox(), "The size of the PDF's pages.")
        for name, words in PAPERS.items():
            self.paper.addItem(words, name)
        self.paper.setCurrentIndex(self.paper.findData(options.paper))
        self._preview = label(role="hint", wrap=False)
        tip = "A PNG, JPEG or SVG picture for the first page. The project keeps a copy."
        self.choose_logo = button("Choose…", tip, self._choose_logo)
        self.remove_logo = button("Remove", "Have no logo.", lambda: self._show_logo(b""))
        for each in (self.choose_logo, self.remove_logo):
            each.setAutoDefault(False)  # Enter exports
        self._show_logo(options.logo)

        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.export = buttons.addButton("Export…", QDialogButtonBox.ButtonRole.AcceptRole)
        self.export.setProperty("role", "primary")
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        made = {
            "design": project.current(DESIGN) or project.current(PLACEMENT),
            "studies": project.current(COMPARISON) or project.study or project.current(HOUSE_STUDY),
        }
        self.parts = {
            name: QCheckBox(words if made.get(name, True) else f"{words} (none to show)")
            for name, words in PARTS.items()
        }
        for name, tick in self.parts.items():
            tick.setChecked(name in options.parts)
            tick.toggled.connect(self._allow_export)

        form = QFormLayout(fieldGrowthPolicy=QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        form.addRow("&Title", self.title)
        form.addRow("&Client", self.client)
        form.addRow("&Author", self.author)
        form.addRow("Logo", row(self._preview, None, self.choose_logo, self.remove_logo))
        form.addRow("&Paper", self.paper)
        form.addRow("Parts", column(*self.parts.values()))
        self.setLayout(column(form, *_stale_labels(project.out_of_date()), buttons, margin_px=14))
        self.export.setDefault(True)
        self.setMinimumWidth(440)

    def options(self) -> ReportOptions:
        return ReportOptions(
            title=self.title.text().strip(),
            client=self.client.text().strip(),
            author=self.author.text().strip(),
            logo=self._logo,
            paper=self.paper.currentData(),
            parts=tuple(name for name, tick in self.parts.items() if tick.isChecked()),
        )

    def _allow_export(self) -> None:
        self.export.setEnabled(any(tick.isChecked() for tick in self.parts.values()))

    def _choose_logo(self) -> None:
        if path := dialogs.file_to_open(
            self, "Choose a logo", "Pictures (*.png *.jpg *.jpeg *.svg)"
        ):
            try:
                self._show_logo(read_logo(path))
            except InputError as error:
                dialogs.show_error(self, error)

    def _show_logo(self, logo: bytes) -> None:
        self._logo, picture = logo, QPixmap()
        self.remove_logo.setEnabled(bool(logo))
        if not picture.loadFromData(logo):
            self._preview.setText("Damaged" if logo else "None")
            return
        picture = picture.scaled(
            _PREVIEW_PX * self.devicePixelRatioF(),
            Qt.AspectRatioMode.KeepAspectRatio,
            Qt.TransformationMode.SmoothTransformation,
        )
        picture.setDevicePixelRatio(self.devicePixelRatioF())
        self._preview.setPixmap(picture)


def _line(words: str, hint: str) -> QLineEdit:
    return QLineEdit(words, placeholderText=hint, maxLength=LONGEST_TEXT)


def _stale_labels(titles: Sequence[str]) -> list[QWidget]:
    words = f"Out of date, so left out: {', '.join(titles)}. Run again to include."
    return [label(words, "warning")] if titles else []
