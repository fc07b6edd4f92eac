"""The spread of coverage over the seats, and the worst of them."""

from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from venueplanner.core.progress import Progress
from venueplanner.core.values import Ints
from venueplanner.drawing.maps import share_map
from venueplanner.gui.panels.histogram import Histogram
from venueplanner.gui.plan.editor import PlanEditor
from venueplanner.gui.plan.seat_maps import shown_map, usable_analysis
from venueplanner.gui.state.workspace import Workspace
from venueplanner.gui.widgets.basic import column, label, row
from venueplanner.gui.widgets.panel import Panel
from venueplanner.gui.widgets.table_view import TableView
from venueplanner.report.table import Table
from venueplanner.venue.selection import Selection

if TYPE_CHECKING:  # this loads numba, which the window starts without
    from venueplanner.blockage.coverage import Coverage

_WORST_LISTED = 30


class CoveragePanel(Panel):
    def __init__(self, workspace: Workspace, plan: PlanEditor) -> None:
        super().__init__(workspace)
        self._plan = plan
        self._listed: Coverage | None = None
        self._worst = np.empty(0, dtype=np.int64)
        self.histogram = Histogram()
        self.histogram.picked.connect(self._select)
        self.table = TableView("Once there are seats and an AP, the worst seats are listed here.")
        self.table.picked.connect(lambda rows: self._select(self._worst[rows]))
        sides = row(
            column(label("All seats", "heading", wrap=False), self.histogram),
            column(label("Worst seats: click one to see why", "heading", wrap=False), self.table),
        )
        sides.setStretch(0, 2)
        sides.setStretch(1, 3)
        self.setLayout(column(sides, margin_px=6))

    def refresh(self) -> None:
        workspace, analysis = self.workspace, usable_analysis(self.workspace)
        found = analysis.coverage if analysis and analysis.coverage.clear else None
        p_any, seat_map = found.p_any if found else np.empty(0), self._plan.scene.seat_map
        on_plan = seat_map and shown_map(workspace) == "any"  # and then it has the map's colours
        scale = seat_map.scale if seat_map and on_plan else share_map("", p_any).scale
        self.histogram.show_values(p_any, workspace.selection.seats, scale)
        if found is None:
            workspace.jobs.cancel("worst")
            self._listed, self._worst = None, self._worst[:0]
            self.table.show_table(None)
        elif found is not self._listed and not workspace.document.in_gesture:
            self._listed = found
            workspace.jobs.start("worst", partial(_worst, found), self._show_worst)
        self.table.show_rows(
            np.flatnonzero(np.isin(self._worst, workspace.selection.seats)).tolist()
        )

    def _show_worst(self, worst: tuple[Ints, Table]) -> None:
        self._worst = worst[0]
        self.table.show_table(worst[1])
        self.refresh_soon()

    def _select(self, seats: Ints) -> None:
        self._plan.reveal(Selection(seats).within(self.workspace.venue))


def _worst(found: "Coverage", progress: Progress) -> tuple[Ints, Table]:
    from venueplanner.report.coverage_tables import worst_seats, worst_seats_table

    return worst_seats(found, _WORST_LISTED), worst_seats_table(found, _WORST_LISTED)
