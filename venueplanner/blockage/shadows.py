"""A picture of the shadows at device height.

On a rake no single plane holds all devices. So each point of the picture takes the device height
of the nearest seat, and every seat's circle crosses exactly the shadows that its arcs report.
"""

from dataclasses import dataclass

import numpy as np

from venueplanner.blockage.box_tree import Triple
from venueplanner.blockage.caster import Caster
from venueplanner.blockage.nearby import nearby_for
from venueplanner.blockage.shadow_pixels import CASTER, Bytes, Picture, claim_pixels, shade_pixels
from venueplanner.core.values import Bools, Floats

_PATCH_BEYOND_DEVICE_M = 0.5


@dataclass(frozen=True, eq=False)
class Shadows:
    """Images with north at the top; 0 is lit and 255 is in shadow."""

    of_bodies: Bytes
    of_obstacles: Bytes
    top_left_m: tuple[float, float]
    pixel_m: float


def shaded_box_m(caster: Caster) -> tuple[Floats, Floats]:
    """The lowest and highest corner of the area in which shadows are drawn."""
    low_m, high_m = caster.crowd.boxes_m[1, :, :2]
    reach_m = caster.person.reach_m + _PATCH_BEYOND_DEVICE_M if caster.person else 0.0
    return low_m - reach_m, high_m + reach_m


def cast_shadows(
    caster: Caster, ap_m: Triple, shown: Bools, top_left_m: tuple[float, float], pixel_m: float,
    shape: tuple[int, int],
) -> Shadows:  # fmt: skip
    """The shadows around the `shown` seats. Hidden seats still cast theirs."""
    of_bodies, of_obstacles = np.zeros((2, *shape), dtype=np.uint8)
    if caster.person is not None and len(shown):
        crowd, (left_m, top_m) = caster.crowd, map(float, top_left_m)
        patch = caster.person._replace(reach_m=caster.person.reach_m + _PATCH_BEYOND_DEVICE_M)
        picture = Picture(
            left_m, top_m, float(pixel_m), np.full(shape, -1), of_bodies, of_obstacles
        )
        claim_pixels(
            crowd, np.array(shown), patch.reach_m, picture, np.full(shape, patch.reach_m**2)
        )
        nearby = nearby_for(crowd)
        shade_pixels(crowd, ap_m, patch, picture, nearby, np.empty(len(nearby.seat), CASTER))
    return Shadows(of_bodies, of_obstacles, top_left_m, pixel_m)
