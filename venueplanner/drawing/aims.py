"""APs' footprints on the plan, and where the handles of a selected AP are."""

import math

from PySide6.QtCore import QLineF, QPointF
from PySide6.QtGui import QColor, QPainter

from venueplanner.drawing.colours import Theme
from venueplanner.drawing.fixtures import heading
from venueplanner.drawing.scene import Scene
from venueplanner.drawing.stamps import Stamp, Stamps
from venueplanner.drawing.strokes import NO_BRUSH, pen, tint
from venueplanner.drawing.viewport import Viewport
from venueplanner.venue.footprints import Footprint, footprint
from venueplanner.venue.outlines import encloses_point
from venueplanner.venue.rooms import ceiling_over

_TURN_PX = 36.0  # from an AP to its turning handle
_APART_PX = 22.0  # the least between the AP and its two handles, so that each can be grabbed
_MOST_BOLD = 4


def footprinted_aps(scene: Scene) -> list[int]:
    if scene.proposed:
        return []
    shown = range(len(scene.venue.aps)) if scene.all_footprints else scene.selection.aps
    return sorted(set(shown) - set(scene.faint.aps))


def prepare_footprints(scene: Scene) -> None:
    """They are remembered, so a drag can work them out while it waits for its colours."""
    for ap in footprinted_aps(scene):
        _footprint(scene, ap)


def paint_footprints(painter: QPainter, view: Viewport, scene: Scene, theme: Theme) -> None:
    venue, chosen, shown = scene.venue, scene.selection.aps, footprinted_aps(scene)
    painter.setBrush(NO_BRUSH)
    for ap in shown:
        outline_m = _footprint(scene, ap).outline_m[:, :2].tolist()
        outline, ceiling = view.polygon(outline_m), ceiling_over(venue, venue.aps[ap].xyz_m)
        if ceiling and not all(encloses_point(ceiling.outline_m, at_m) for at_m in outline_m):
            outline = outline.intersected(view.polygon(ceiling.outline_m))
        if ap in chosen and len(chosen) <= _MOST_BOLD:
            # Qt draws a hairline several times as fast as a wider line, so this is three of them.
            hairline = pen(theme.accent, 1)
            hairline.setCosmetic(True)
            painter.setPen(hairline)
            for x_px, y_px in ((0, -0.5), (-0.45, 0.3), (0.45, 0.3)):
                painter.drawPolygon(outline.translated(x_px, y_px))
        else:
            painter.setPen(pen(tint(theme.ink, 0.45), 1))
            painter.drawPolygon(outline)


def aim_handles(scene: Scene, view: Viewport, ap: int) -> tuple[QPointF, QPointF]:
    """The one that turns the AP, and the target on the spot at which it is aimed."""
    centre = view.point(scene.venue.aps[ap].xyz_m)
    ahead = heading(math.radians(scene.aims[ap].facing_deg))
    spot_px = QLineF(centre, view.point(_footprint(scene, ap).spot_m)).length()
    spot_px = max(min(spot_px, _room_ahead_px(view, centre, ahead)), _APART_PX)
    turn_px = _TURN_PX if spot_px >= _TURN_PX + _APART_PX else spot_px + _APART_PX
    return centre + ahead * turn_px, centre + ahead * spot_px


def paint_aim_handles(
    painter: QPainter, view: Viewport, scene: Scene, theme: Theme, ap: int
) -> None:
    centre, (turn, target) = view.point(scene.venue.aps[ap].xyz_m), aim_handles(scene, view, ap)
    start = centre + heading(math.radians(scene.aims[ap].facing_deg)) * 15
    painter.setPen(pen(theme.accent, 1.5))
    painter.drawLines([QLineF(start, turn), QLineF(start, target)])
    handles = ((turn, _paint_knob), (target, paint_target))
    Stamps([Stamp(at, (22, 22), paint, (theme,)) for at, paint in handles]).paint(painter)


def _paint_knob(painter: QPainter, at: QPointF, theme: Theme) -> None:
    painter.setPen(pen(theme.accent, 1.5))
    painter.setBrush(QColor(theme.panel))
    painter.drawEllipse(at, 4.5, 4.5)


def paint_target(painter: QPainter, at: QPointF, theme: Theme) -> None:
    painter.setPen(pen(theme.accent, 1.5))
    painter.setBrush(QColor(theme.panel))
    painter.drawEllipse(at, 6, 6)
    painter.drawLines([QLineF(at - arm, at + arm) for arm in (QPointF(9, 0), QPointF(0, 9))])


def _footprint(scene: Scene, ap: int) -> Footprint:
    return footprint(scene.venue, scene.settings, scene.venue.aps[ap].xyz_m, scene.aims[ap])


def _room_ahead_px(view: Viewport, centre: QPointF, ahead: QPointF) -> float:
    """How far the view goes on that way, so that a far target stays within reach."""
    box = view.rect.adjusted(14, 14, -14, -14)
    if not box.contains(centre):
        return math.inf
    to_side = (box.right() if ahead.x() > 0 else box.left()) - centre.x()
    to_end = (box.bottom() if ahead.y() > 0 else box.top()) - centre.y()
    return min(abs(to_side / (ahead.x() or 1e-9)), abs(to_end / (ahead.y() or 1e-9)))
