"""The two handles of the selected AP: one raises it, and one aims it."""

from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QPointF
from PySide6.QtGui import QColor, QPainter, QPolygonF

from venueplanner.core.values import Floats
from venueplanner.drawing.aims import paint_target
from venueplanner.drawing.space.aims import footprint_of
from venueplanner.drawing.space.frame import Frame
from venueplanner.drawing.space.lines import in_view, paint_lines
from venueplanner.drawing.strokes import NO_PEN, pen, tag, width_px

_RADIUS_PX = 8.0
_BESIDE_PX = 26.0


class Handles(NamedTuple):
    ap: int
    lift: QPointF
    aim: QPointF


def handles_of(frame: Frame) -> Handles | None:
    """Only while one AP, and nothing else, is selected and in view."""
    chosen, camera = frame.scene.selection, frame.camera
    if not len(chosen) == len(chosen.aps) == 1:
        return None
    ap = chosen.aps[0]
    from_m = frame.scene.venue.aps[ap].xyz_m
    badge, ends_px = (
        camera.point(from_m),
        in_view(camera, _aim_line_m(frame, ap)).ends_px,
    )
    if badge is None or not len(ends_px):
        return None
    inset_px = 2 * _RADIUS_PX
    aim = QPointF(*ends_px[0, 1].clip(inset_px, np.subtract(camera.size.toTuple(), inset_px)))
    if QLineF(badge, aim).length() < _BESIDE_PX:  # seen along the aim, it would be under the badge
        aim = badge + QPointF(0, _BESIDE_PX)
    side = -1 if aim.x() > badge.x() else 1
    return Handles(ap, badge + QPointF(side * _BESIDE_PX, 0), aim)


def _aim_line_m(frame: Frame, ap: int) -> Floats:
    return np.array([frame.scene.venue.aps[ap].xyz_m, footprint_of(frame.scene, ap).spot_m])


def handle_at(frame: Frame, at: QPointF) -> str:
    """The name of the field of `Handles` that is under the pointer, or nothing."""
    handles = handles_of(frame)
    names = ("lift", "aim") if handles else ()
    return next(
        (n for n in names if QLineF(getattr(handles, n), at).length() <= _RADIUS_PX + 2), ""
    )


def paint_handles(painter: QPainter, frame: Frame) -> None:
    if (handles := handles_of(frame)) is None:
        return
    theme, ap = frame.theme, frame.scene.venue.aps[handles.ap]
    paint_lines(
        painter,
        frame,
        _aim_line_m(frame, handles.ap),
        pen(theme.accent, 1.5),
        0.4,
    )
    painter.setPen(pen(theme.accent, 1.5))
    painter.setBrush(QColor(theme.panel))
    painter.drawEllipse(handles.lift, _RADIUS_PX, _RADIUS_PX)
    paint_target(painter, handles.aim, theme)
    painter.setPen(NO_PEN)
    painter.setBrush(QColor(theme.accent))
    for way in (1, -1):
        corners = ((0, 5.5 * way), (3.5, 1.2 * way), (-3.5, 1.2 * way))
        painter.drawPolygon(QPolygonF([handles.lift + QPointF(*corner) for corner in corners]))
    height = f"{ap.z_m:g} m"
    away_px = width_px(height, 10) / 2 + _RADIUS_PX + 7
    side = np.sign(handles.lift.x() - frame.camera.project(ap.xyz_m)[0][0])
    tag(painter, handles.lift + QPointF(side * away_px, 0), height, theme)
    aim = frame.scene.aims[handles.ap]
    tilt = f"{abs(aim.tilt_deg):.0f}° {'down' if aim.tilt_deg >= 0 else 'up'}"
    tag(painter, handles.aim + QPointF(0, _RADIUS_PX + 11), tilt, theme)
