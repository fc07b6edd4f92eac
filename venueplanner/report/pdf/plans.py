"""Plans and the 3D picture as blocks of a page."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from venueplanner.core.values import Floats
from venueplanner.drawing.colours import GOOD, LIGHT, SERIES
from venueplanner.drawing.legend import LEGEND_WIDTH_PX, paint_legend
from venueplanner.drawing.maps import Scale, SeatMap
from venueplanner.drawing.plan import paint_plan
from venueplanner.drawing.scene import Scene
from venueplanner.drawing.space.picture import paint_space
from venueplanner.drawing.strokes import NO_BRUSH, pen, text
from venueplanner.drawing.viewport import Viewport
from venueplanner.report.content import Content
from venueplanner.report.pdf.map_key import add_key
from venueplanner.report.pdf.pages import Block, Pages
from venueplanner.venue.levels import levels_of

Overlay = Callable[[QPainter, Viewport, Scene], None]

_SHRINK = 0.78  # markers and labels that suit a screen would hide a printed map
_GUTTER_PX = 10
_MARGINS_PX = (22, 24, -22, -32)  # round the venue, for APs' names and the scale bar
_LOWEST_PX, _KEY_PX = 240, 27
_OPENING_PX = 80  # off small maps, so that two rows of them fit under a chapter's opening
_LEAST_PX_PER_M = 10  # at which single seats are still easy to tell apart


class MapFigure(NamedTuple):
    title: str
    note: str
    seat_map: SeatMap
    by_channel: bool = False  # whether the APs take their channels' colours


def scene_of(content: Content, seat_map: SeatMap | None = None) -> Scene:
    venue = replace(content.venue, mounts=())  # mounts would only clutter it
    settings = replace(content.settings, active_users="random")  # or picked seats are marked
    named = len(venue.aps) <= len(SERIES)  # more names would hide the map
    return Scene(venue, settings, content.backdrop, seat_map, ap_names=named)


def add_maps(pages: Pages, content: Content, *figures: MapFigure) -> None:
    """Two abreast, where the venue is small enough and on one level."""
    wide_m = np.ptp(scene_of(content).extent_m()[:, 0])
    small = wide_m * _LEAST_PX_PER_M < pages.width_px / 2 and not levels_of(content.venue.seats)

    def add(figure: MapFigure, onto: Pages) -> None:
        empty = " A hollow seat is empty." * (not content.venue.seats.occupied.all())
        onto.heading(figure.title, figure.note + empty)
        aps = [ap if figure.by_channel else replace(ap, channel=None) for ap in content.aps]
        shown = replace(content, venue=replace(content.venue, aps=tuple(aps)))
        tallest_px = onto.figure_px - _OPENING_PX * small
        add_plan(onto, scene_of(shown, figure.seat_map.fitted()), tallest_px)

    while small and len(figures) > 1:
        pages.side_by_side([partial(add, figure) for figure in figures[:2]])
        figures = figures[2:]
    for figure in figures:
        add(figure, pages)


def add_plan(
    pages: Pages, scene: Scene, tallest_px: float | None = None, overlay: Overlay | None = None
) -> None:
    """A panel for each level, with the others faint. By default, two such plans fill a page."""
    levels, points_m = levels_of(scene.venue.seats), scene.extent_m()
    # An allocation's marks need the window's legend. A plain map's key goes in a line above it.
    legend_px = LEGEND_WIDTH_PX + _GUTTER_PX if scene.run else 0
    if scene.seat_map and not scene.run:
        add_key(pages, scene.seat_map.scale)
    if scene.seat_map is None:  # seats with no figure are pale, so that the APs stand out
        blank = np.full(len(scene.venue.seats), np.nan)
        scene = replace(scene, seat_map=SeatMap(Scale("", GOOD), blank))
    tallest_px = (tallest_px or pages.figure_px) - _KEY_PX
    if 0.68 * tallest_px < pages.room_px < tallest_px:  # a little smaller, and not a page later
        tallest_px = pages.room_px
    room_px = pages.width_px / _SHRINK - legend_px, tallest_px / _SHRINK
    across, down, panel_px = _panels(max(len(levels), 1), points_m, *room_px)

    def paint(painter: QPainter, box: QRectF) -> None:
        painter.translate(box.topLeft())
        painter.scale(_SHRINK, _SHRINK)
        view = Viewport(*panel_px)
        view = view.fitted(points_m, view.rect.adjusted(*_MARGINS_PX))
        for at in range(max(len(levels), 1)):
            row, column = divmod(at, across)
            shown = replace(scene, level=at if levels else None)
            painter.save()
            painter.translate(column * (panel_px[0] + _GUTTER_PX), row * (panel_px[1] + _GUTTER_PX))
            paint_plan(painter, view, shown, LIGHT, legend=False)
            if overlay:
                overlay(painter, view, shown)
            if levels:
                title = QRectF(8, 3, view.width_px - 16, 20)
                text(painter, title, levels[at].name, LIGHT.ink, 14, bold=True)
            _paint_frame(painter, view.rect)
            painter.restore()
        if legend_px:
            painter.translate(8, -8)  # it keeps that far from its corner
            paint_legend(painter, replace(view, width_px=box.width() / _SHRINK), scene, LIGHT)

    pages.add(Block(_SHRINK * (down * (panel_px[1] + _GUTTER_PX) - _GUTTER_PX), paint, 8))


def add_space(pages: Pages, scene: Scene) -> None:
    if scene.seat_map:
        add_key(pages, scene.seat_map.scale)

    def paint(painter: QPainter, box: QRectF) -> None:
        painter.translate(box.topLeft())
        painter.scale(_SHRINK, _SHRINK)
        paint_space(painter, box.size() / _SHRINK, scene, LIGHT, legend=False)
        _paint_frame(painter, QRectF(QPointF(), box.size() / _SHRINK))

    pages.add(Block(pages.figure_px - _KEY_PX, paint, 8))


def _paint_frame(painter: QPainter, box: QRectF) -> None:
    painter.setPen(pen(LIGHT.line))
    painter.setBrush(NO_BRUSH)
    painter.drawRect(box)


def _panels(
    count: int, points_m: Floats, width_px: float, tallest_px: float
) -> tuple[int, int, tuple[float, float]]:
    """Columns, rows and a panel's size, in the grid that shows the venue largest."""
    left, top, right, bottom = np.abs(_MARGINS_PX)
    wide_m, deep_m = np.maximum(np.ptp(points_m, axis=0) + 1, 5)
    grids = []
    for across in range(1, count + 1):
        down = math.ceil(count / across)
        wide_px = (width_px + _GUTTER_PX) / across - _GUTTER_PX
        tall_px = (tallest_px + _GUTTER_PX) / down - _GUTTER_PX
        px_per_m = min((wide_px - left - right) / wide_m, (tall_px - top - bottom) / deep_m)
        needed_px = max(px_per_m * deep_m + top + bottom, _LOWEST_PX / down)
        grids.append((px_per_m, across, down, (wide_px, float(min(needed_px, tall_px)))))
    return max(grids)[1:]
