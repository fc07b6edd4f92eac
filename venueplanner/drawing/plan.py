"""Painting a scene, layer by layer, on a widget, an image or a page."""

from collections import defaultdict

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from venueplanner.core.values import Floats
from venueplanner.drawing.aims import paint_footprints
from venueplanner.drawing.blockage import paint_probe, paint_rings, paint_shadows, shows_rings
from venueplanner.drawing.colours import CAUSES, Rgb, Theme, rgb
from venueplanner.drawing.dots import Dots
from venueplanner.drawing.fixtures import paint_ap, paint_aps
from venueplanner.drawing.ground import backdrop_corners_m, paint_ground
from venueplanner.drawing.legend import LEGEND_WIDTH_PX, gain_scale, paint_legend, paint_scale_bar
from venueplanner.drawing.links import paint_allocation
from venueplanner.drawing.paths import paint_paths
from venueplanner.drawing.scene import Scene
from venueplanner.drawing.stamps import Stamp, Stamps
from venueplanner.drawing.strokes import CENTRE, tag, text
from venueplanner.drawing.structure import paint_building, paint_structure
from venueplanner.drawing.viewport import Viewport
from venueplanner.planning.placement.goal import GainMap

_SEAT_RADIUS_M = 0.23
_NUMBERS_FROM_PX_PER_M = 85
_USUAL_LEGEND_HEIGHT_PX = 130
_SCALE_BAR_PX = (220, 40)


def fitted(view: Viewport, scene: Scene, points_m: Floats | None = None) -> Viewport:
    """With the scene, or the given points, beside the legend; in a narrow view, under it."""
    if points_m is None:
        points_m = scene.extent_m()
        if scene.backdrop is not None and (scene.backdrop.image or not len(scene.venue.seats)):
            points_m = np.concatenate([points_m, backdrop_corners_m(scene.backdrop)])
    legend_px = LEGEND_WIDTH_PX if scene.seat_map or scene.venue.aps else 0
    top_px = 18 if scene.venue.aps else 44  # the window's banner then says what to do next
    beside = view.fitted(points_m, view.rect.adjusted(30, top_px, -30 - legend_px, -18))
    if view.height_px < 2 * _USUAL_LEGEND_HEIGHT_PX:
        return beside
    under = view.fitted(points_m, view.rect.adjusted(14, _USUAL_LEGEND_HEIGHT_PX, -14, -40))
    return under if legend_px and under.px_per_m > 1.1 * beside.px_per_m else beside


def paint_plan(
    painter: QPainter, view: Viewport, scene: Scene, theme: Theme, *, legend: bool = True
) -> None:
    """The whole picture, once."""
    painter.save()
    painter.setClipRect(view.rect)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    paint_ground(painter, view, scene.backdrop, theme)
    paint_building(painter, view, scene, theme)
    PlanPainter().paint(painter, view, scene, theme)
    if legend:
        paint_legend(painter, view, scene, theme)
    painter.restore()


