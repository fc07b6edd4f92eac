"""APs on the plan. Markers shrink and names thin out where there are too many to read."""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSizeF
from PySide6.QtGui import QColor, QImage, QPainter, QPolygonF

from venueplanner.drawing.colours import SERIES, Theme, series_colour
from venueplanner.drawing.scene import Scene
from venueplanner.drawing.strokes import CENTRE, FAINT, is_on_screen, pen, tag, tag_size, text, tint
from venueplanner.drawing.structure import stage_box
from venueplanner.drawing.viewport import Viewport
from venueplanner.venue.aims import Aim
from venueplanner.venue.model import AccessPoint
from venueplanner.venue.siting import misplaced_aps

AP_RADIUS_PX = 9.0
_LEAST_RADIUS_PX = 3.5
_NAMED_FROM_PX = 44  # of spacing between APs
_PLAIN = "#222b38"  # of APs that outnumber the colours


def heading(angle_rad: float) -> QPointF:
    """A unit step on the screen, where y runs down."""
    return QPointF(math.cos(angle_rad), -math.sin(angle_rad))


def ap_radius_px(view: Viewport, aps: Sequence[AccessPoint]) -> float:
    radius_px = min(max(_spacing_px(view, aps) / 6.5, _LEAST_RADIUS_PX), AP_RADIUS_PX)
    return round(2 * radius_px) / 2


def _spacing_px(view: Viewport, aps: Sequence[AccessPoint]) -> float:
    """As if they were spread evenly, over an area or along a line. A few always have room."""
    if len(aps) <= len(SERIES):
        return math.inf
    x_m, y_m = [ap.x_m for ap in aps], [ap.y_m for ap in aps]
    width_m, depth_m = max(x_m) - min(x_m), max(y_m) - min(y_m)
    spacing_m = max(math.sqrt(width_m * depth_m / len(aps)), max(width_m, depth_m) / len(aps))
    return spacing_m * view.px_per_m


def ap_colours(scene: Scene) -> list[str]:
    """Past the number of colours they would only confuse, unless seats or links take them too."""
    aps, kinds = scene.venue.aps, scene.seat_map.scale.kinds if scene.seat_map else ()
    if len(aps) <= len(SERIES) or scene.run is not None or kinds[:1] == (aps[0].name,):
        return [series_colour(index) for index in range(len(aps))]
    return [_PLAIN] * len(aps)


def paint_aps(painter: QPainter, view: Viewport, scene: Scene, theme: Theme) -> None:
    aps, chosen, faint = scene.venue.aps, set(scene.selection.aps), set(scene.faint.aps)
    misplaced, radius_px = misplaced_aps(scene.venue), ap_radius_px(view, aps)
    colours, aims = ap_colours(scene), scene.aims
    seen = np.flatnonzero(view.sees(scene.venue.ap_positions_m(), 30 / view.px_per_m)).tolist()
    for index in sorted(seen, key=lambda i: (i not in faint, i in chosen)):
        painter.setOpacity(FAINT if scene.proposed or index in faint else 1.0)
        large = index in chosen and len(chosen) <= len(SERIES)
        size_px = AP_RADIUS_PX if large or index in misplaced else radius_px
        look = (colours[index], _rounded(aims[index]), size_px, index in chosen, index in misplaced)
        _stamp(painter, view.point(aps[index].xyz_m), QSizeF(44, 44), _paint_marker, *look, theme)
    painter.setOpacity(1.0)
    if scene.proposed:
        _paint_proposed(painter, view, scene, theme)
    elif scene.ap_names:
        urgent = [i for i in seen if i in misplaced or (i in chosen and len(chosen) <= len(SERIES))]
        roomy = _spacing_px(view, aps) >= _NAMED_FROM_PX
        others = [i for i in seen if roomy and i not in faint and i not in urgent]
        named = [(aps[i], aims[i]) for i in urgent + others]
        _paint_names(painter, view, scene, named, theme)


def _paint_proposed(painter: QPainter, view: Viewport, scene: Scene, theme: Theme) -> None:
    radius_px = ap_radius_px(view, scene.proposed)
    aimed = [
        (ap, None if ap.facing_deg is None else Aim(ap.facing_deg, ap.tilt_deg or 0.0))
        for ap in scene.proposed
    ]
    for ap, aim in aimed:
        look = (theme.accent, aim and _rounded(aim), radius_px, False, False, theme)
        _stamp(painter, view.point(ap.xyz_m), QSizeF(44, 44), _paint_marker, *look)
    if scene.ap_names and _spacing_px(view, scene.proposed) >= _NAMED_FROM_PX:
        _paint_names(painter, view, scene, aimed, theme)


