"""The way from a device to its AP, seen from the side and to scale."""

import math
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from venueplanner.blockage.causes import CLEAR, FIRST_OBSTACLE, SELF, cause_kind
from venueplanner.blockage.section import Cut, Section, profile_m, section_along
from venueplanner.core.settings import Settings
from venueplanner.core.values import Floats
from venueplanner.drawing.colours import CAUSES, Theme
from venueplanner.drawing.fixtures import paint_ap
from venueplanner.drawing.paths import paint_bounce, path_colours, path_pen
from venueplanner.drawing.scene import Probe
from venueplanner.drawing.strokes import CENTRE, LEFT, NO_BRUSH, NO_PEN, pen, text, tint
from venueplanner.drawing.viewport import Viewport, round_step
from venueplanner.gui.theme import current_theme
from venueplanner.propagation.seat_paths import SeatSignal
from venueplanner.report.path_budget import signed
from venueplanner.venue.model import Venue

_CLOSE_UP_M = 3.5
_GUTTER_PX, _CAPTION_PX = 32, 15


class _Ray(NamedTuple):
    profile_m: Floats
    pen: QPen | None  # None is a blocked ray


class SideView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setToolTip(
            "A cut along the path to the AP, straightened where a wall reflects it.\n"
            "Click to switch between near and whole."
        )
        self.setFixedHeight(124)
        self.section: Section | None = None
        self.marked: dict[int, str] = {}  # by cause: what is in the way, and the words over it
        self._rays: list[_Ray] = []
        self._switched = False

    def show_probe(self, venue: Venue, settings: Settings, probe: Probe, colour: str) -> None:
        """The direct ray, and what blocks it."""
        cause = probe.explanation.cause_at(probe.orientation_rad)
        points_m = np.array([probe.device_m(venue, settings), venue.aps[probe.ap].xyz_m])
        self.marked, self._colour = {} if cause == CLEAR else {cause: ""}, colour
        self._rays = [_Ray(profile_m(points_m), None if self.marked else pen(CAUSES["clear"], 2))]
        self._show(venue, settings, probe.seat, probe.ap, points_m, whole=False)

    def show_paths(self, found: SeatSignal, ap: int) -> None:
        """The AP's chosen path with each body's loss, and its other paths in the same plane."""
        venue, chosen, self._colour = found.venue, found.path_of(ap), path_colours(found, ap)[ap]
        if chosen is None:
            points_m = np.array([found.device_m, venue.aps[ap].xyz_m])
            self.marked, self._rays = {}, [_Ray(profile_m(points_m), None)]
            self._show(venue, found.settings, found.seat, ap, points_m, whole=True)
            return
        self.marked = {
            SELF if seat == found.seat else seat: signed(-loss_db, 0)
            for seat, loss_db in chosen.bodies
        }
        plan_m, self._rays = profile_m(chosen.points_m)[-1, 0], []
        for path in sorted(found.paths_of(ap), key=lambda path: path is chosen):
            if abs(profile_m(path.points_m)[-1, 0] - plan_m) < 1e-3:
                stroke = path_pen(found, path, self._colour, chosen=path is chosen)
                self._rays.append(_Ray(profile_m(path.points_m[::-1]), stroke))
        bodies, whole = dict(chosen.bodies), chosen.via is not None or not chosen.bodies
        self._show(venue, found.settings, found.seat, ap, chosen.points_m[::-1], whole, bodies)

    def _show(
        self, venue: Venue, settings: Settings, seat: int, ap: int, points_m: Floats, whole: bool,
        bodies: dict[int, float] | None = None,
    ) -> None:  # fmt: skip
        self.section = section_along(venue, settings, seat, points_m, bodies or ())
        self._ap, self._floor_m, self._whole = venue.aps[ap], float(venue.seats.z_m[seat]), whole
        self.update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._switched = not self._switched
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if (section := self.section) is None:
            return
        theme, view = current_theme(), self._view(section)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.fillRect(view.rect, theme.canvas)
            _paint_heights(painter, view, theme)
            words = f"{self._ap.name}: {section.length_m:.1f} m along, at {self._ap.z_m:g} m"
            caption = QRectF(4, view.height_px - _CAPTION_PX, view.width_px - 8, _CAPTION_PX)
            text(painter, caption, words, theme.muted, 10, CENTRE)
            painter.setClipRect(view.rect.adjusted(_GUTTER_PX, 0, 0, -_CAPTION_PX))
            painter.setPen(pen(theme.solid, min(2.5, view.px_per_m / 6), flat=True))
            for along_m, floor_m in section.floors_m.tolist():
                painter.drawPolyline(
                    view.polygon([(along_m + x_m, floor_m) for x_m in (-0.5, 0.5)])
                )
            for cut in sorted(section.cuts, key=lambda cut: cut.cause in self.marked):
                _paint_cut(painter, view, cut, cut.cause in self.marked, theme)
            self._paint_rays(painter, view, section, theme)
            self._paint_losses(painter, view, section, theme)

    def _view(self, section: Section) -> Viewport:
        """The whole path, or enough of its start to hold whatever is in its way."""
        distance_m, height_m = section.path_m.T
        far_m, heights_m = section.length_m, height_m.tolist()
        if self._whole == self._switched:
            in_way_m = [cut.near_m + 1.5 for cut in section.cuts if cut.cause in self.marked]
            far_m = min(max([_CLOSE_UP_M, *in_way_m]), far_m)
            ray_m = float(np.interp(far_m, distance_m, height_m))
            heights_m = [min(ray_m, self._floor_m + max(far_m * 0.7, 2))]
        low_m, high_m = min(self._floor_m - 0.3, *heights_m), max(self._floor_m + 1.7, *heights_m)
        view = Viewport(self.width(), self.height())
        area = view.rect.adjusted(_GUTTER_PX, 12, -12, -_CAPTION_PX - 1)
        px_per_m = min(area.width() / (far_m + 1), area.height() / (high_m - low_m))
        spare_px = min((area.width() - (far_m + 1) * px_per_m) / 2, area.width() / 3)
        return view.holding((-1, low_m), area.bottomLeft() + QPointF(spare_px, 0), px_per_m)

    def _paint_rays(
        self, painter: QPainter, view: Viewport, section: Section, theme: Theme
    ) -> None:
        for profile, stroke in self._rays:
            painter.setBrush(NO_BRUSH)
            painter.setPen(stroke or pen(theme.ink, 1.5, dashed=True))
            painter.drawPolyline(view.polygon(profile))
            for bend_m in profile[1:-1]:
                paint_bounce(painter, view.point(bend_m), self._colour, theme)
        device, ap = view.point(section.path_m[0]), view.point(section.path_m[-1])
        painter.fillRect(QRectF(device - QPointF(2, 3), device + QPointF(2, 3)), theme.ink)
        paint_ap(painter, ap, self._colour, theme, radius_px=7)

    def _paint_losses(
        self, painter: QPainter, view: Viewport, section: Section, theme: Theme
    ) -> None:
        """Inside each body, the worst first, where there is room."""
        taken: list[QRectF] = []
        by_cause = {cut.cause: cut for cut in section.cuts}
        for cause, words in self.marked.items():
            if (cut := by_cause.get(cause)) is None or (
                cut.far_m - cut.near_m
            ) * view.px_per_m < 12:
                continue
            box = QRectF(0, 0, 24, 11)
            box.moveCenter(view.point(((cut.near_m + cut.far_m) / 2, cut.bottom_m)) - QPointF(0, 8))
            if not any(box.intersects(other) for other in taken):
                taken.append(box)
                text(painter, box, words, theme.ink, 9, CENTRE, bold=True)


