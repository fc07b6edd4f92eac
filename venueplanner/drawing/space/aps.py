"""APs in space: the plan's badge, the aim, and a plumb line to the floor.

Of a great many, those that are not selected are small, with a pointer for their aim.
"""

from functools import lru_cache

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSize
from PySide6.QtGui import QColor, QImage, QPainter

from venueplanner.core.values import Floats
from venueplanner.drawing.colours import Theme
from venueplanner.drawing.fixtures import AP_RADIUS_PX, ap_colours, paint_ap
from venueplanner.drawing.space.aims import paint_cone
from venueplanner.drawing.space.camera import NEAR_M
from venueplanner.drawing.space.frame import Frame
from venueplanner.drawing.space.lines import paint_lines, stroke
from venueplanner.drawing.space.sight import MOST_DETAILED
from venueplanner.drawing.strokes import is_on_screen, pen, tag, tag_size, tint
from venueplanner.venue.model import AccessPoint

_CONE_PX, _POINTER_PX = 36.0, 10.0
_SMALL_PX = 3.5
_FAINT, _HIDDEN = 0.25, 0.5  # opacities: of another level or about to be replaced; behind a solid


def badge_radii_px(frame: Frame) -> Floats:
    is_detailed = [ap.xyz_m in frame.floors_m for ap in frame.scene.venue.aps]
    return np.where(is_detailed, AP_RADIUS_PX, _SMALL_PX)


def paint_aps(painter: QPainter, frame: Frame) -> None:
    """The venue's own, and then any that are proposed."""
    scene, theme, camera = frame.scene, frame.theme, frame.camera
    aps, own = (*scene.venue.aps, *scene.proposed), len(scene.venue.aps)
    aps_m = np.reshape([ap.xyz_m for ap in aps], (-1, 3))
    colours = [*ap_colours(scene), *[theme.accent] * len(scene.proposed)]
    at_px, depth_m = camera.project(aps_m)
    places, seen = [QPointF(*at) for at in at_px.tolist()], frame.sees(aps_m)
    opacity = np.where(seen, 1.0, _HIDDEN)
    opacity[list(range(own) if scene.proposed else frame.faint.aps)] = _FAINT
    opacity[list(scene.selection.aps)] = 1.0
    is_detailed = np.array([ap.xyz_m in frame.floors_m for ap in aps], dtype=bool)
    is_near = (np.abs(at_px / camera.size.toTuple() - 0.5) < 0.6).all(axis=1) & (depth_m >= NEAR_M)
    order = np.argsort(is_detailed * 1e12 - depth_m)  # the last are on top
    order = order[is_near[order]]

    small = order[~is_detailed[order]]
    for strength in np.unique(opacity[small]).tolist():
        group = small[opacity[small] == strength]
        painter.setOpacity(strength)
        reach_m = _POINTER_PX * depth_m[group, None] / camera.focal_px
        tips_px = camera.project(aps_m[group] + reach_m * frame.ap_axes[group, 0])[0]
        stroke(painter, np.hstack([at_px[group], tips_px]), pen(theme.ink, 1.0, flat=True))
        _paint_badges(
            painter, [(places[ap], colours[ap]) for ap in group.tolist()], theme, _SMALL_PX
        )
    painter.setOpacity(1.0)

    detailed = order[is_detailed[order]].tolist()
    if not camera.is_inside:
        hung = [(aps[ap], colours[ap]) for ap in detailed if opacity[ap] > _FAINT]
        _paint_plumb_lines(painter, frame, hung)
    for ap in detailed:
        painter.setOpacity(opacity[ap])
        length_m = min(_CONE_PX, camera.width_px / 15) * depth_m[ap] / camera.focal_px
        paint_cone(painter, frame, aps_m[ap], length_m * frame.ap_axes[ap], colours[ap])
        _paint_badges(painter, [(places[ap], colours[ap])], theme, AP_RADIUS_PX)
    painter.setOpacity(1.0)
    painter.setPen(pen(theme.accent, 1.5))
    painter.setBrush(tint(theme.accent, 0.15))
    for ap in np.intersect1d(order, scene.selection.aps).astype(int).tolist():
        radius_px = (AP_RADIUS_PX if is_detailed[ap] else _SMALL_PX) + 4
        painter.drawEllipse(places[ap], radius_px, radius_px)

    named = [
        ap for ap in (order.tolist() if camera.is_inside else detailed) if opacity[ap] > _FAINT
    ]
    names = [
        (places[ap], aps[ap].name + ", hidden" * (camera.is_inside and not seen[ap]))
        for ap in named
    ]
    _paint_names(painter, frame, names if scene.ap_names else [], at_px[detailed])


def _paint_plumb_lines(painter: QPainter, frame: Frame, aps: list[tuple[AccessPoint, str]]) -> None:
    lines_m = np.reshape(
        [(ap.xyz_m, (ap.x_m, ap.y_m, frame.floors_m[ap.xyz_m])) for ap, _ in aps], (-1, 2, 3)
    )
    paint_lines(painter, frame, lines_m, [pen(colour, 1, dashed=True) for _, colour in aps])
    feet_px, seen = frame.camera.project(lines_m[:, 1])[0].tolist(), frame.sees(lines_m[:, 1])
    for index in np.flatnonzero(seen).tolist():
        painter.setPen(pen(aps[index][1], 1.2))
        painter.setBrush(tint(aps[index][1], 0.35))
        painter.drawEllipse(QPointF(*feet_px[index]), 4, 4 * abs(frame.camera.axes[2, 2]))


def _paint_badges(
    painter: QPainter, badges: list[tuple[QPointF, str]], theme: Theme, radius_px: float
) -> None:
    if is_on_screen(painter):
        ratio, half = painter.device().devicePixelRatioF(), QPointF(12, 12)
        for at, colour in badges:
            painter.drawImage(at - half, _badge(colour, theme, radius_px, ratio))
    else:
        for at, colour in badges:
            paint_ap(painter, at, colour, theme, radius_px=radius_px)


@lru_cache(maxsize=128)
def _badge(colour: str, theme: Theme, radius_px: float, ratio: float) -> QImage:
    image = QImage(QSize(24, 24) * ratio, QImage.Format.Format_ARGB32_Premultiplied)
    image.setDevicePixelRatio(ratio)
    image.fill(QColor(0, 0, 0, 0))
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        paint_ap(painter, QPointF(12, 12), colour, theme, radius_px=radius_px)
    return image


def _paint_names(
    painter: QPainter, frame: Frame, names: list[tuple[QPointF, str]], badges_px: Floats
) -> None:
    """The nearest first and the stage last, each where it covers no other, or not at all."""
    taken = [QRectF(x - 8, y - 8, 16, 16) for x, y in badges_px.tolist()]
    beside = QPointF(0, AP_RADIUS_PX + 11)
    wanted = [(name, (at - beside, at + beside)) for at, name in names[::-1][:MOST_DETAILED]]
    if frame.sees(stage_m := np.add(frame.scene.venue.stage_m, (0, 0, 0.3))):
        at = QPointF(*frame.camera.project(stage_m)[0])
        wanted.append(("STAGE", (at, at + beside)))
    for name, places in wanted:
        for place in places:
            box = QRectF(QPointF(), tag_size(name))
            box.moveCenter(place)
            if not any(map(box.intersects, taken)):
                taken.append(box)
                tag(painter, place, name, frame.theme)
                break
