"""An allocation on the plan: links, pairs, users and the chosen beam."""

import numpy as np
from PySide6.QtCore import QLineF, QPointF
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPolygonF

from venueplanner.allocation.result import Run
from venueplanner.core.values import Ints
from venueplanner.drawing.colours import CAUSES, SERIES, Theme, series_colour
from venueplanner.drawing.scene import Scene
from venueplanner.drawing.strokes import NO_BRUSH, pen, tint
from venueplanner.drawing.viewport import Viewport

# Beyond these, lines and markers would hide the plan, so only the selected users get them.
_MOST_LINKED, _MOST_MARKED = 100, 600
_MOST_BOWS = 8  # with more pairs, only the ends of each bow are drawn
_TAIL_PX = 15
_FULL_INK = 10  # links that would cross their own extent more often than this are drawn fainter
_BEAM_RANGE_DB = 20


def detailed_users(scene: Scene, run: Run) -> tuple[Ints, Ints, Ints]:
    """The users that get markers, those that get lines, and those on a selected chain or AP."""
    shown = np.flatnonzero(scene.shown_seats()[run.seat])
    chosen = np.flatnonzero(np.isin(run.seat, scene.selection.seats))[:_MOST_LINKED]
    chosen = np.setdiff1d(np.union1d(chosen, run.allocation.partner[chosen]), [-1])
    clients = shown[np.isin(run.allocation.ap[shown], scene.selection.aps)]
    if not len(chosen) and len(clients) <= min(_MOST_LINKED, len(shown) - 1):
        chosen = clients
    marked, linked = (shown if len(shown) <= n else chosen for n in (_MOST_MARKED, _MOST_LINKED))
    return marked, linked, chosen


def has_many_pairs(run: Run, users: Ints) -> bool:
    """Whether whole bows between these users and their partners would hide the plan."""
    return int(np.count_nonzero(run.allocation.role[users] == "strong")) > _MOST_BOWS


def link_colour(run: Run, ap: int, theme: Theme) -> str:
    """The AP's own, unless the APs outnumber the colours, which would then say nothing."""
    return series_colour(ap) if run.channel.aps <= len(SERIES) else theme.ink


def paint_allocation(
    painter: QPainter, view: Viewport, scene: Scene, theme: Theme, seat_radius_px: float
) -> None:
    run, seat_map = scene.run, scene.seat_map
    if run is None or seat_map is None:
        return
    _paint_beam(painter, view, scene)
    users, linked, chosen = detailed_users(scene, run)
    linked, role = linked[run.allocation.served[linked]], run.allocation.role
    _paint_links(painter, view, run, (linked, chosen), theme)

    def at(user: int) -> QPointF:
        return view.point(run.venue.seats.xy_m[run.seat[user]])

    for among, opacity in (
        (np.setdiff1d(linked, chosen), 0.3 if len(chosen) else 0.8),
        (chosen, 1),
    ):
        ends_only = has_many_pairs(run, among)
        for user in among[role[among] == "strong"].tolist():
            partner = at(run.allocation.partner[user])
            paint_pair(painter, at(user), partner, tint(theme.ink, opacity), ends_only)
    size_px = max(seat_radius_px, 4) + 1
    if len(users) > _MOST_LINKED:  # they then sit side by side, and must not overlap
        size_px = max(0.85 * seat_radius_px, 3)
    shade = seat_map.scale.shade(seat_map.values[run.seat[users]])
    for user, colour in zip(users, seat_map.scale.colours[shade].tolist(), strict=True):
        paint_user(painter, at(user), role[user], QColor(colour), size_px, theme)


def _paint_links(
    painter: QPainter, view: Viewport, run: Run, among: tuple[Ints, Ints], theme: Theme
) -> None:
    """The more line there is in all, the fainter it is drawn.

    `among` is the users to link, and the chosen ones, whose links lie on top.
    """
    users, chosen = among
    aps = run.allocation.ap[users]
    seats_m, aps_m = run.venue.seats.xy_m[run.seat[users]], run.venue.ap_positions_m()[aps, :2]
    span_m = max(np.ptp(np.concatenate([seats_m, aps_m]), axis=0).max(), 1e-9) if len(users) else 1
    ink = np.hypot(*(seats_m - aps_m).T).sum() / span_m
    opacity = 0.15 if len(chosen) else max(0.3, 0.85 * min(1, _FULL_INK / max(ink, 1)))
    lit, clear = np.isin(users, chosen), run.has_los[users]
    for at in np.argsort(lit, kind="stable").tolist():
        colour = tint(link_colour(run, aps[at], theme), 1.0 if lit[at] else opacity)
        painter.setPen(pen(colour, 2 if lit[at] else 1, dashed=not clear[at]))
        painter.drawLine(view.point(seats_m[at]), view.point(aps_m[at]))


def paint_pair(
    painter: QPainter, strong: QPointF, weak: QPointF, colour: QColor, ends_only: bool = False
) -> None:
    """A bow, which cannot be mistaken for a link, or just a tail from each towards the other."""
    chord = QLineF(strong, weak)
    if ends_only and chord.length() > 2.5 * _TAIL_PX:
        tail = (weak - strong) * (_TAIL_PX / chord.length())
        painter.setPen(pen(colour, 1.4))
        painter.drawLines([QLineF(strong, strong + tail), QLineF(weak, weak - tail)])
        return
    bow = QPainterPath(strong)
    bow.quadTo(chord.center() + QPointF(chord.dy(), -chord.dx()) * 0.25, weak)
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
