"""One seat's blockage set: a ring for each AP, over the chance of each orientation."""

import math
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPolygonF
from PySide6.QtWidgets import QWidget

from venueplanner.blockage.causes import cause_kind
from venueplanner.blockage.orientation import turn_density
from venueplanner.drawing.blockage import paint_arc
from venueplanner.drawing.colours import CAUSE_LABELS, CAUSES, Theme
from venueplanner.drawing.fixtures import heading
from venueplanner.drawing.paths import colours_of_few
from venueplanner.drawing.scene import Probe
from venueplanner.drawing.strokes import NO_PEN, pen, text, tint
from venueplanner.gui.theme import current_theme

if TYPE_CHECKING:  # this loads numba, which the window starts without
    from venueplanner.gui.state.analysis import Analysis

_RADIUS_PX, _HUB_PX, _MOST_RINGS = 76.0, 28.0, 7


class PolarView(QWidget):
    """Up is up on the plan. Click a ring to choose its AP, and drag to turn the person."""

    turned = Signal(float)
    ap_chosen = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setToolTip(
            "Which ways this person can face and still see each AP. The shaded lobe is how likely "
            "each way is (ψ).\nDrag the handle to turn them. Click a ring to choose its AP."
        )
        self.setFixedHeight(186)
        self._shown: tuple[Analysis, Probe] | None = None
        self._aps: list[int] = []
        self._turning = False

    def show_probe(self, analysis: "Analysis", probe: Probe) -> None:
        self._shown = analysis, probe
        p_by_ap = analysis.coverage.p_by_ap
        best = sorted(analysis.explanations, key=lambda ap: (-p_by_ap[ap][probe.seat], ap))
        self._aps = sorted({*best[:_MOST_RINGS], probe.ap})
        self.colours = colours_of_few(self._aps, analysis.coverage.venue)
        self.update()

    @property
    def centre(self) -> QPointF:
        return QPointF(_RADIUS_PX + 17, self.height() / 2)

    def handle(self) -> QPointF:
        turn_rad = self._shown[1].orientation_rad if self._shown else 0.0
        return self.centre + heading(turn_rad) * (_RADIUS_PX + 9)

    def ring_radius_px(self, ap: int) -> float:
        return _RADIUS_PX - (self._aps.index(ap) + 0.5) * self._ring_px

    @property
    def _ring_px(self) -> float:
        return min((_RADIUS_PX - _HUB_PX) / max(len(self._aps), 1), 13)

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._shown is None:
            return
        (analysis, probe), theme = self._shown, current_theme()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for ap in self._aps:
                self._paint_ring(painter, analysis, ap, ap == probe.ap)
            self._paint_lobe(painter, analysis, probe, theme)
            self._paint_keys(painter, theme)
            painter.setPen(pen(theme.accent, 1.5))
            painter.drawLine(self.centre, self.handle())
            painter.setBrush(QColor(theme.panel))
            painter.drawEllipse(self.handle(), 5.5, 5.5)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        offset = event.position() - self.centre
        radius_px = math.hypot(offset.x(), offset.y())
        ring = math.floor((_RADIUS_PX - radius_px) / self._ring_px)
        self._turning = not 0 <= ring < len(self._aps) and radius_px < _RADIUS_PX + 18
        if 0 <= ring < len(self._aps):
            self.ap_chosen.emit(self._aps[ring])
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._turning:
            offset = event.position() - self.centre
            self.turned.emit(math.atan2(-offset.y(), offset.x()) % math.tau)

    def _paint_ring(self, painter: QPainter, analysis: "Analysis", ap: int, chosen: bool) -> None:
        radius_px = self.ring_radius_px(ap)
        for start_rad, end_rad, cause in analysis.explanations[ap].arcs.tolist():
            colour = tint(CAUSES[cause_kind(int(cause))], 1.0 if chosen else 0.5)
            painter.setPen(pen(colour, self._ring_px - 1.2, flat=True))
            paint_arc(painter, self.centre, radius_px, start_rad, end_rad)
        # The AP's dot sits on its own ring, in the direction of the AP.
        venue = analysis.coverage.venue
        east_m, north_m = venue.aps[ap].xyz_m[:2] - venue.seats.xy_m[analysis.seat]
        painter.setPen(pen("#ffffff", 1.2))
        painter.setBrush(QColor(self.colours[ap]))
        painter.drawEllipse(
            self.centre + heading(math.atan2(north_m, east_m)) * radius_px, 3.6, 3.6
        )

    def _paint_lobe(
        self, painter: QPainter, analysis: "Analysis", probe: Probe, theme: Theme
    ) -> None:
        turn_rad = np.linspace(-math.pi, math.pi, 181)
        density = turn_density(analysis.coverage.settings, turn_rad)
        facing_rad = analysis.coverage.facing_rad[probe.seat]
        most_px = _RADIUS_PX - len(self._aps) * self._ring_px - 2
        reach_px = 5 + (most_px - 5) * density / density.max()
        painter.setPen(pen(theme.accent, 1))
        painter.setBrush(tint(theme.accent, 0.25))
        painter.drawPolygon(QPolygonF([
            self.centre + heading(facing_rad + turn) * reach
            for turn, reach in zip(turn_rad.tolist(), reach_px.tolist(), strict=True)
        ]))  # fmt: skip

    def _paint_keys(self, painter: QPainter, theme: Theme) -> None:
        keys = [(CAUSE_LABELS[kind], tint(colour)) for kind, colour in CAUSES.items()]
        keys.append(("Likely facing", tint(theme.accent, 0.3)))
        left = 2 * _RADIUS_PX + 36
        for line, (words, colour) in enumerate(keys):
            painter.fillRect(QRectF(left, 6 + 15 * line, 9, 9), colour)
            text(
                painter,
                QRectF(left + 13, 3 + 15 * line, self.width() - left - 13, 15),
                words,
                theme.muted,
                10,
            )
        assert self._shown is not None
        found, seat = self._shown[0].coverage, self._shown[1].seat
        for line, ap in enumerate(self._aps):
            box = QRectF(left + 13, 86 + 12 * line, self.width() - left - 13, 11)
            painter.setPen(NO_PEN)
            painter.setBrush(QColor(self.colours[ap]))
            painter.drawEllipse(QPointF(left + 4.5, box.center().y()), 3.6, 3.6)
            words = f"{found.p_by_ap[ap][seat]:.0%} {found.venue.aps[ap].name}"
            text(painter, box, words, theme.ink, 10, bold=ap == self._shown[1].ap)
