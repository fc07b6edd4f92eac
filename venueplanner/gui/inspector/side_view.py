"""The ray from a device to its AP, seen from the side and to scale."""

import math

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from venueplanner.blockage.causes import CLEAR, cause_kind
from venueplanner.blockage.section import Cut, Section, section_along
from venueplanner.core.settings import Settings
from venueplanner.drawing.colours import CAUSES, Theme, series_colour
from venueplanner.drawing.fixtures import paint_ap
from venueplanner.drawing.scene import Probe
from venueplanner.drawing.strokes import LEFT, NO_PEN, RIGHT, pen, text, tint
from venueplanner.drawing.viewport import Viewport, round_step
from venueplanner.gui.theme import current_theme
from venueplanner.venue.model import Venue

_CLOSE_UP_M = 3.5
_GUTTER_PX = 32


class SideView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setToolTip("A cut along the ray to the AP. Click to switch between near and whole.")
        self.setFixedHeight(130)
        self.section: Section | None = None
        self._whole = False

    def show_probe(self, venue: Venue, settings: Settings, probe: Probe) -> None:
        device_m, self._ap = probe.device_m(venue, settings), venue.aps[probe.ap]
        self.section = section_along(venue, settings, probe.seat, device_m, probe.ap)
        self._device_z_m, self._floor_m = float(device_m[2]), float(venue.seats.z_m[probe.seat])
        self._cause, self._colour = (
            probe.explanation.cause_at(probe.orientation_rad),
            series_colour(probe.ap),
        )
        self.update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._whole = not self._whole
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if (section := self.section) is None:
            return
        theme, view = current_theme(), self._view(section)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.fillRect(view.rect, theme.canvas)
            self._paint_heights(painter, view, theme)
            painter.setClipRect(view.rect.adjusted(_GUTTER_PX, 0, 0, 0))
            painter.setPen(pen(theme.solid, 2.5, flat=True))
            for along_m, floor_m in section.floors_m.tolist():
                painter.drawLine(
                    view.point((along_m - 0.5, floor_m)), view.point((along_m + 0.5, floor_m))
                )
            for cut in sorted(section.cuts, key=lambda cut: cut.cause == self._cause):
                self._paint_cut(painter, view, cut, theme)
            device, ap = (
                view.point((0, self._device_z_m)),
                view.point((section.length_m, self._ap.z_m)),
            )
            painter.setPen(
                pen(CAUSES["clear"], 2)
                if self._cause == CLEAR
                else pen(theme.ink, 1.5, dashed=True)
            )
            painter.drawLine(device, ap)
            painter.fillRect(QRectF(device - QPointF(2, 4), device + QPointF(2, 4)), theme.ink)
            paint_ap(painter, ap, self._colour, theme)
            words = f"{self._ap.name}: {section.length_m:.1f} m away, {self._ap.z_m:g} m up"
            caption = QRectF(0, view.height_px - 15, view.width_px, 15)
            painter.setClipping(False)
            painter.fillRect(caption, theme.canvas)
            text(painter, caption.adjusted(4, 0, -4, 0), words, theme.muted, 10, RIGHT)

    def _view(self, section: Section) -> Viewport:
        """Far enough to hold whatever blocks the ray."""
        blockers_m = [cut.near_m + 1.5 for cut in section.cuts if cut.cause == self._cause]
        far_m = (
            section.length_m
            if self._whole
            else min(max([_CLOSE_UP_M, *blockers_m]), section.length_m)
        )
        ray_m = self._device_z_m + (self._ap.z_m - self._device_z_m) * far_m / (
            section.length_m or math.inf
        )
        ray_m = self._ap.z_m if self._whole else min(ray_m, self._floor_m + max(far_m * 0.7, 2))
        low_m, high_m = min(self._floor_m - 0.5, ray_m), max(self._floor_m + 1.5, ray_m)
        view = Viewport(self.width(), self.height())
        area = view.rect.adjusted(_GUTTER_PX, 12, -12, -16)
        px_per_m = min(area.width() / (far_m + 1), area.height() / (high_m - low_m))
        return view.holding((-1, low_m), area.bottomLeft(), px_per_m)

    def _paint_heights(self, painter: QPainter, view: Viewport, theme: Theme) -> None:
        _, bottom_m, right_m, top_m = view.bounds_m
        step_m = round_step(28 / view.px_per_m)
        for height_m in np.arange(math.ceil(bottom_m / step_m), top_m / step_m) * step_m:
            end = view.point((right_m, height_m))
            painter.setPen(pen(theme.grid))
            painter.drawLine(QPointF(0, end.y()), end)
            if 12 < end.y() < view.height_px - 14:
                text(
                    painter,
                    QRectF(2, end.y() - 12, 50, 12),
                    f"{height_m + 0:g} m",
                    theme.muted,
                    9,
                    LEFT,
                )

    def _paint_cut(self, painter: QPainter, view: Viewport, cut: Cut, theme: Theme) -> None:
        kind, guilty = cause_kind(cut.cause), cut.cause == self._cause
        colour = CAUSES[kind] if guilty or kind != "seat" else theme.seat
        painter.setPen(pen(theme.ink, 1) if guilty else NO_PEN)
        painter.setBrush(tint(colour, 0.9 if guilty else 0.7))
        painter.drawRect(
            QRectF(view.point((cut.near_m, cut.top_m)), view.point((cut.far_m, cut.bottom_m)))
        )
