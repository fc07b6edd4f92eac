"""The plan that the present choices give, with what was assumed on the way."""

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QLabel, QStackedWidget, QWidget

from venueplanner.core.phrases import counted
from venueplanner.drawing.maps import floor_map
from venueplanner.drawing.scene import Scene
from venueplanner.files.layouts.proposal import Proposal
from venueplanner.files.project.model import Project
from venueplanner.gui.plan.view import PlanView
from venueplanner.gui.widgets.basic import column, holder, label, scrolled


class Plan(PlanView):
    pointed = Signal(object)  # x and y in metres

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.pointed.emit(tuple(round(m, 2) for m in self.viewport.to_m(event.position())))


class Preview(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.plan = Plan()
        self.summary = label("Reading…", "heading")
        self.problem = label(role="warning")
        self._remarks = column(None, margin_px=4)
        self.remarks: list[QLabel] = []
        self._refusal = holder(column(None, self.problem, None, margin_px=40))
        self._pages = QStackedWidget()
        for page in (self._refusal, self.plan):
            self._pages.addWidget(page)
        remarks = scrolled(holder(self._remarks))
        remarks.setFixedHeight(11 * self.fontMetrics().height())
        layout = column(self.summary, self._pages, remarks)
        layout.setStretch(1, 1)
        self.setLayout(layout)

    def show_proposal(self, proposal: Proposal, refit: bool) -> None:
        for remark in self.remarks:
            remark.hide()
            remark.deleteLater()
        notes = sorted(proposal.findings.notes, key=lambda note: not note.doubtful)
        self.remarks = [
            *(label(f"{text} Check what is proposed.", "warning") for text in proposal.questions),
            *(label(note.text, "" if note.doubtful else "hint") for note in notes),
        ]
        for place, remark in enumerate(self.remarks):
            self._remarks.insertWidget(place, remark)
        self.problem.setText(proposal.problem)
        self._pages.setCurrentWidget(self.plan if proposal.imported else self._refusal)
        if proposal.imported is None:
            self.summary.setText("No seats to import yet")
            return
        project = proposal.imported.project
        venue = project.venue
        raked = len(venue.seats) and np.ptp(venue.seats.z_m) > 0
        seat_map = floor_map(venue) if raked else None
        self.plan.set_scene(Scene(venue, backdrop=project.backdrop, seat_map=seat_map))
        self.summary.setText(_summary(project))
        if refit:
            self.plan.fit()


def _summary(project: Project) -> str:
    seats, aps = project.venue.seats, project.venue.aps
    parts = [counted(len(seats), "seat")]
    if (sections := len(set(seats.section))) > 1:
        parts.append(counted(sections, "section"))
    if aps:
        parts.append(counted(len(aps), "AP"))
    if project.venue.obstacles:
        parts.append(counted(len(project.venue.obstacles), "obstacle"))
    if len(seats) > 1:
        parts.append("{:,.1f} × {:,.1f} m".format(*np.ptp(seats.xy_m, axis=0)))
    return "  ·  ".join(parts)
