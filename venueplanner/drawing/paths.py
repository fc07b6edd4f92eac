"""The selected seat's traced paths on the plan."""

from collections.abc import Iterable
from functools import cache

from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor, QPainter, QPen, qGray

from venueplanner.drawing.colours import CAUSES, SERIES, Theme, series_colour
from venueplanner.drawing.scene import Scene
from venueplanner.drawing.strokes import NO_BRUSH, pen, tint
from venueplanner.drawing.viewport import Viewport
from venueplanner.propagation.seat_paths import SeatPath, SeatSignal
from venueplanner.venue.model import Venue

_FADE_DB = 25  # a path so far under the strongest is faintest
_HOPELESS_DB = 40  # one so far under a link is drawn only when chosen
_MOST_OTHERS = 5


def paths_to_show(found: SeatSignal, ap: int | None) -> list[SeatPath]:
    """One AP's, then each other AP's strongest if it could carry a link. Strongest first."""
    firsts = {path.ap: path for path in reversed(found.paths)}
    others = [
        path for path in found.paths if path.ap != ap and firsts[path.ap] is path and path.mcs
    ]
    chosen, least_dbm = found.path_of(ap), found.weakest_link_dbm - _HOPELESS_DB
    own = [path for path in found.paths_of(ap) if path is chosen or path.signal_dbm > least_dbm]
    return own + others[:_MOST_OTHERS]


def colours_of_few(aps: Iterable[int], venue: Venue) -> dict[int, str]:
    """Each AP's own colour. Where the venue has more APs than colours, the first few in order."""
    own = len(venue.aps) <= len(SERIES)
    return {
        ap: _for_lines(series_colour(ap if own else at)) for at, ap in enumerate(dict.fromkeys(aps))
    }


@cache
def _for_lines(colour: str) -> str:
    """The same hue at a middling brightness, so that a thin line shows on either theme."""
    shade = QColor(colour)
    while qGray(shade.rgb()) > 170:
        shade = shade.darker(105)
    while qGray(shade.rgb()) < 110:
        shade = shade.lighter(105)
    return shade.name()


def path_colours(found: SeatSignal, ap: int | None) -> dict[int, str]:
    chosen = [] if ap is None else [ap]
    return colours_of_few([*found.best_aps[:4], *chosen, *found.listed_aps], found.venue)


def path_pen(found: SeatSignal, path: SeatPath, colour: str, *, chosen: bool) -> QPen:
    """Bolder when strong, and dashed when too weak for a link."""
    strength = max(1 - (found.paths[0].signal_dbm - path.signal_dbm) / _FADE_DB, 0)
    faded = tint(colour, 1.0 if chosen else 0.55 + 0.3 * strength)
    return pen(faded, 2.6 if chosen else 1.1 + 0.6 * strength, dashed=path.mcs is None)


def paint_paths(painter: QPainter, view: Viewport, scene: Scene, theme: Theme) -> None:
    """The chosen path is boldest, and the bodies that weaken it are ringed."""
    if (found := scene.paths) is None:
        return
    probe = scene.probe
    ap = probe.ap if probe else None
    chosen, colours = found.path_of(ap), path_colours(found, ap)
    for path in sorted(
        paths_to_show(found, ap), key=lambda path: (path is chosen, path.signal_dbm)
    ):
        line, stroke = (
            view.polygon(path.points_m[:, :2]),
            path_pen(found, path, colours[path.ap], chosen=path is chosen),
        )
        painter.setBrush(NO_BRUSH)
        if path.mcs or path is chosen:
            painter.setPen(pen(tint(theme.canvas, 0.75), stroke.widthF() + 2))
            painter.drawPolyline(line)
        painter.setPen(stroke)
        painter.drawPolyline(line)
        if path.via is not None:
            paint_bounce(painter, line.at(1), colours[path.ap], theme)
    radius_px = max(found.settings.body_radius_m * view.px_per_m, 3.0)
    for seat, loss_db in chosen.bodies if chosen else ():
        colour = CAUSES["self" if seat == found.seat else "seat"]
        painter.setPen(pen(colour, 2.5))
        painter.setBrush(tint(colour, min(0.15 + loss_db / 25, 0.8)))
        painter.drawEllipse(view.point(found.venue.seats.xy_m[seat]), radius_px, radius_px)
    painter.setPen(pen(theme.canvas, 1))
    painter.setBrush(QColor(theme.ink))
    painter.drawEllipse(view.point(found.device_m), 3.5, 3.5)


def paint_bounce(painter: QPainter, at: QPointF, colour: str, theme: Theme) -> None:
    """A small diamond where a path is reflected."""
    painter.setPen(pen(colour, 1.3))
    painter.setBrush(QColor(theme.canvas))
    painter.drawPolygon([at + QPointF(x, y) for x, y in ((4, 0), (0, 4), (-4, 0), (0, -4))])
