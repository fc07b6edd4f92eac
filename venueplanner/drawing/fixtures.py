"""APs on the plan. Markers shrink and names thin out where there are too many to read."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, QSizeF
from PySide6.QtGui import QColor, QPainter, QPolygonF, qGray

from venueplanner.drawing.colours import SERIES, Theme, series_colour
from venueplanner.drawing.scene import Scene
from venueplanner.drawing.stamps import Stamp, Stamps
from venueplanner.drawing.strokes import CENTRE, FAINT, pen, tag, tag_size, text, tint
from venueplanner.drawing.structure import stage_box
from venueplanner.drawing.viewport import Viewport
from venueplanner.venue.aims import Aim, Spot
from venueplanner.venue.model import AccessPoint
from venueplanner.venue.siting import misplaced_aps

AP_RADIUS_PX = 9.0
_LEAST_RADIUS_PX, _DETAILED_FROM_PX = 3.5, 6.0
_NAMED_FROM_PX = 44  # of spacing between APs
_PALE = 180  # of 255: a marker that is lighter gets dark lines
_PLAIN = "#222b38"  # of APs that outnumber the colours


def heading(angle_rad: float) -> QPointF:
    """A unit step on the screen, where y runs down."""
    return QPointF(math.cos(angle_rad), -math.sin(angle_rad))


def ap_radius_px(view: Viewport, aps: Sequence[AccessPoint]) -> float:
    return _radius_px(_spacing_px(view, aps))


def _radius_px(spacing_px: float) -> float:
    radius_px = min(max(spacing_px / 6.5, _LEAST_RADIUS_PX), AP_RADIUS_PX)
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
    """A colour means on an AP what it does on the seats. Too many APs for the colours get one."""
    aps, kinds = scene.venue.aps, scene.seat_map.scale.kinds if scene.seat_map else ()
    if kinds and kinds[0] not in (ap.name for ap in aps[:1]):  # the kinds are channels
        channels = scene.channels or [ap.channel for ap in aps]
        return [series_colour(channel - 1) if channel else _PLAIN for channel in channels]
    if len(aps) <= len(SERIES) or kinds:
        return [series_colour(index) for index in range(len(aps))]
    return [_PLAIN] * len(aps)


class _Look(NamedTuple):
    ap: AccessPoint
    aim: Aim | None
    colour: str
    faint: bool = False
    chosen: bool = False
    misplaced: bool = False


def paint_aps(painter: QPainter, view: Viewport, scene: Scene, theme: Theme) -> None:
    aps, chosen, misplaced = scene.venue.aps, set(scene.selection.aps), misplaced_aps(scene.venue)
    faint = set(range(len(aps)) if scene.proposed else scene.faint.aps)
    looks = [
        _Look(ap, aim, colour, index in faint, index in chosen, index in misplaced)
        for index, (ap, aim, colour) in enumerate(
            zip(aps, scene.aims, ap_colours(scene), strict=True)
        )
    ]
    proposed = [
        _Look(
            ap,
            None if ap.facing_deg is None else Aim(ap.facing_deg, ap.tilt_deg or 0),
            theme.accent,
        )
        for ap in scene.proposed
    ]
    # The selected few are a group of their own, so that the others' layout outlasts their drag.
    few = len(chosen) <= len(SERIES)
    for group, spacing_px in (
        ([look for look in looks if not (few and look.chosen)], _spacing_px(view, aps)),
        ([look for look in looks if few and look.chosen], math.inf),
        (proposed, _spacing_px(view, scene.proposed)),
    ):
        if group:
            sizing = (_radius_px(spacing_px), spacing_px >= _NAMED_FROM_PX)
            stage_m = scene.venue.stage_m
            _laid_out(view, tuple(group), *sizing, scene.ap_names, stage_m, theme).paint(painter)


@lru_cache(maxsize=6)
def _laid_out(
    view: Viewport, looks: tuple[_Look, ...], radius_px: float, roomy: bool, named: bool,
    stage_m: Spot, theme: Theme,
) -> Stamps:  # fmt: skip
    """A misplaced AP is always large and named."""
    box, markers, to_name = view.rect.adjusted(-30, -30, 30, 30), [], []
    for look in sorted(looks, key=lambda look: (not look.faint, look.misplaced)):
        if box.contains(centre := view.point(look.ap.xyz_m)):
            size_px = AP_RADIUS_PX if look.misplaced else radius_px
            marker = (look.colour, look.aim and _rounded(look.aim), size_px, *look[-2:], theme)
            span_px = (4.4 * size_px + 4,) * 2
            markers.append(
                Stamp(centre, span_px, _paint_marker, marker, FAINT if look.faint else 1)
            )
            to_name += [look] * (named and not look.faint and (roomy or look.misplaced))
    to_name.sort(key=lambda look: not look.misplaced)
    return Stamps([*markers, *_names(view, to_name, [stage_box(stage_m, view)], theme)])


def _names(
    view: Viewport, looks: list[_Look], taken: list[QRectF], theme: Theme
) -> Iterator[Stamp]:
    """Each on the side away from its pointer, or the other; left out if both are taken."""
    for ap, aim, *_ in looks:
        words = ap.name + " (pinned)" * ap.pinned
        below = 1 if aim is None or math.sin(math.radians(aim.facing_deg)) > -0.5 else -1
        for side in (below, -below):
            box = QRectF(QPointF(), tag_size(words))
            box.moveCenter(view.point(ap.xyz_m) + QPointF(0, side * (AP_RADIUS_PX + 11)))
            if not any(map(box.intersects, taken)):
                taken.append(box)
                yield Stamp(box.center(), (box.width() + 2, box.height() + 2), tag, (words, theme))
                break


def _rounded(aim: Aim) -> tuple[int, int]:
    """Finer than a marker shows, and coarse enough for markers to share their pictures."""
    return 3 * round(aim.facing_deg / 3), 10 * round(aim.tilt_deg / 10)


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
    small = radius_px < _DETAILED_FROM_PX
    # A small one needs a dark edge, to stand out from seats of its own colour.
    edge = "#ffffff" if colour == _PLAIN else _PLAIN if small else theme.panel
    painter.setPen(pen(edge, 1.2 if small else 1.5))
    painter.setBrush(QColor(colour))
    if facing_rad is not None:
        length = 1 + 1.1 * math.sqrt(max(math.cos(tilt_rad), 0))
        corners = ((0.0, length), (0.8, 0.9), (-0.8, 0.9))
        tip = [centre + heading(facing_rad + turn) * radius_px * size for turn, size in corners]
        painter.drawPolygon(QPolygonF(tip))
    painter.drawEllipse(centre, radius_px, radius_px)
    if not small:
        painter.setPen(pen(_PLAIN if qGray(QColor(colour).rgb()) > _PALE else "#ffffff", 1.4))
        base = centre + QPointF(0, 0.39 * radius_px)
        for size in (0.07 * radius_px, 0.47 * radius_px, 0.87 * radius_px):
            box = QRectF(base.x() - size, base.y() - size, 2 * size, 2 * size)
            painter.drawArc(box, 50 * 16, 80 * 16)
