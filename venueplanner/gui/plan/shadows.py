"""Keeping a picture of the chosen AP's shadows up with the venue and the view."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from venueplanner.core.progress import Progress
from venueplanner.core.values import Bools
from venueplanner.drawing.legend import SHADOWS_FROM_PX_PER_M
from venueplanner.drawing.scene import Scene
from venueplanner.drawing.viewport import Viewport
from venueplanner.gui.state.workspace import Workspace

if TYPE_CHECKING:  # these load numba, which the window starts without
    from venueplanner.blockage.caster import Caster
    from venueplanner.blockage.shadows import Shadows

_PIXELS_IN_A_DRAG, _PIXELS_AT_REST = 60_000, 1_000_000


class LiveShadows:
    def __init__(self, workspace: Workspace, arrived: Callable[[], None]) -> None:
        self._workspace, self._arrived = workspace, arrived
        self._asked: object = None
        self._latest: Shadows | None = None

    def for_scene(self, scene: Scene, view: Viewport) -> "Shadows | None":
        """The latest picture, while a newer one is made if this one is out of date."""
        workspace, analysis = self._workspace, self._workspace.analysis
        if not (
            analysis
            and scene.focus
            and scene.paths is None  # which the shadows would only hide
            and len(scene.venue.seats)
            and workspace.viewing.shadows
            and view.px_per_m >= SHADOWS_FROM_PX_PER_M
        ):
            workspace.jobs.cancel("shadows")
            self._asked = self._latest = None
            return None
        # The crowd is the last analysis's, so that the picture need not wait for the next.
        ap_m = scene.venue.aps[workspace.focus_ap].xyz_m
        pixels = _PIXELS_IN_A_DRAG if workspace.document.in_gesture else _PIXELS_AT_REST
        asked = (
            analysis.coverage.caster,
            ap_m,
            view,
            pixels,
            workspace.viewing.hidden,
            scene.level,
        )
        if asked != self._asked:
            self._asked = asked
            work = partial(_cast, *asked[:4], scene.shown_seats())
            workspace.jobs.start("shadows", work, self._keep, cancel_older=False)
        return self._latest

    def _keep(self, shadows: "Shadows") -> None:
        self._latest = shadows
        self._arrived()


def _cast(
    caster: "Caster", ap_m: tuple[float, float, float], view: Viewport, pixels: int, shown: Bools,
    progress: Progress,
) -> "Shadows":  # fmt: skip
    from venueplanner.blockage.shadows import cast_shadows, shaded_box_m

    low_m, high_m = shaded_box_m(caster)
    low_m, high_m = np.maximum(low_m, view.bounds_m[:2]), np.minimum(high_m, view.bounds_m[2:])
    size_m = np.maximum(high_m - low_m, 0)
    pixel_m = max(float(np.sqrt(size_m.prod() / pixels)), 1 / view.px_per_m)
    columns, rows = (size_m // pixel_m + 1).astype(int).tolist()
    return cast_shadows(caster, ap_m, shown, (low_m[0], high_m[1]), pixel_m, (rows, columns))
