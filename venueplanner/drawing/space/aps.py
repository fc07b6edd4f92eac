"""APs in space: the plan's badge, a cone along the aim, and a plumb line to the floor."""

import math
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, QSize
from PySide6.QtGui import QColor, QImage, QPainter, QPolygonF

from venueplanner.core.values import Floats
from venueplanner.drawing.colours import Theme, series_colour
from venueplanner.drawing.fixtures import AP_RADIUS_PX, paint_ap
from venueplanner.drawing.space.camera import NEAR_M
from venueplanner.drawing.space.frame import Frame
from venueplanner.drawing.space.lines import chain, paint_lines
from venueplanner.drawing.space.sight import MOST_DETAILED
from venueplanner.drawing.strokes import NO_BRUSH, NO_PEN, is_on_screen, pen, tag, tint, width_px
from venueplanner.venue.aims import Spot

_HALF_BEAM_RAD = math.radians(32.5)  # where the panel's elements are 3 dB down
_CONE_PX, _POINTER_PX, _SMALL = 36.0, 15.0, 0.6
_RING_RAD = np.linspace(0, 2 * np.pi, 25)


def badge_radius_px(frame: Frame) -> float:
    return AP_RADIUS_PX * (1.0 if len(frame.scene.venue.aps) <= MOST_DETAILED else _SMALL)


def target_m(frame: Frame, ap: int) -> Floats:
    """Where an AP's aim first passes a device, or else meets the ground; never very far off."""
    scene, ahead = frame.scene, frame.ap_axes[ap, 0]
    from_m = np.array(scene.venue.aps[ap].xyz_m)
    rays_m = scene.venue.seats.xyz_m + ((0, 0, scene.settings.device_height_m) - from_m)
    along_m = rays_m @ ahead
    miss_m2 = np.einsum("ij,ij->i", rays_m, rays_m) - along_m**2
    if (passed := (miss_m2 < 0.6**2) & (along_m > 0.5)).any():
        return from_m + ahead * along_m[passed][(miss_m2 + along_m / 10)[passed].argmin()]
    longest_m = float((frame.plate.high_m - frame.plate.low_m).max()) / 2
    down_m = (from_m[2] - frame.plate.z_m) / max(-ahead[2], 1e-9)
    return from_m + ahead * np.clip(down_m, 1.0, longest_m)


def paint_aps(painter: QPainter, frame: Frame) -> None:
    scene, theme = frame.scene, frame.theme
    aps, aps_m = scene.venue.aps, scene.venue.ap_positions_m()
    at_px, depth_m = frame.camera.project(aps_m)
    seen = frame.sees(aps_m).tolist()
    reach_m = _POINTER_PX * depth_m / frame.camera.focal_px
    tips_px = frame.camera.project(aps_m + reach_m[:, None] * frame.ap_axes[:, 0])[0].tolist()
    margin = frame.camera.rect.adjusted(-_CONE_PX, -_CONE_PX, _CONE_PX, _CONE_PX)
    names = []
    for ap in np.argsort(-depth_m).tolist():
        at, colour, chosen = QPointF(*at_px[ap]), series_colour(ap), ap in scene.selection.aps
        if depth_m[ap] < NEAR_M or not margin.contains(at):
            continue
        strength = 0.3 if scene.proposed or ap in frame.faint.aps else 1.0
        detailed = aps[ap].xyz_m in frame.floors_m
        painter.setOpacity(strength)
        if detailed and not frame.camera.is_inside:
            _paint_plumb_line(painter, frame, aps[ap].xyz_m, colour)
        painter.setOpacity(strength * (1.0 if seen[ap] else 0.45))
        if detailed:
            _paint_cone(painter, frame, ap, _CONE_PX * depth_m[ap] / frame.camera.focal_px, colour)
        else:
            painter.setPen(pen(colour, 2, flat=True))
            painter.drawLine(at, QPointF(*tips_px[ap]))
        if chosen:
            painter.setPen(pen(theme.accent, 1.5))
            painter.setBrush(tint(theme.accent, 0.2))
            painter.drawEllipse(at, *[badge_radius_px(frame) + 5] * 2)
        _paint_badge(painter, at, colour, theme, 1.0 if detailed else _SMALL)
        if (detailed or frame.camera.is_inside) and strength == 1:
            names.append(
                (at, aps[ap].name + ", hidden" * (frame.camera.is_inside and not seen[ap]))
            )
    painter.setOpacity(1.0)
    for proposed in scene.proposed:
        if (place := frame.camera.point(proposed.xyz_m)) is not None:
            detailed = proposed.xyz_m in frame.floors_m
            if detailed:
                _paint_plumb_line(painter, frame, proposed.xyz_m, theme.accent)
                names.append((place, proposed.name))
            _paint_badge(painter, place, theme.accent, theme, 1.0 if detailed else _SMALL)
    _paint_names(painter, names, theme)


