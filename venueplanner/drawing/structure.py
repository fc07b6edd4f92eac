"""The building on the plan: its rooms, floors, other obstacles and mounts, and the stage."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from venueplanner.drawing.colours import Theme
from venueplanner.drawing.scene import Scene
from venueplanner.drawing.stamps import Stamp, Stamps
from venueplanner.drawing.strokes import CENTRE, FAINT, NO_BRUSH, NO_PEN, pen, text, tint
from venueplanner.drawing.viewport import Viewport
from venueplanner.venue.aims import Spot
from venueplanner.venue.model import Mount, Obstacle, Venue
from venueplanner.venue.rooms import rooms_of, shell_of
from venueplanner.venue.siting import FLOOR_KINDS

_STAGE = QRectF(-29, -10, 58, 20)
_OVERHEAD_M = 1.5  # an obstacle this far above the lowest floor is drawn see-through


def is_solid(venue: Venue, obstacle: Obstacle) -> bool:
    """Whether it stands among the seats. What is over or under them is drawn see-through."""
    low = obstacle.bottom_m <= venue.seats.lowest_floor_m + _OVERHEAD_M
    return low and obstacle.kind not in ("ceiling", *FLOOR_KINDS)


def stage_box(stage_m: Spot, view: Viewport) -> QRectF:
    return _STAGE.translated(view.point(stage_m))


def paint_building(painter: QPainter, view: Viewport, scene: Scene, theme: Theme) -> None:
    """What lies round and under the seats. A view keeps it from one frame to the next."""
    venue, faint = scene.venue, scene.faint
    ceilings = {room.ceiling for room in rooms_of(venue)}  # their walls show where they are
    for index in sorted(_behind_seats(venue) - ceilings):
        painter.setOpacity(FAINT if index in faint.obstacles else 1.0)
        _paint_obstacle(painter, view, venue, venue.obstacles[index], theme)
    for index, mount in enumerate(venue.mounts):
        if mount.kind == "ceiling":
            painter.setOpacity(FAINT if index in faint.mounts else 1.0)
            _paint_mount(painter, view, mount, tint(theme.accent, 0.5), 0)
    painter.setOpacity(1.0)


def _behind_seats(venue: Venue) -> frozenset[int]:
    floors = (index for index, obstacle in enumerate(venue.obstacles) if obstacle.kind == "floor")
    return shell_of(venue).union(floors)


def paint_structure(painter: QPainter, view: Viewport, scene: Scene, theme: Theme) -> None:
    """What the seats must not hide: other obstacles and mounts, the selection and the stage."""
    venue, selection, faint = scene.venue, scene.selection, scene.faint
    behind = _behind_seats(venue)
    for index, obstacle in enumerate(venue.obstacles):
        if index not in behind:
            painter.setOpacity(FAINT if index in faint.obstacles else 1.0)
            _paint_obstacle(painter, view, venue, obstacle, theme)
    for index, mount in enumerate(venue.mounts):
        if mount.kind != "ceiling":
            painter.setOpacity(FAINT if index in faint.mounts else 1.0)
            _paint_mount(painter, view, mount, tint(theme.accent, 0.55), 0)
    painter.setOpacity(1.0)
    painter.setPen(pen(theme.accent, 2.2))
    for obstacle in (venue.obstacles[index] for index in selection.obstacles):
        painter.setBrush(tint(theme.accent, 0.5) if is_solid(venue, obstacle) else NO_BRUSH)
        painter.drawPolygon(view.polygon(obstacle.outline_m))
    for index in selection.mounts:
        _paint_mount(painter, view, venue.mounts[index], QColor(theme.accent), 1)
    stage = Stamp(view.point(venue.stage_m), (64, 26), _paint_stage, (selection.stage, theme))
    Stamps([stage]).paint(painter)


def _paint_stage(painter: QPainter, centre: QPointF, chosen: bool, theme: Theme) -> None:
    box = _STAGE.translated(centre)
    painter.setPen(pen(theme.accent, 2.5) if chosen else NO_PEN)
    painter.setBrush(QColor(theme.solid))
    painter.drawRoundedRect(box, 4, 4)
    text(painter, box, "STAGE", theme.panel, 10, CENTRE, bold=True)


def _paint_obstacle(
    painter: QPainter, view: Viewport, venue: Venue, obstacle: Obstacle, theme: Theme
) -> None:
    if is_solid(venue, obstacle):
        painter.setPen(pen(theme.solid, 1.2))
        painter.setBrush(tint(theme.solid, 0.25 if obstacle.material == "glass" else 0.9))
    elif obstacle.kind == "floor":
        painter.setPen(pen(tint(theme.solid, 0.45), 0.8))
        painter.setBrush(tint(theme.solid, 0.1))
    else:
        painter.setPen(pen(theme.solid, 1.2, dashed=True))
        painter.setBrush(NO_BRUSH if obstacle.kind == "ceiling" else tint(theme.solid, 0.12))
    painter.drawPolygon(view.polygon(obstacle.outline_m), Qt.FillRule.OddEvenFill)


def _paint_mount(
    painter: QPainter, view: Viewport, mount: Mount, colour: QColor, extra_px: float
) -> None:
    painter.setBrush(NO_BRUSH)
    if mount.kind == "ceiling":
        painter.setPen(pen(colour, 1.0 + extra_px, dashed=True))
        painter.drawPolygon(view.polygon(mount.outline_m))
    else:
        painter.setPen(pen(colour, 3.0 + extra_px))
        painter.drawPolyline(view.polygon(mount.outline_m))
