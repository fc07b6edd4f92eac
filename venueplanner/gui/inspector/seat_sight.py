"""One seat's line of sight: the ways that it can face and see an AP, and what is in the way."""

import math

from PySide6.QtWidgets import QWidget

from venueplanner.blockage.causes import CLEAR, SELF, cause_name
from venueplanner.gui.inspector.polar import PolarView
from venueplanner.gui.inspector.side_view import SideView
from venueplanner.gui.plan.scenes import probe_of
from venueplanner.gui.state.workspace import Workspace
from venueplanner.gui.widgets.basic import column, label, row
from venueplanner.gui.widgets.form import Choice
from venueplanner.gui.widgets.table_view import TableView
from venueplanner.report.table import Column, Table

_COLUMNS = (Column("share", "Share (%)", 1), Column("cause", "What blocks it"))


class SightTab(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.headline, self.verdict = label(), label()
        self.polar, self.side = PolarView(), SideView()
        self.polar.turned.connect(lambda turn_rad: workspace.view(orientation_rad=turn_rad))
        self.polar.ap_chosen.connect(lambda ap: workspace.view(ap=ap))
        self.ap = Choice()
        self.ap.setToolTip("The AP that the side view, the list and the shadows are about.")
        self.ap.activated.connect(lambda ap: workspace.view(ap=ap))
        self.blockers = TableView("Nothing blocks it.")
        self.blockers.setToolTip(
            "Where shadows overlap, the user's own body is counted first, then obstacles, then "
            "the nearest person."
        )
        chooser = row(self.ap, self.verdict)
        chooser.setStretch(1, 1)
        self.setLayout(column(self.headline, self.polar, chooser, self.side, self.blockers))

    def refresh(self) -> None:
        probe, analysis = probe_of(self._workspace), self._workspace.analysis
        if probe is None or analysis is None:
            return  # the figures are a moment behind
        found, explanation = analysis.coverage, probe.explanation
        self.headline.setText(f"An AP is in sight {found.p_any[probe.seat]:.0%} of the time.")
        self.ap.offer([ap.name for ap in found.venue.aps], probe.ap)
        cause = explanation.cause_at(probe.orientation_rad)
        blocked = f"blocked by {'own body' if cause == SELF else cause_name(found.venue, cause)}"
        facing_deg = math.degrees(probe.orientation_rad) % 360
        self.verdict.setText(f"Facing {facing_deg:.0f}°: {'clear' if cause == CLEAR else blocked}")
        self.polar.show_probe(analysis, probe)
        self.side.show_probe(found.venue, found.settings, probe, self.polar.colours[probe.ap])
        rows = [
            (100 * share, cause_name(found.venue, cause)) for cause, share in explanation.shares
        ]
        if rows != self.blockers.table.rows:
            self.blockers.show_table(Table("Blockers", _COLUMNS, rows))
        line_px, head_px = (
            self.blockers.verticalHeader().defaultSectionSize(),
            self.blockers.horizontalHeader().sizeHint().height(),
        )
        self.blockers.setFixedHeight(head_px + line_px * min(max(len(rows), 1), 6) + 4)
