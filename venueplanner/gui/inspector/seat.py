"""Why one seat is served as it is: its signal, or its line of sight."""

from PySide6.QtWidgets import QTabBar, QWidget

from venueplanner.gui.inspector.seat_sight import SightTab
from venueplanner.gui.inspector.seat_signal import SignalTab
from venueplanner.gui.plan.hover import run_summary
from venueplanner.gui.state.viewing import CAPACITY_MAPS
from venueplanner.gui.state.workspace import Workspace
from venueplanner.gui.widgets.basic import column, label, plain_tip
from venueplanner.report.capacity_wording import seat_sentence
from venueplanner.workspace.kinds import VERDICT

_TABS = {
    "signal": ("Signal", "The seat's traced paths, and what each loses on the way."),
    "sight": (
        "Line of sight",
        "Which ways the person can face and see an AP, and who is in the way.",
    ),
}


class SeatPane(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.tabs = QTabBar(drawBase=False, expanding=True, usesScrollButtons=False)
        for title, tip in _TABS.values():
            self.tabs.setTabToolTip(self.tabs.addTab(title), plain_tip(tip))
        self.tabs.currentChanged.connect(lambda tab: workspace.view(seat_tab=list(_TABS)[tab]))
        self.signal, self.sight = SignalTab(workspace), SightTab(workspace)
        self.in_run, self.in_full_house = label(), label()
        self.setLayout(column(self.in_run, self.in_full_house, self.tabs, self.signal, self.sight))

    def refresh(self) -> None:
        workspace, tab = self._workspace, self._workspace.viewing.seat_tab
        seat = workspace.probed_seat
        self.setVisible(seat is not None and bool(workspace.venue.aps))
        if seat is None:
            return
        self.tabs.blockSignals(True)
        self.tabs.setCurrentIndex(list(_TABS).index(tab))
        self.tabs.blockSignals(False)
        shown, hidden = (self.signal, self.sight) if tab == "signal" else (self.sight, self.signal)
        hidden.hide()
        shown.show()
        shown.refresh()
        verdict = workspace.current(VERDICT) if workspace.viewing.map in CAPACITY_MAPS else None
        for note, words in (
            (self.in_run, run_summary(workspace, seat)),
            (self.in_full_house, seat_sentence(verdict, seat) if verdict else ""),
        ):
            note.setText(words)
            note.setVisible(bool(words))
