"""What a report writes over a plan: sections' names, coordinates, and the name of every AP."""

import math
from collections.abc import Collection
from itertools import product

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from venueplanner.drawing.chart_axes import figure
from venueplanner.drawing.colours import LIGHT
from venueplanner.drawing.fixtures import ap_radius_px
from venueplanner.drawing.ground import grid_step_m
from venueplanner.drawing.scene import Scene
from venueplanner.drawing.strokes import CENTRE, RIGHT, pen, tag, text, tint, width_px
from venueplanner.drawing.viewport import Viewport

_SIDES = ((0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1))  # best first


def paint_sections(names: Collection[str], painter: QPainter, view: Viewport, scene: Scene) -> None:
    """Each name on the seat nearest its section's middle, so that a table can be found on a map."""
    seats, shown = scene.venue.seats, scene.shown_seats()
    for name in names:
        if len(points_m := seats.xy_m[shown & (seats.section == name)]):
            middle = np.linalg.norm(points_m - points_m.mean(axis=0), axis=1).argmin()
            tag(painter, view.point(points_m[middle]), name, LIGHT, 11)


def paint_setting_out(painter: QPainter, view: Viewport, scene: Scene) -> None:
    """For the installer."""
    _paint_coordinates(painter, view)
    if not scene.ap_names:
        _paint_names(painter, view, scene)


def _paint_coordinates(painter: QPainter, view: Viewport) -> None:
    """On the grid's lines: x along the top, and y down the right."""
    step_m = grid_step_m(view)
    step_m *= math.ceil(44 / (step_m * view.px_per_m))
    left_m, bottom_m, right_m, top_m = view.bounds_m
    for line in range(math.ceil(left_m / step_m), math.floor(right_m / step_m) + 1):
        if 110 < (x_px := view.point((line * step_m, 0)).x()) < view.width_px - 30:
            box = QRectF(x_px - 30, 2, 60, 12)
            text(painter, box, figure(line * step_m, 8), LIGHT.muted, 10, CENTRE)
    for line in range(math.ceil(bottom_m / step_m), math.floor(top_m / step_m) + 1):
        if 20 < (y_px := view.point((0, line * step_m)).y()) < view.height_px - 10:
            box = QRectF(view.width_px - 73, y_px - 6, 70, 12)
            text(painter, box, figure(line * step_m, 8), LIGHT.muted, 10, RIGHT)


def _paint_names(painter: QPainter, view: Viewport, scene: Scene) -> None:
    """Small, and each in the nearest free spot. One that has to stand off gets a leader line."""
    aps, faint = scene.venue.aps, set(scene.faint.aps)
    reach_px = ap_radius_px(view, aps) + 1
    shown = [(ap.name, view.point(ap.xyz_m)) for at, ap in enumerate(aps) if at not in faint]
    marker = QRectF(-reach_px, -reach_px, 2 * reach_px, 2 * reach_px)
    taken = [marker.translated(at) for _, at in shown]
    for name, at in shown:
        half_px = min(width_px(name, 9), 90) / 2 + 1.5
        for off_px, (across, down) in product(range(0, 100, 10), _SIDES):
            step = QPointF(across * (half_px + reach_px + off_px), down * (5 + reach_px + off_px))
            plate = QRectF(-half_px, -5, 2 * half_px, 10).translated(at + step)
            if not any(map(plate.intersects, taken)):
                break
        taken.append(plate)
        if off_px:
            painter.setPen(pen(LIGHT.muted, 0.5))
            painter.drawLine(at, plate.center())
    for (name, _), plate in zip(shown, taken[len(shown) :], strict=True):
        painter.fillRect(plate, tint(LIGHT.panel, 0.9))
        text(painter, plate, name, LIGHT.ink, 9, CENTRE)
