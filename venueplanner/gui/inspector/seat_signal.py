"""One seat's signal: against its turns, along a path, and line by line."""

import math

from PySide6.QtWidgets import QWidget

from venueplanner.gui.inspector.link_budget import LinkBudgetView
from venueplanner.gui.inspector.link_plot import TurnPlot
from venueplanner.gui.inspector.side_view import SideView
from venueplanner.gui.plan.scenes import paths_of
from venueplanner.gui.state.workspace import Workspace
from venueplanner.gui.widgets.basic import column, label, row, tipped
from venueplanner.gui.widgets.form import Choice
from venueplanner.propagation.seat_paths import SeatSignal
from venueplanner.report.path_budget import path_name, seat_signal_sentence, signed


class SignalTab(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._aps = workspace, tuple[int, ...]()
        self._shown: tuple[SeatSignal, int] | None = None
        self.headline, self.no_path = label(), label(role="hint")
        self.plot, self.side, self.budget = TurnPlot(), SideView(), LinkBudgetView()
        self.plot.turned.connect(lambda turn_rad: workspace.view(orientation_rad=turn_rad))
        self.plot.ap_chosen.connect(lambda ap: workspace.view(ap=ap))
        self.ap = tipped(Choice(), "The AP whose paths are shown. The seat's best come first.")
        self.ap.activated.connect(lambda place: workspace.view(ap=self._aps[place]))
        self.path = tipped(Choice(), "One of this AP's paths. The strongest is the link's signal.")
        self.path.activated.connect(lambda path: workspace.view(path=path))
        choosers = row(self.ap, self.path)
        choosers.setStretch(0, 1)
        choosers.setStretch(1, 2)
        self.setLayout(
            column(self.headline, self.plot, choosers, self.no_path, self.side, self.budget)
        )

    def refresh(self) -> None:
        found, ap = paths_of(self._workspace), self._workspace.focus_ap
        if found is None or ap not in found.listed_aps:
            if not self._workspace.jobs.is_busy("paths"):
                self._show_nothing()
            return  # or else the figures are a moment behind
        if self._shown and self._shown[0] is found and self._shown[1] == ap:
            return
        self._shown, self._aps = (found, ap), found.best_aps
        self.headline.setText(seat_signal_sentence(found))
        self.plot.show_signal(found, ap)
        self.ap.offer([found.venue.aps[each].name for each in self._aps], self._aps.index(ap))
        paths, path = found.paths_of(ap), found.path_of(ap)
        names = [f"{signed(each.signal_dbm, 0)} dBm  {path_name(found, each)}" for each in paths]
        self.path.offer(names or ["No path"], paths.index(path) if path else 0)
        self.path.setEnabled(bool(paths))
        self.no_path.setText(
            f"Facing {math.degrees(found.orientation_rad) % 360:.0f}°, no path from "
            f"{found.venue.aps[ap].name} reaches this seat: obstacles cut the direct ray and "
            "every reflection."
        )
        for part in (self.plot, self.ap, self.path, self.side):
            part.show()
        self.no_path.setVisible(path is None)
        self.budget.setVisible(path is not None)
        self.side.show_paths(found, ap)
        if path:
            self.budget.show_path(found, path)

    def _show_nothing(self) -> None:
        self._shown = None
        self.headline.setText("This seat's paths have not been traced.")
        for part in (self.plot, self.ap, self.path, self.no_path, self.side, self.budget):
            part.hide()
