"""A widget that shows a scene in 3D, from a camera that can be moved."""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QSize, QSizeF, Qt, QTimer, Signal
from PySide6.QtGui import (
    QNativeGestureEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QShowEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QWidget

from venueplanner.core.progress import Progress
from venueplanner.core.values import Floats
from venueplanner.drawing.colours import Theme
from venueplanner.drawing.scene import Scene
from venueplanner.drawing.space import cameras
from venueplanner.drawing.space.camera import USUAL_FIELD_DEG, Camera
from venueplanner.drawing.space.frame import Frame
from venueplanner.drawing.space.painting import paint_frame
from venueplanner.drawing.space.sight import Style
from venueplanner.drawing.strokes import CENTRE, text
from venueplanner.gui.jobs import Jobs
from venueplanner.gui.theme import current_theme
from venueplanner.venue.selection import Selection

if TYPE_CHECKING:  # this loads numba, which the window starts without
    from venueplanner.drawing.space.renderer import Renderer

LANE = "space"
_REST_MS = 160  # with no motion for this long, the view is drawn again more finely
_DRAFT_SAMPLES, _FEW_SEATS = 1.5e6, 3000  # within these, a HiDPI view stays sharp in motion


class SpaceView(QWidget):
    """Frames are rendered on a worker, so neither a large venue nor the compiler stalls the window.

    While the widget is hidden, it renders nothing.
    """

    moved = Signal()

    def __init__(self, jobs: Jobs) -> None:
        super().__init__()
        self.scene, self.look_style, self.legend = Scene(), Style(), True
        self.camera = Camera(self.width(), self.height())
        self.frame: Frame | None = None  # the latest, which may be a step behind
        self.standard: str | None = "overview"  # refitted on each resize, until the user takes over
        self._jobs = jobs
        self._renderer: Renderer | None = None
        self._asked: object = None
        self._motion = QTimer(self, singleShot=True, interval=_REST_MS)
        self._motion.timeout.connect(self._rest)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMinimumSize(240, 200)

    def sizeHint(self) -> QSize:
        return QSize(820, 460)

    @property
    def is_settled(self) -> bool:
        """Whether the frame is the finest of the scene and camera as they are now."""
        return not (self._motion.isActive() or self._jobs.is_busy(LANE))

    def set_scene(self, scene: Scene) -> None:
        before, after = self.scene.venue, scene.venue
        if before.seats is not after.seats or before.obstacles is not after.obstacles:
            self._motion.start()
        self.scene = scene
        self.render_soon()

    def set_style(self, **values: bool) -> None:
        self.look_style = replace(self.look_style, **values)
        self.render_soon()

    def look(self, camera: Camera, standard: str | None = None) -> None:
        self.camera, self.standard = camera, standard
        self._motion.start()
        self.render_soon()
        self.moved.emit()

    def show_standard(self, name: str) -> None:
        size = QSizeF(self.size())
        self.look(cameras.standard_camera(self.scene, size, name, legend=self.legend), name)

    def fit(self, part: Selection | None = None) -> None:
        """Show the whole scene, or a part of it, from the same direction."""
        if self.camera.is_inside:
            self.show_standard("overview")
        camera = cameras.fitted(self.camera, self.scene, part, legend=self.legend)
        self.look(camera, None if part else self.standard)

    def orbit(self, left_deg: float, down_deg: float) -> None:
        camera = self.camera if self.camera.is_inside else self.camera.with_field(USUAL_FIELD_DEG)
        self.look(camera.turned(left_deg, down_deg))

    def zoom(self, factor: float, about: QPointF | None = None) -> None:
        about = self.camera.rect.center() if about is None else about
        self.look(self.camera.zoomed(factor, self.point_under(about)))

    def point_under(self, at: QPointF) -> Floats:
        """On the solid at a pixel, or else as deep as the camera's pivot."""
        camera, depth_m = self.camera, self.camera.distance_m
        if self.frame is not None and (hit_m := self.frame.surface_at(at)) is not None:
            depth_m = max(float(np.dot(hit_m - camera.eye_m, camera.axes[2])), depth_m / 10)
        return camera.eye_m + camera.ray(at) * depth_m

    def render_soon(self) -> None:
        if not self.isVisible():
            return
        wanted = (self.scene, self.camera, current_theme(), self._samples(), self.look_style)
        if wanted != self._asked:
            self._asked = wanted
            self._jobs.start(LANE, partial(self._render, *wanted), self._show, cancel_older=False)

    def start_afresh(self) -> None:
        """For another venue, of which no old frame may be shown or picked from."""
        self._jobs.cancel(LANE)
        self.frame = self._asked = None
        self.standard = "overview"
        if self.isVisible():
            self.show_standard("overview")
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        frame, theme = self.frame, current_theme()
        with QPainter(self) as painter:
            if frame is None or frame.camera.size != self.camera.size:
                painter.fillRect(self.rect(), theme.canvas)
            if frame is None:
                text(painter, self.camera.rect, "Preparing the 3D view…", theme.muted, 13, CENTRE)
                return
            paint_frame(painter, frame, legend=self.legend)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self.paint_overlay(painter, frame)

    def paint_overlay(self, painter: QPainter, frame: Frame) -> None:
        """For what an editor draws on top."""

    def showEvent(self, event: QShowEvent) -> None:
        self.refit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.refit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.zoom(1.0015 ** event.angleDelta().y(), event.position())

    def event(self, event: QEvent) -> bool:
        pinch = Qt.NativeGestureType.ZoomNativeGesture
        if isinstance(event, QNativeGestureEvent) and event.gestureType() == pinch:
            self.zoom(max(1 + event.value(), 0.1), event.position())
            return True
        if event.type() in (QEvent.Type.PaletteChange, QEvent.Type.DevicePixelRatioChange):
            self.render_soon()
        return super().event(event)

    def refit(self) -> None:
        if self.standard:
            self.show_standard(self.standard)
        else:
            self.look(replace(self.camera, width_px=self.width(), height_px=self.height()))

    def _rest(self) -> None:
        if self._jobs.is_busy(LANE):  # on a slow machine, a fine frame would hold up the next draft
            self._motion.start()
        else:
            self.render_soon()

    def _samples(self) -> float:
        ratio = self.devicePixelRatioF()
        if not self._motion.isActive():
            return ratio + 1
        is_small = len(self.scene.venue.seats) < _FEW_SEATS
        return (
            ratio if is_small and self.width() * self.height() * ratio**2 < _DRAFT_SAMPLES else 1.0
        )

    def _render(
        self, scene: Scene, camera: Camera, theme: Theme, samples: float, style: Style,
        progress: Progress,
    ) -> Frame:  # fmt: skip
        from venueplanner.drawing.space.renderer import Renderer  # on the worker

        self._renderer = self._renderer or Renderer()
        return self._renderer.frame(scene, camera, theme, samples, style)

    def _show(self, frame: Frame) -> None:
        self.frame = frame
        self.update()