def _paint_names(
    painter: QPainter,
    view: Viewport,
    scene: Scene,
    aps: Sequence[tuple[AccessPoint, Aim | None]],
    theme: Theme,
) -> None:
    """Each on the side away from its pointer, or the other; left out if both are taken."""
    taken = [stage_box(scene, view)]
    for ap, aim in aps:
        words = ap.name + " (pinned)" * ap.pinned
        below = 1 if aim is None or math.sin(math.radians(aim.facing_deg)) > -0.5 else -1
        for side in (below, -below):
            box = QRectF(QPointF(), tag_size(words))
            box.moveCenter(view.point(ap.xyz_m) + QPointF(0, side * (AP_RADIUS_PX + 11)))
            if not any(map(box.intersects, taken)):
                taken.append(box)
                _stamp(painter, box.center(), box.size() + QSizeF(2, 2), tag, words, theme)
                break


def _rounded(aim: Aim) -> tuple[int, int]:
    """Finer than a marker shows, and coarse enough for markers to share their pictures."""
    return 3 * round(aim.facing_deg / 3), 10 * round(aim.tilt_deg / 10)


def _stamp(
    painter: QPainter, centre: QPointF, size: QSizeF, paint: Callable[..., None], *look: Any
) -> None:
    """Drawing sixteen APs afresh would take a quarter of each frame of a drag."""
    if is_on_screen(painter) and not painter.transform().isScaling():
        width, height = math.ceil(size.width()), math.ceil(size.height())
        image = _picture(width, height, painter.device().devicePixelRatioF(), paint, look)
        painter.drawImage(centre - QPointF(width / 2, height / 2), image)
    else:
        paint(painter, centre, *look)


@lru_cache(maxsize=2048)
def _picture(
    width: int, height: int, ratio: float, paint: Callable[..., None], look: tuple[Any, ...]
) -> QImage:
    size = (QSizeF(width, height) * ratio).toSize()
    image = QImage(size, QImage.Format.Format_ARGB32_Premultiplied)
    image.setDevicePixelRatio(ratio)
    image.fill(0)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        paint(painter, QPointF(width / 2, height / 2), *look)
    return image


def _paint_marker(
    painter: QPainter, centre: QPointF, colour: str, aim_deg: tuple[int, int] | None,
    radius_px: float, chosen: bool, misplaced: bool, theme: Theme,
) -> None:  # fmt: skip
    if chosen:
        painter.setPen(pen(theme.accent, 1.5))
        painter.setBrush(tint(theme.accent, 0.2))
        painter.drawEllipse(centre, 1.6 * radius_px, 1.6 * radius_px)
    facing_rad, tilt_rad = (None, 0.0) if aim_deg is None else map(math.radians, aim_deg)
    paint_ap(painter, centre, colour, theme, facing_rad, tilt_rad or 0.0, radius_px)
    if misplaced:
        badge = QRectF(centre + QPointF(3, -18), QSizeF(15, 15))
        painter.setPen(pen(theme.panel, 1.2))
        painter.setBrush(QColor(theme.warning))
        painter.drawEllipse(badge)
        text(painter, badge, "!", theme.panel, 11, CENTRE, bold=True)


def paint_ap(
    painter: QPainter, centre: QPointF, colour: str, theme: Theme, facing_rad: float | None = None,
    tilt_rad: float = 0.0, radius_px: float = AP_RADIUS_PX,
) -> None:  # fmt: skip
    """The pointer shortens as the panel tilts down."""
    painter.setPen(pen("#ffffff" if colour == _PLAIN else theme.panel, max(radius_px / 6, 0.9)))
    painter.setBrush(QColor(colour))
    if facing_rad is not None:
        length = 1 + 1.1 * math.sqrt(max(math.cos(tilt_rad), 0))
        corners = ((0.0, length), (0.8, 0.9), (-0.8, 0.9))
        tip = [centre + heading(facing_rad + turn) * radius_px * size for turn, size in corners]
        painter.drawPolygon(QPolygonF(tip))
    painter.drawEllipse(centre, radius_px, radius_px)
    if radius_px >= 6:
        painter.setPen(pen("#ffffff", 1.4))
        base = centre + QPointF(0, 0.39 * radius_px)
        for size in (0.07 * radius_px, 0.47 * radius_px, 0.87 * radius_px):
            box = QRectF(base.x() - size, base.y() - size, 2 * size, 2 * size)
            painter.drawArc(box, 50 * 16, 80 * 16)
