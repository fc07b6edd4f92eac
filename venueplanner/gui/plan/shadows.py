"""Keeping a picture of the chosen AP's shadows up with the venue and the view."""

import math
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from venueplanner.core.progress import Progress
from venueplanner.core.values import Bools
from venueplanner.drawing.scene import Scene
from venueplanner.drawing.viewport import Viewport
from venueplanner.gui.state.workspace import Workspace

if TYPE_CHECKING:  # these load numba, which the window starts without
    from venueplanner.blockage.coverage import Coverage
    from venueplanner.blockage.shadows import Shadows

_FEWEST_PX_PER_M = 9  # further out, the seats cover their shadows
_MOST_PIXELS = 500_000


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
            and workspace.viewing.shadows
            and view.px_per_m >= _FEWEST_PX_PER_M
        ):
            workspace.jobs.cancel("shadows")
            self._asked = self._latest = None
            return None
        asked = (analysis.coverage, workspace.focus_ap, view, workspace.viewing.hidden)
        if asked != self._asked:
            self._asked = asked
            work = partial(_cast, *asked[:3], scene.shown_seats())
            workspace.jobs.start("shadows", work, self._keep, cancel_older=False)
        return self._latest

    def _keep(self, shadows: "Shadows") -> None:
        self._latest = shadows
        self._arrived()


def _cast(
    found: "Coverage", ap: int, view: Viewport, shown: Bools, progress: Progress
) -> "Shadows":
    from venueplanner.blockage.shadows import cast_shadows

    pixel_px = max(math.sqrt(view.width_px * view.height_px / _MOST_PIXELS), 1.0)
    shape = math.ceil(view.height_px / pixel_px), math.ceil(view.width_px / pixel_px)
    top_left_m, ap_m = (view.left_m, view.top_m), found.venue.aps[ap].xyz_m
    return cast_shadows(found.caster, ap_m, shown, top_left_m, pixel_px / view.px_per_m, shape)
