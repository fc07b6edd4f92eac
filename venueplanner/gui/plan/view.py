"""A widget that shows a scene, with pan and zoom."""

from dataclasses import replace

from PySide6.QtCore import QEvent, QPointF, QSize, Qt, Signal
from PySide6.QtGui import (
    QMouseEvent,
    QNativeGestureEvent,
    QPainter,
    QPaintEvent,
    QPixmap,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QWidget

from venueplanner.core.values import Floats
from venueplanner.drawing.ground import paint_ground
from venueplanner.drawing.legend import paint_legend
from venueplanner.drawing.plan import PlanPainter, fitted
from venueplanner.drawing.scene import Scene
from venueplanner.drawing.structure import paint_building
from venueplanner.drawing.viewport import Viewport
from venueplanner.gui.theme import current_theme
from venueplanner.venue.model import Point


class PlanView(QWidget):
    """Any button drags the view, and the wheel zooms about the pointer."""

    moved = Signal()

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.scene = Scene()
        self.viewport = Viewport(self.width(), self.height())
        self._painter = PlanPainter()
        self._ground: tuple[object, QPixmap] = (None, QPixmap())
        self._fitting = True  # refit on each resize, until the user takes over
        self._held_m: Point | None = None
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMinimumSize(280, 200)

    def sizeHint(self) -> QSize:
        return QSize(820, 460)

    def set_scene(self, scene: Scene) -> None:
        self.scene = scene
        self.update()

    def fit(self, points_m: Floats | None = None) -> None:
        """Show the whole scene, or the given points."""
        self.look(fitted(self.viewport, self.scene, points_m))
        self._fitting = points_m is None

    def look(self, viewport: Viewport) -> None:
        self.viewport, self._fitting = viewport, False
        self.update()
        self.moved.emit()

    def zoom(self, factor: float, about: QPointF | None = None) -> None:
        view = self.viewport
        about = view.rect.center() if about is None else about
        self.look(view.holding(view.to_m(about), about, view.px_per_m * factor))

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, ratio = current_theme(), self.devicePixelRatioF()
        scene, faint = self.scene, self.scene.faint
        building = (scene.venue.obstacles, scene.venue.mounts, scene.venue.seats.lowest_floor_m)
        wanted = (
            self.viewport,
            scene.backdrop,
            building,
            faint.obstacles,
            faint.mounts,
            theme,
            ratio,
        )
        if self._ground[0] != wanted:
            ground = QPixmap(self.size() * ratio)
            ground.setDevicePixelRatio(ratio)
            with QPainter(ground) as painter:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                paint_ground(painter, self.viewport, scene.backdrop, theme)
                paint_building(painter, self.viewport, scene, theme)
            self._ground = wanted, ground
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._ground[1])
            self._painter.paint(painter, self.viewport, scene, theme)
            paint_legend(painter, self.viewport, scene, theme)
            self.paint_overlay(painter)

    def paint_overlay(self, painter: QPainter) -> None:
        """For what an editor draws on top."""

    def resizeEvent(self, event: QResizeEvent) -> None:
        centre_m = self.viewport.to_m(self.viewport.rect.center())
        view = self.viewport = replace(
            self.viewport, width_px=self.width(), height_px=self.height()
        )
        if self._fitting:
            self.fit()
        else:
            self.look(view.holding(centre_m, view.rect.center(), view.px_per_m))

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.zoom(1.0015 ** event.angleDelta().y(), event.position())

    def event(self, event: QEvent) -> bool:
        pinch = Qt.NativeGestureType.ZoomNativeGesture
        if isinstance(event, QNativeGestureEvent) and event.gestureType() == pinch:
            self.zoom(1 + event.value(), event.position())
            return True
        return super().event(event)

    @property
    def panning(self) -> bool:
        return self._held_m is not None

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._held_m = self.viewport.to_m(event.position())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._held_m is not None:
            self.look(self.viewport.holding(self._held_m, event.position(), self.viewport.px_per_m))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._held_m = None
