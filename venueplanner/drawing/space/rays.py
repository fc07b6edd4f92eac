"""Rays in space: the inspected seat's line of sight or traced paths, and an allocation's links."""

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor, QPainter

from venueplanner.blockage.causes import cause_kind
from venueplanner.blockage.person import device_positions_m
from venueplanner.core.values import Floats
from venueplanner.drawing.colours import CAUSES
from venueplanner.drawing.links import (
    detailed_users,
    has_many_pairs,
    link_colour,
    paint_pair,
    paint_user,
)
from venueplanner.drawing.paths import paint_bounce, path_colours, path_pen, paths_to_show
from venueplanner.drawing.space.frame import Frame
from venueplanner.drawing.space.lines import chain, paint_lines
from venueplanner.drawing.strokes import pen, tint

_OWN_DEVICE_M = 0.5  # a device nearer to the eye than this is the one that is looked from
_MOST_LARGE_MARKS = 100


def paint_paths(painter: QPainter, frame: Frame) -> None:
    """The same paths as the plan shows, in the same pens."""
    scene, theme = frame.scene, frame.theme
    if (found := scene.paths) is None:
        return
    ap = scene.probe.ap if scene.probe else None
    chosen, colours = found.path_of(ap), path_colours(found, ap)
    paths = sorted(paths_to_show(found, ap), key=lambda path: (path is chosen, path.signal_dbm))
    for path in paths:
        legs_m, colour = chain(path.points_m), colours[path.ap]
        stroke = path_pen(found, path, colour, chosen=path is chosen)
        if path.mcs is not None:
            _paint_halo(painter, frame, legs_m, stroke.widthF())
        paint_lines(painter, frame, legs_m, stroke, 0.35)
        if path.via is not None and (bounce := frame.camera.point(path.points_m[1])) is not None:
            paint_bounce(painter, bounce, colour, theme)
    _paint_device(painter, frame, found.device_m, theme.ink)


def paint_probe(painter: QPainter, frame: Frame) -> None:
    scene, theme = frame.scene, frame.theme
    if (probe := scene.probe) is None or scene.paths is not None:
        return
    kind = cause_kind(probe.explanation.cause_at(probe.orientation_rad))
    device_m = probe.device_m(scene.venue, scene.settings)
    ray_m = np.array([device_m, scene.venue.aps[probe.ap].xyz_m])
    _paint_halo(painter, frame, ray_m, 1.5)
    paint_lines(painter, frame, ray_m, pen(theme.ink, 1.5, dashed=kind != "clear"), 0.35)
    _paint_device(painter, frame, device_m, CAUSES[kind])


def _paint_halo(painter: QPainter, frame: Frame, lines_m: Floats, width_px: float) -> None:
    """A pale edge keeps a line clear over any colour of seat."""
    paint_lines(painter, frame, lines_m, pen(tint(frame.theme.canvas, 0.75), width_px + 2), 0.0)


def _paint_device(painter: QPainter, frame: Frame, device_m: Floats, colour: str) -> None:
    if (device := frame.camera.point(device_m)) is not None:
        painter.setPen(pen(frame.theme.canvas, 1.2))
        painter.setBrush(QColor(colour))
        painter.setOpacity(1.0 if frame.sees(device_m) else 0.5)
        painter.drawEllipse(device, 4, 4)
        painter.setOpacity(1.0)


def paint_allocation(painter: QPainter, frame: Frame) -> None:
    scene, run = frame.scene, frame.scene.run
    if run is None or scene.seat_map is None:
        return
    marked, linked, chosen = detailed_users(scene, run)
    allocation = run.allocation
    devices_m = device_positions_m(run.venue, run.settings, run.seat, run.orientation_rad)
    aps_m, linked = run.venue.ap_positions_m(), linked[allocation.served[linked]]
    looks = np.column_stack([allocation.ap, run.has_los, np.isin(np.arange(len(run.seat)), chosen)])
    for ap, clear, lit in np.unique(looks[linked], axis=0).tolist():
        users = linked[(looks[linked] == (ap, clear, lit)).all(axis=1)]
        colour = tint(
            link_colour(run, ap, frame.theme), 1.0 if lit else 0.25 if len(chosen) else 0.8
        )
        ends_m = np.stack([devices_m[users], aps_m[allocation.ap[users]]], axis=1)
        paint_lines(painter, frame, ends_m, pen(colour, 2 if lit else 1, dashed=not clear))

    at_px, depth_m = frame.camera.project(devices_m)
    is_ahead, crowded = depth_m > _OWN_DEVICE_M, has_many_pairs(run, linked)
    for user in linked[allocation.role[linked] == "strong"].tolist():
        if is_ahead[user] and is_ahead[partner := allocation.partner[user]]:
            colour = tint(frame.theme.ink, 1.0 if user in chosen else 0.5)
            strong, weak = QPointF(*at_px[user]), QPointF(*at_px[partner])
            paint_pair(painter, strong, weak, colour, ends_only=crowded and user not in chosen)
    scale, size_px = scene.seat_map.scale, 4.0 if len(marked) <= _MOST_LARGE_MARKS else 2.5
    marked = marked[is_ahead[marked]]
    fills = np.append(scale.colours, 0)[scale.shade(scene.seat_map.values[run.seat[marked]])]
    for user, fill in zip(marked, fills.tolist(), strict=True):
        at = QPointF(*at_px[user])
        paint_user(painter, at, allocation.role[user], QColor(fill), size_px, frame.theme)