def _paint_heights(painter: QPainter, view: Viewport, theme: Theme) -> None:
    _, bottom_m, right_m, top_m = view.bounds_m
    step_m = round_step(28 / view.px_per_m)
    for height_m in np.arange(math.ceil(bottom_m / step_m), top_m / step_m) * step_m:
        end = view.point((right_m, height_m))
        if end.y() < view.height_px - _CAPTION_PX:
            painter.setPen(pen(theme.grid))
            painter.drawLine(QPointF(0, end.y()), end)
            if end.y() > 12:
                box = QRectF(2, end.y() - 12, 50, 12)
                text(painter, box, f"{height_m + 0:g} m", theme.muted, 9, LEFT)


def _paint_cut(painter: QPainter, view: Viewport, cut: Cut, marked: bool, theme: Theme) -> None:
    plain = (
        theme.solid
        if cut.cause <= FIRST_OBSTACLE
        else CAUSES["self"]
        if cut.cause == SELF
        else theme.seat
    )
    painter.setPen(pen(theme.ink, min(1, view.px_per_m / 30)) if marked else NO_PEN)
    painter.setBrush(tint(CAUSES[cause_kind(cut.cause)], 0.85) if marked else tint(plain, 0.7))
    corners = view.point((cut.near_m, cut.top_m)), view.point((cut.far_m, cut.bottom_m))
    painter.drawRect(QRectF(*corners))