class PlanPainter:
    """Paints all that lies above the building. Keep one for a view that is painted again."""

    def __init__(self) -> None:
        self._dots: dict[str, Dots] = defaultdict(Dots)

    def paint(self, painter: QPainter, view: Viewport, scene: Scene, theme: Theme) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        # Smaller inside its ring, fuller when so small that the gaps would only shimmer.
        radius_px = _SEAT_RADIUS_M * view.px_per_m
        radius_px = 0.75 * radius_px if shows_rings(view, scene) else radius_px + 0.35
        radius_px = max(radius_px, 0.8)
        paint_shadows(painter, view, scene, theme)
        if scene.gains is not None:
            self._paint_gains(painter, view, scene.gains)
            radius_px = max(radius_px / 3, 0.5)  # just enough to tell where the seats are
        self._paint_seats(painter, view, scene, theme, radius_px)
        paint_structure(painter, view, scene, theme)
        paint_footprints(painter, view, scene, theme)
        paint_rings(painter, view, scene)
        paint_allocation(painter, view, scene, theme, radius_px)
        (paint_probe if scene.paths is None else paint_paths)(painter, view, scene, theme)
        paint_aps(painter, view, scene, theme)
        if scene.gains is not None:
            _mark_best(painter, view, scene.gains, theme)
        corner = QPointF(_SCALE_BAR_PX[0] / 2, view.height_px - _SCALE_BAR_PX[1] / 2)
        Stamps([Stamp(corner, _SCALE_BAR_PX, _scale_bar, (view.px_per_m, theme))]).paint(painter)

    def _paint_seats(
        self, painter: QPainter, view: Viewport, scene: Scene, theme: Theme, radius_px: float
    ) -> None:
        seats, shown, seat_map = scene.venue.seats, scene.shown_seats(), scene.seat_map
        if len(faint := scene.faint.seats):
            painter.setOpacity(0.55)
            self._dots["faint"].paint(
                painter, view, seats.xy_m[faint], 0.7 * radius_px, rgb(theme.seat)
            )
            painter.setOpacity(1.0)
        if len(chosen := scene.selection.seats):
            halo_px = radius_px + (3.5 if radius_px > 3 or len(chosen) < 100 else 1)
            self._dots["halo"].paint(painter, view, seats.xy_m[chosen], halo_px, rgb(theme.accent))
            if radius_px > 3:
                self._dots["gap"].paint(
                    painter, view, seats.xy_m[chosen], radius_px + 1.2, rgb(theme.canvas)
                )
        colours, shade = (
            rgb(theme.seat if len(chosen) or scene.gains else theme.solid),
            np.zeros(len(seats), int),
        )
        if seat_map is not None:
            colours = np.append(seat_map.scale.colours, rgb(theme.seat))
            shade = seat_map.scale.shade(seat_map.values)
        points_m, shades = (seats.xy_m, shade) if shown.all() else (seats.xy_m[shown], shade[shown])
        self._dots["seats"].paint(painter, view, points_m, radius_px, colours, shades)
        cores = [("empty", ~seats.occupied, theme.canvas)]
        if scene.settings.active_users == "picked" and scene.run is None:
            cores.append(("picked", seats.picked & seats.occupied, CAUSES["seat"]))
        for name, marked, colour in cores:
            if marked.any():
                core_px = max(0.6 * radius_px, 2.0 * (name == "picked"))
                self._dots[name].paint(
                    painter, view, seats.xy_m[marked & shown], core_px, rgb(colour)
                )
        if view.px_per_m >= _NUMBERS_FROM_PX_PER_M and scene.gains is None:
            _paint_numbers(painter, view, scene, theme, colours[shade], radius_px)

    def _paint_gains(self, painter: QPainter, view: Viewport, gains: GainMap) -> None:
        """Discs that overlap into a field, with the best of several heights on top."""
        scale, order = gain_scale(gains), np.argsort(gains.gain)
        radius_px = max(0.72 * gains.spacing_m * view.px_per_m, 1.5)
        points_m, shade = gains.points_m[order, :2], scale.shade(gains.gain[order])
        self._dots["gains"].paint(painter, view, points_m, radius_px, scale.colours, shade)


def _scale_bar(painter: QPainter, centre: QPointF, px_per_m: float, theme: Theme) -> None:
    view = Viewport(*_SCALE_BAR_PX, px_per_m=px_per_m)
    painter.save()
    painter.translate(centre - view.rect.center())
    paint_scale_bar(painter, view, theme)
    painter.restore()


def _paint_numbers(
    painter: QPainter, view: Viewport, scene: Scene, theme: Theme, fills: Rgb, radius_px: float
) -> None:
    seats = scene.venue.seats
    for seat in np.flatnonzero(view.sees(seats.xy_m, 0.3) & scene.shown_seats()).tolist():
        ink = "#10151c" if (fills[seat] >> 8 & 255) > 150 else "#ffffff"
        row, at = seats.row[seat], view.point(seats.xy_m[seat])
        label = row + "·" * (not row.isalpha()) + seats.number[seat] if row else seats.id[seat]
        box = QRectF(at.x() - radius_px, at.y() - 8, 2 * radius_px, 16)
        text(painter, box, label, ink if seats.occupied[seat] else theme.ink, 10, CENTRE)


def _mark_best(painter: QPainter, view: Viewport, gains: GainMap, theme: Theme) -> None:
    best_m = gains.points_m[gains.gain.argmax()]
    paint_ap(painter, view.point(best_m), theme.accent, theme)
    words = f"Best: +{gains.gain.max():.1%} at {best_m[2]:g} m"
    tag(painter, view.point(best_m) + QPointF(0, 20), words, theme)
