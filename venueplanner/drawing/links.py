"""An allocation on the plan: links, pairs, users and the chosen beam."""

import numpy as np
from PySide6.QtCore import QLineF, QPointF
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPolygonF

from venueplanner.allocation.result import Run
from venueplanner.core.values import Ints
from venueplanner.drawing.colours import CAUSES, Theme, series_colour
from venueplanner.drawing.scene import Scene
from venueplanner.drawing.strokes import NO_BRUSH, pen, tint
from venueplanner.drawing.viewport import Viewport

# Beyond these, lines and markers would hide the plan, so only the selected users get them.
_MOST_LINKED, _MOST_MARKED = 100, 600
_BEAM_RANGE_DB = 20


def detailed_users(scene: Scene, run: Run) -> tuple[Ints, Ints, Ints]:
    """The users that get markers, those that get lines, and those on a selected chain."""
    shown = np.flatnonzero(scene.shown_seats()[run.seat])
    chosen = np.flatnonzero(np.isin(run.seat, scene.selection.seats))[:_MOST_LINKED]
    chosen = np.setdiff1d(np.union1d(chosen, run.allocation.partner[chosen]), [-1])
    marked, linked = (shown if len(shown) <= n else chosen for n in (_MOST_MARKED, _MOST_LINKED))
    return marked, linked, chosen


def paint_allocation(
    painter: QPainter, view: Viewport, scene: Scene, theme: Theme, seat_radius_px: float
) -> None:
    run, seat_map = scene.run, scene.seat_map
    if run is None or seat_map is None:
        return
    _paint_beam(painter, view, scene)
    users, linked, chosen = detailed_users(scene, run)
    allocation, has_los, seats = run.allocation, run.has_los, run.venue.seats
    for user in linked[allocation.served[linked]].tolist():
        at, ap = view.point(seats.xy_m[run.seat[user]]), allocation.ap[user]
        lit = user in chosen
        opacity = 1.0 if lit else 0.25 if len(chosen) else 0.7
        painter.setPen(
            pen(tint(series_colour(ap), opacity), 2 if lit else 1, dashed=not has_los[user])
        )
        painter.drawLine(at, view.point(run.venue.aps[ap].xyz_m))
        if allocation.role[user] == "strong":
            partner = view.point(seats.xy_m[run.seat[allocation.partner[user]]])
            paint_pair(painter, at, partner, tint(theme.ink, opacity))
    size_px = max(seat_radius_px, 4 if len(users) <= _MOST_LINKED else 2) + 1
    shade = seat_map.scale.shade(seat_map.values[run.seat[users]])
    for user, colour in zip(users, seat_map.scale.colours[shade].tolist(), strict=True):
        at = view.point(seats.xy_m[run.seat[user]])
        paint_user(painter, at, allocation.role[user], QColor(colour), size_px, theme)


def paint_pair(painter: QPainter, strong: QPointF, weak: QPointF, colour: QColor) -> None:
    """A bow, which cannot be mistaken for a link."""
    step = weak - strong
    bow = QPainterPath(strong)
    bow.quadTo(QLineF(strong, weak).center() + QPointF(step.y(), -step.x()) * 0.25, weak)
    painter.strokePath(bow, pen(colour, 1.4))


def paint_user(
    painter: QPainter, at: QPointF, role: str, colour: QColor, size_px: float, theme: Theme
) -> None:
    painter.setPen(pen(theme.ink, 1))
    painter.setBrush(colour)
    if role == "single":
        painter.drawEllipse(at, size_px, size_px)
    elif role == "unserved":
        painter.setPen(pen(CAUSES["seat"], 2.2))
        painter.setBrush(NO_BRUSH)
        for arm in (QPointF(size_px, size_px), QPointF(size_px, -size_px)):
            painter.drawLine(at - arm * 0.8, at + arm * 0.8)
    else:
        up = size_px if role == "strong" else -size_px
        corners = ((0, -1.5 * up), (1.35 * up, 0.9 * up), (-1.35 * up, 0.9 * up))
        painter.drawPolygon(QPolygonF([at + QPointF(*corner) for corner in corners]))


def _paint_beam(painter: QPainter, view: Viewport, scene: Scene) -> None:
    if scene.beam is None or scene.run is None:
        return
    azimuth_rad, gain, ap = scene.beam
    venue, run = scene.venue, scene.run
    ap_m = np.array(venue.aps[ap].xyz_m[:2])
    users_m = venue.seats.xy_m[run.seat[detailed_users(scene, run)[2]]]
    length_m = max(np.hypot(*(users_m - ap_m).T).max(initial=0), 60 / view.px_per_m)
    level = 1 + 10 * np.log10(np.maximum(gain / gain.max(), 1e-9)) / _BEAM_RANGE_DB
    reach_m = length_m * level.clip(0)[:, None] * np.c_[np.cos(azimuth_rad), np.sin(azimuth_rad)]
    painter.setPen(pen(tint(series_colour(ap), 0.8), 1))
    painter.setBrush(tint(series_colour(ap), 0.3))
    # Keep the ends of each run of zeros only: most of a narrow beam's pattern is nothing.
    lobes = np.convolve(level > 0, [1, 1, 1], "same") > 0
    painter.drawPolygon(view.polygon(ap_m + reach_m[lobes]))
