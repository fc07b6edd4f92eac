"""The controls for a drawing: a view of it in which a click chooses the seats, and its walls."""

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QApplication

from venueplanner.core.values import Floats
from venueplanner.files.layouts.plan.spacing import neighbour_distances, typical
from venueplanner.files.layouts.proposal import Proposal
from venueplanner.gui.importing.controls import Group
from venueplanner.gui.plan.view import PlanView
from venueplanner.gui.theme import current_theme
from venueplanner.gui.widgets.basic import plain_tip
from venueplanner.venue.materials import MATERIALS

_SIZE = 100.0  # the drawing is shown at this size, whatever its units, so that it can be zoomed
_MOST_LINES = 30_000
_ADDING = Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.ControlModifier


class SketchView(PlanView):
    """The drawing as it is in the file, with a dot on each shape that is taken as a seat."""

    picked = Signal(str, bool)  # the point as x,y in the file's coordinates, and whether to add

    def __init__(self) -> None:
        super().__init__()
        self._lines, self._seats = np.empty((0, 2, 2)), np.empty((0, 2))
        self._corner, self._scale = np.zeros(2), np.ones(2)
        self._pitch, self._pressed = _SIZE, QPointF()
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setAccessibleName("The drawing")
        tip = (
            "A click takes all the shapes like that one as the seats. Scroll to zoom, drag to move."
        )
        self.setToolTip(plain_tip(tip))

    def sizeHint(self) -> QSize:
        return QSize(380, 380)

    def show_proposal(self, proposal: Proposal) -> None:
        sketch = proposal.findings.sketch
        if sketch is None or not len(sketch.shapes):
            return
        xy = sketch.shapes.points[:, :2]
        corner, span = xy.min(axis=0), np.ptp(xy, axis=0).max() or 1.0
        scale = np.array([1, -1 if sketch.y_down else 1]) * _SIZE / span
        changed = (corner != self._corner).any() or (scale != self._scale).any()
        self._corner, self._scale = corner, scale
        self._lines = self._shown(sketch.lines.reshape(-1, 2, 2))
        self._seats = self._shown(sketch.seats)
        gaps = neighbour_distances(self._seats[:5000])
        self._pitch = typical(gaps) if len(gaps) else _SIZE
        if changed:
            self.fit()
        self.update()

    def pixel_of(self, x: float, y: float) -> QPointF:
        return self.viewport.point(self._shown(np.array([x, y])))

    def fit(self, points_m: Floats | None = None) -> None:
        if len(points := np.vstack([*self._lines.transpose(1, 0, 2), self._seats])):
            self.look(self.viewport.fitted(points, self.viewport.rect.adjusted(6, 6, -6, -6)))
        self._fitting = True

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, view = current_theme(), self.viewport
        ends = view.to_px(self._lines)
        low, high = ends.min(axis=1), ends.max(axis=1)
        seen = ((high > 0) & (low < (view.width_px, view.height_px))).all(axis=1)
        longest = np.argsort((low - high)[seen].sum(axis=1))[:_MOST_LINES]
        seats = view.to_px(self._seats[view.sees(self._seats)])
        dot_px = float(np.clip(0.45 * self._pitch * view.px_per_m, 2, 12))
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.canvas))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(QColor(theme.muted), 0.8))
            painter.drawLines(
                [QLineF(*line) for line in ends[seen][longest].reshape(-1, 4).tolist()]
            )
            painter.setPen(QPen(QColor(theme.accent), dot_px, c=Qt.PenCapStyle.RoundCap))
            painter.drawPoints([QPointF(*at) for at in np.unique(seats.round(1), axis=0).tolist()])

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed = event.position()
        super().mousePressEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        moved_px = (event.position() - self._pressed).manhattanLength()
        if (
            event.button() == Qt.MouseButton.LeftButton
            and moved_px < QApplication.startDragDistance()
        ):
            x, y = self.viewport.to_m(event.position()) / self._scale + self._corner
            self.picked.emit(f"{x:.10g},{y:.10g}", bool(event.modifiers() & _ADDING))

    def _shown(self, points: Floats) -> Floats:
        return (points - self._corner) * self._scale


class WallChoices(Group):
    def __init__(self) -> None:
        super().__init__("")
        self.add_option("wall_height_m")
        self.add_option("wall_material")

    def show_proposal(self, proposal: Proposal) -> None:
        self.show_number("wall_height_m", proposal.value("wall_height_m"))
        materials = {None: "By layer name"} | {name: name.capitalize() for name in MATERIALS}
        self.show_choice("wall_material", materials, proposal.options.wall_material)
        self.show_only(dict.fromkeys(self.editors, proposal.options.wall_layers))
