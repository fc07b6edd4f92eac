"""A whole 3D picture in one call, for pages and files. Importing this loads numba."""

from PySide6.QtCore import QSizeF
from PySide6.QtGui import QPainter

from venueplanner.drawing.colours import Theme
from venueplanner.drawing.scene import Scene
from venueplanner.drawing.space.camera import Camera
from venueplanner.drawing.space.cameras import standard_camera
from venueplanner.drawing.space.painting import paint_frame
from venueplanner.drawing.space.renderer import Renderer
from venueplanner.drawing.space.sight import Style
from venueplanner.drawing.strokes import is_on_screen

_SAMPLES_ON_A_PAGE = 3


def paint_space(
    painter: QPainter, size: QSizeF, scene: Scene, theme: Theme, *, view: str = "overview",
    legend: bool = True,
) -> None:  # fmt: skip
    """From one of `cameras.VIEWS`, with its top left corner at the painter's origin."""
    camera = standard_camera(scene, size, view, legend=legend)
    paint_through(painter, camera, scene, theme, Style(), legend=legend)


def paint_through(
    painter: QPainter, camera: Camera, scene: Scene, theme: Theme, style: Style, *,
    legend: bool = True,
) -> None:  # fmt: skip
    """On a page or in an SVG file, the solids are one image and the rest is vectors."""
    samples = 2 * painter.deviceTransform().m11() if is_on_screen(painter) else _SAMPLES_ON_A_PAGE
    paint_frame(painter, Renderer().frame(scene, camera, theme, samples, style), legend=legend)