def paint_own_aim(painter: QPainter, frame: Frame) -> None:
    """Seen from an AP: a cross on its aim, and a ring where its elements are 3 dB down."""
    aps_m, theme = frame.scene.venue.ap_positions_m(), frame.theme
    for ap in np.flatnonzero((aps_m == frame.camera.eye_m).all(axis=1))[:1].tolist():
        ring_m = _ring_m(frame, ap, 0.2, np.linspace(0, 2 * np.pi, 73))
        paint_lines(painter, frame, chain(ring_m), pen(tint(theme.ink, 0.55), 1.2), 1.0)
        if (at := frame.camera.point(aps_m[ap] + frame.ap_axes[ap, 0])) is not None:
            for stroke in (pen(tint(theme.canvas, 0.8), 4), pen(theme.ink, 1.5)):
                painter.setPen(stroke)
                painter.drawLines(
                    [QLineF(at - arm, at + arm) for arm in (QPointF(8, 0), QPointF(0, 8))]
                )


def _paint_plumb_line(painter: QPainter, frame: Frame, at_m: Spot, colour: str) -> None:
    floor_m = (*at_m[:2], frame.floors_m[at_m])
    paint_lines(painter, frame, [at_m, floor_m], pen(tint(colour, 0.75), 1, dashed=True))
    if frame.sees(floor_m) and (foot := frame.camera.point(floor_m)) is not None:
        painter.setPen(pen(colour, 1.2))
        painter.setBrush(tint(colour, 0.35))
        painter.drawEllipse(foot, 4, 4 * abs(frame.camera.axes[2, 2]))


def _ring_m(frame: Frame, ap: int, length_m: float, turns_rad: Floats = _RING_RAD) -> Floats:
    spread = math.sin(_HALF_BEAM_RAD)
    ahead = np.full(len(turns_rad), math.cos(_HALF_BEAM_RAD))
    ways = np.column_stack([ahead, spread * np.cos(turns_rad), spread * np.sin(turns_rad)])
    return frame.scene.venue.aps[ap].xyz_m + length_m * ways @ frame.ap_axes[ap]


def _paint_cone(painter: QPainter, frame: Frame, ap: int, length_m: float, colour: str) -> None:
    """Its outline is the apex, and the far side of the ring between the two tangents from it."""
    apex_px = frame.camera.project(frame.scene.venue.aps[ap].xyz_m)[0]
    ring_px = frame.camera.project(_ring_m(frame, ap, length_m))[0]
    ring = QPolygonF([QPointF(*at) for at in ring_px.tolist()])
    rays = (ring_px - apex_px) @ (1, 1j)
    bearing_rad = np.angle(rays * rays.mean().conjugate())
    painter.setPen(NO_PEN)
    painter.setBrush(tint(colour, 0.22))
    if np.ptp(bearing_rad) < np.pi:  # else the apex is seen within the ring
        tangents = [ring.at(int(bearing_rad.argmin())), ring.at(int(bearing_rad.argmax()))]
        painter.drawPolygon(QPolygonF([QPointF(*apex_px), *tangents]).united(ring))
        painter.setBrush(NO_BRUSH)
    else:
        painter.drawPolygon(ring)
    painter.setPen(pen(tint(colour, 0.8), 1))
    painter.drawPolyline(ring)


def _paint_badge(painter: QPainter, at: QPointF, colour: str, theme: Theme, scale: float) -> None:
    if is_on_screen(painter):
        image = _badge(colour, theme, scale, painter.device().devicePixelRatioF())
        painter.drawImage(at - QPointF(12, 12), image)
    else:
        _draw_badge(painter, at, colour, theme, scale)


def _draw_badge(painter: QPainter, at: QPointF, colour: str, theme: Theme, scale: float) -> None:
    painter.save()
    painter.translate(at)
    painter.scale(scale, scale)
    paint_ap(painter, QPointF(), colour, theme)
    painter.restore()


@lru_cache(maxsize=128)
def _badge(colour: str, theme: Theme, scale: float, ratio: float) -> QImage:
    image = QImage(QSize(24, 24) * ratio, QImage.Format.Format_ARGB32_Premultiplied)
    image.setDevicePixelRatio(ratio)
    image.fill(QColor(0, 0, 0, 0))
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        _draw_badge(painter, QPointF(12, 12), colour, theme, scale)
    return image


def _paint_names(painter: QPainter, names: list[tuple[QPointF, str]], theme: Theme) -> None:
    """Nearest first, leaving out a name that would cover another."""
    taken: list[QRectF] = []
    for at, name in names[::-1][:MOST_DETAILED]:
        box = QRectF(0, 0, min(width_px(name, 10), 260) + 8, 15)
        box.moveCenter(at - QPointF(0, AP_RADIUS_PX + 11))
        if not any(map(box.intersects, taken)):
            taken.append(box)
            tag(painter, box.center(), name, theme)
