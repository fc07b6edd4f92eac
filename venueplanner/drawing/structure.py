"""The building on the plan: its rooms, floors, other obstacles and mounts, and the stage."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from venueplanner.drawing.colours import Theme
from venueplanner.drawing.scene import Scene
from venueplanner.drawing.strokes import CENTRE, FAINT, NO_BRUSH, NO_PEN, pen, tag, text, tint
from venueplanner.drawing.viewport import Viewport
from venueplanner.venue.model import Mount, Obstacle, Venue
from venueplanner.venue.rooms import parts_of, rooms_of
from venueplanner.venue.siting import FLOOR_KINDS

_OVERHEAD_M = 1.5  # an obstacle this far above the lowest floor is drawn see-through


def is_solid(venue: Venue, obstacle: Obstacle) -> bool:
    """Whether it stands among the seats. What is over or under them is drawn see-through."""
    low = obstacle.bottom_m <= venue.seats.lowest_floor_m + _OVERHEAD_M
    return low and obstacle.kind not in ("ceiling", *FLOOR_KINDS)


def stage_box(scene: Scene, view: Viewport) -> QRectF:
    box = QRectF(0, 0, 58, 20)
    box.moveCenter(view.point(scene.venue.stage_m))
    return box


def paint_building(painter: QPainter, view: Viewport, scene: Scene, theme: Theme) -> None:
    """Under the seats, so that a view can keep it from one frame to the next."""
    venue, faint, rooms = scene.venue, scene.faint, rooms_of(scene.venue)
    ceilings = {room.ceiling for room in rooms}  # their walls show where they are
    for index, obstacle in enumerate(venue.obstacles):
        if index not in ceilings:
            painter.setOpacity(FAINT if index in faint.obstacles else 1.0)
            _paint_obstacle(painter, view, venue, obstacle, theme)
    spanning = {mount for room in rooms for mount in parts_of(venue, room).mounts}
    for index, mount in enumerate(venue.mounts):
        painter.setOpacity(FAINT if index in faint.mounts else 1.0)
        _paint_mount(
            painter, view, mount, tint(theme.accent, 0.3 if index in spanning else 0.55), 0
        )
        if index not in spanning:
            start, end = map(view.point, mount.outline_m[:2])
            tag(painter, (start + end) / 2, mount.name, theme, 9)
    painter.setOpacity(1.0)


def paint_structure(painter: QPainter, view: Viewport, scene: Scene, theme: Theme) -> None:
    """Over the seats: the stage, and the outlines of what is selected."""
    venue, selection = scene.venue, scene.selection
    painter.setPen(pen(theme.accent, 2.2))
    for obstacle in (venue.obstacles[index] for index in selection.obstacles):
        painter.setBrush(tint(theme.accent, 0.5) if is_solid(venue, obstacle) else NO_BRUSH)
        painter.drawPolygon(view.polygon(obstacle.outline_m))
    for index in selection.mounts:
        _paint_mount(painter, view, venue.mounts[index], QColor(theme.accent), 1)
    box = stage_box(scene, view)
    painter.setPen(pen(theme.accent, 2.5) if selection.stage else NO_PEN)
    painter.setBrush(QColor(theme.solid))
    painter.drawRoundedRect(box, 4, 4)
    text(painter, box, "STAGE", theme.panel, 10, CENTRE, bold=True)


def _paint_obstacle(
    painter: QPainter, view: Viewport, venue: Venue, obstacle: Obstacle, theme: Theme
) -> None:
    if is_solid(venue, obstacle):
        painter.setPen(pen(theme.solid, 1.2))
        painter.setBrush(tint(theme.solid, 0.25 if obstacle.material == "glass" else 0.75))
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
