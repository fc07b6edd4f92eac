"""What the plan's colours and marks mean, and how long a metre is."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QLinearGradient, QPainter, QPen

from venueplanner.allocation.result import Run
from venueplanner.drawing import aims, links
from venueplanner.drawing.blockage import shows_rings
from venueplanner.drawing.colours import CAUSES, HEAT, Theme, series_colour
from venueplanner.drawing.ground import grid_step_m
from venueplanner.drawing.maps import Scale
from venueplanner.drawing.scene import Scene
from venueplanner.drawing.stamps import Stamp, Stamps
from venueplanner.drawing.strokes import CENTRE, LEFT, NO_PEN, RIGHT, paragraph, pen, text, tint
from venueplanner.drawing.viewport import Viewport, round_step
from venueplanner.planning.placement.goal import GainMap

LEGEND_WIDTH_PX = 158
SHADOWS_FROM_PX_PER_M = 9  # further out, the seats cover their shadows
_PAD_PX, _ROW_PX, _MOST_KINDS = 9, 16, 16

Mark = Callable[[QPainter, QPointF], None]


def gain_scale(gains: GainMap) -> Scale:
    most = float(gains.gain.max())
    return Scale("Coverage that one more AP would add", HEAT, 0, max(most, 1e-3), "+{:.1%}")


def paint_scale_bar(painter: QPainter, view: Viewport, theme: Theme) -> None:
    length_m = round_step(60 / view.px_per_m)
    length_px, base = length_m * view.px_per_m, view.height_px - 13
    painter.setPen(NO_PEN)
    painter.setBrush(tint(theme.canvas, 0.85))
    painter.drawRoundedRect(QRectF(6, base - 21, max(length_px, 104) + 14, 28), 4, 4)
    painter.setPen(pen(theme.ink, 1.3))
    painter.drawPolyline([
        QPointF(12 + x, base - y) for x, y in ((0, 4), (0, 0), (length_px, 0), (length_px, 4))
    ])  # fmt: skip
    words = f"{length_m:,g} m  ·  grid {grid_step_m(view):,g} m"
    text(painter, QRectF(12, base - 19, 200, 14), words, theme.ink, 10)


@dataclass(frozen=True)
class _Card:
    """Two cards with the same `look` paint alike, so a drag can reuse the picture."""

    look: tuple[object, ...]
    height_px: int
    scales: list[Scale] = field(compare=False)
    keys: list[tuple[str, Mark]] = field(compare=False)
    hint: str


def paint_legend(painter: QPainter, view: Viewport, scene: Scene, theme: Theme) -> None:
    scales = [scene.seat_map.scale] if scene.seat_map else []
    scales += [gain_scale(scene.gains)] if scene.gains else []
    keys = _keys(view, scene, theme)
    hint = "" if scene.focus and view.px_per_m >= SHADOWS_FROM_PX_PER_M else scene.hint
    if not scales and not keys and not hint:
        return
    box = QRectF(0, 0, LEGEND_WIDTH_PX - 2 * _PAD_PX, 0)
    height_px = sum(_scale_height_px(scale, box) for scale in scales) + len(keys) * _ROW_PX
    height_px += 2 * _PAD_PX - 4 + (paragraph(None, box, hint, "") + 4 if hint else 0)
    look = (
        *((each.title, each.kinds, _ticks(each), each.colours.tobytes()) for each in scales),
        *(words for words, _ in keys),
        scene.beam and scene.beam[2],
        bool(scene.selection.aps),
    )
    card = _Card(look, 2 * math.ceil(height_px / 2), scales, keys, hint)  # on whole pixels
    centre = QPointF(view.width_px - LEGEND_WIDTH_PX / 2 - 8, 8 + card.height_px / 2)
    size_px = LEGEND_WIDTH_PX + 2, card.height_px + 2
    Stamps([Stamp(centre, size_px, _paint_card, (card, theme))]).paint(painter)


def _ticks(scale: Scale) -> tuple[str, ...]:
    return () if scale.kinds else scale.tick_labels()


def _paint_card(painter: QPainter, centre: QPointF, card: _Card, theme: Theme) -> None:
    frame = QRectF(0, 0, LEGEND_WIDTH_PX, card.height_px)
    frame.moveCenter(centre)
    painter.setPen(pen(theme.line))
    painter.setBrush(tint(theme.panel, 0.94))
    painter.drawRoundedRect(frame, 6, 6)
    box = QRectF(frame.left() + _PAD_PX, frame.top() + _PAD_PX - 2, frame.width() - 2 * _PAD_PX, 0)
    for scale in card.scales:
        _paint_scale(painter, box, scale, theme)
        box.translate(0, _scale_height_px(scale, box))
    for words, mark in card.keys:
        _paint_key(painter, box, words, mark, theme)
        box.translate(0, _ROW_PX)
    if card.hint:
        paragraph(painter, box, card.hint, theme.muted)


def _scale_height_px(scale: Scale, box: QRectF) -> float:
    rows = 1 if len(scale.kinds) > _MOST_KINDS else (len(scale.kinds) + 1) // 2
    return paragraph(None, box, scale.title, "", bold=True) + (rows * _ROW_PX + 6 if rows else 36)


def _paint_scale(painter: QPainter, box: QRectF, scale: Scale, theme: Theme) -> None:
    top = box.top() + paragraph(painter, box, scale.title, theme.ink, bold=True) + 4
    if len(scale.kinds) > _MOST_KINDS:  # the colours repeat, so a list would mislead
        line = QRectF(box.left(), top, box.width(), _ROW_PX)
        text(painter, line, "Each has its AP's colour", theme.muted, 10)
        return
    if scale.kinds:
        half = box.width() / 2
        for i, name in enumerate(scale.kinds):
            cell = QRectF(box.left() + i % 2 * half, top + i // 2 * _ROW_PX, half, 0)
            _paint_key(painter, cell, name, partial(_swatch, QColor(int(scale.colours[i]))), theme)
        return
    bar = QRectF(box.left(), top, box.width(), 10)
    gradient = QLinearGradient(bar.topLeft(), bar.topRight())
    stops = scale.colours[::7].tolist()  # both ends, since there are 64
    for step, colour in enumerate(stops):
        gradient.setColorAt(step / (len(stops) - 1), QColor(colour))
    painter.fillRect(bar, gradient)
    for words, align in zip(scale.tick_labels(), (LEFT, CENTRE, RIGHT), strict=True):
        text(painter, bar.adjusted(0, 12, 0, 16), words, theme.muted, 10, align)


def _paint_key(painter: QPainter, box: QRectF, words: str, mark: Mark, theme: Theme) -> None:
    mark(painter, QPointF(box.left() + 8, box.top() + _ROW_PX / 2))
    text(
        painter, QRectF(box.left() + 22, box.top(), box.width() - 22, _ROW_PX), words, theme.ink, 10
    )


def _keys(view: Viewport, scene: Scene, theme: Theme) -> list[tuple[str, Mark]]:
    keys: list[tuple[str, Mark]] = []
    if scene.run is not None:
        keys += _allocation_keys(scene, scene.run, theme)
    if scene.shadows is not None:
        keys.append(
            (
                f"Shadow from {scene.focus}",
                partial(_swatch, tint(theme.shadow, theme.shadow_opacity)),
            )
        )
        if scene.venue.obstacles:
            keys.append(("Obstacle's shadow", partial(_swatch, tint(CAUSES["obstacle"], 0.5))))
    if shows_rings(view, scene):
        keys.append(
            (f"Clear to {scene.focus or 'any AP'}", partial(_line, pen(CAUSES["clear"], 4)))
        )
        keys.append(("Blocked", partial(_line, pen(CAUSES["seat"], 1))))
    if scene.paths is not None:
        keys.append(("Path", partial(_line, pen(theme.ink, 2))))
        keys.append(("Too weak for a link", partial(_line, pen(theme.ink, 1.2, dashed=True))))
        keys.append(("Body in its way", partial(_swatch, tint(CAUSES["seat"], 0.8))))
    elif scene.probe is not None and any(cause >= 0 for cause, _ in scene.probe.explanation.shares):
        keys.append(("Blocks this seat", partial(_swatch, tint(CAUSES["seat"], 0.8))))
    if aims.footprinted_aps(scene):
        colour = theme.accent if scene.selection.aps else theme.muted
        keys.append(("Footprint, to −3 dB", partial(_line, pen(colour, 1.8))))
    if scene.venue.mounts:
        dashes = pen(tint(theme.accent, 0.6), 1, dashed=True)
        keys.append(("Where APs may hang", partial(_line, dashes)))
    if scene.chosen_level:
        keys.append(("Other levels", partial(_swatch, tint(theme.seat, 0.55))))
    if not scene.venue.seats.occupied.all():
        keys.append(("Empty seat", partial(_swatch, QColor(theme.muted), core=theme.panel)))
    if scene.settings.active_users == "picked" and scene.run is None:
        keys.append(("Active user", partial(_swatch, QColor(theme.seat), core=CAUSES["seat"])))
    return keys


def _allocation_keys(scene: Scene, run: Run, theme: Theme) -> list[tuple[str, Mark]]:
    marked, linked, _ = links.detailed_users(scene, run)
    roles = set(run.allocation.role[marked])
    names = {"single": "Alone on a chain", "strong": "Strong in a pair", "weak": "Weak in a pair"}

    def user(role: str, painter: QPainter, at: QPointF) -> None:
        links.paint_user(painter, at, role, QColor(theme.seat), 4, theme)

    def pair(painter: QPainter, at: QPointF) -> None:
        links.paint_pair(painter, at - QPointF(8, -1), at + QPointF(8, 1), QColor(theme.ink))

    keys: list[tuple[str, Mark]] = [
        (name, partial(user, role))
        for role, name in (names | {"unserved": "Unserved"}).items()
        if role in roles
    ]
    partner = "Points to its partner" if links.has_many_pairs(run, linked) else "Shares a chain"
    keys += [(partner, pair)] * ("strong" in run.allocation.role[linked])
    if len(linked):
        keys.append(("Clear link", partial(_line, pen(theme.muted, 1.3))))
        keys.append(("Blocked link", partial(_line, pen(theme.muted, 1.3, dashed=True))))
    if scene.beam is not None:
        keys.append(
            ("Beam and its mirror", partial(_swatch, tint(series_colour(scene.beam[2]), 0.4)))
        )
    return keys


def _swatch(colour: QColor, painter: QPainter, at: QPointF, core: str = "") -> None:
    painter.setPen(pen(tint(CAUSES["self"], 0.7), 0.7))  # so that black shows on the dark theme
    for fill, radius_px in ((colour, 5.0), (QColor(core), 2.8))[: 2 if core else 1]:
        painter.setBrush(fill)
        painter.drawEllipse(at, radius_px, radius_px)


def _line(stroke: QPen, painter: QPainter, at: QPointF) -> None:
    painter.setPen(stroke)
    painter.drawLine(at - QPointF(7, 0), at + QPointF(7, 0))
