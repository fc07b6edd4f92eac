"""The sizes of room beyond which tracing is refused."""

from collections.abc import Sequence

import numpy as np

from venueplanner.core.errors import InputError
from venueplanner.core.settings import Settings
from venueplanner.venue.materials import MATERIALS
from venueplanner.venue.model import Obstacle

MAX_REFLECTING_FACES = 20_000
MAX_TRACED_CORNERS = 60_000
MAX_CROSSINGS = 1_000  # of outlines over themselves, each of which adds faces


def check_faces(obstacles: Sequence[Obstacle], settings: Settings) -> None:
    corners = sum(len(obstacle.outline_m) for obstacle in obstacles)
    faces = 0
    for obstacle in obstacles:
        faces += reflecting_faces(obstacle, settings)
        if faces > MAX_REFLECTING_FACES:
            raise InputError(
                f"The obstacles have more reflecting faces than the limit of "
                f"{MAX_REFLECTING_FACES:,}. Simplify their outlines, or make the small ones of "
                "absorber, which does not reflect."
            )
    if corners > MAX_TRACED_CORNERS:
        raise InputError(
            f"The obstacles have {corners:,} corners, and the limit for tracing their faces is "
            f"{MAX_TRACED_CORNERS:,}. Simplify their outlines."
        )


def reflecting_faces(obstacle: Obstacle, settings: Settings) -> int:
    """Its top, its underside, and each side that is wide enough."""
    if MATERIALS[obstacle.material] is None:
        return 0
    widths_m = np.hypot(*np.diff((*obstacle.outline_m, obstacle.outline_m[0]), axis=0).T)
    return 2 + int(np.count_nonzero(widths_m >= settings.narrowest_mirror_m))
