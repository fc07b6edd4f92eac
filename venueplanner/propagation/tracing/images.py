"""An AP's image in a mirror, and quick reasons why a whole group of devices need not look at it."""

import math

from venueplanner.blockage.box_tree import Triple
from venueplanner.core.compiled import part
from venueplanner.core.values import Floats
from venueplanner.core.vector_math import atan2, f32
from venueplanner.propagation.tracing.losses import Wave, distance_loss_db, reflection_loss_db
from venueplanner.propagation.tracing.occlusion import (
    ON_FACE_M,
    Box,
    Face,
    height_m,
    mirrored,
    thickness_m,
)
from venueplanner.propagation.tracing.rays import Source
from venueplanner.radio.panel import Panel


@part
def source_in(mirror: Face, ap_m: Triple, axes: Floats, ap: int) -> Source:
    """`axes` is shaped (APs, 3, 3)."""
    return Source(
        ap_m,
        mirrored(mirror, ap_m),
        height_m(mirror.plane, ap_m),
        turned(mirror, (axes[ap, 0, 0], axes[ap, 0, 1], axes[ap, 0, 2])),
        turned(mirror, (axes[ap, 1, 0], axes[ap, 1, 1], axes[ap, 1, 2])),
        turned(mirror, (axes[ap, 2, 0], axes[ap, 2, 1], axes[ap, 2, 2])),
    )


@part
def turned(mirror: Face, direction: Triple) -> Triple:
    """A direction's image: d − 2·(d·n)·n."""
    (x, y, z), normal = direction, mirror.plane
    twice = 2 * (x * normal[0] + y * normal[1] + z * normal[2])
    return x - twice * normal[0], y - twice * normal[1], z - twice * normal[2]


@part
def may_see(mirror: Face, ap_m: Triple, box: Box) -> bool:
    """Whether a device in the box could see the AP's image within the mirror's edges.

    With h the height over the mirror and g the inset from an edge, the reflection from device P to
    AP A is inside that edge when h(A)·g(P) + g(A)·h(P) ≥ 0, which is linear in P.
    """
    in_front_m, ap_height_m = height_m(mirror.plane, box.centre_m), height_m(mirror.plane, ap_m)
    if in_front_m + thickness_m(mirror, box) <= 0:
        return False
    for edge in mirror.edges:
        ap_inset_m = height_m(edge, ap_m)
        most_m2 = ap_height_m * height_m(edge, box.centre_m) + ap_inset_m * in_front_m
        for axis in range(3):
            slope_m = ap_height_m * edge[axis] + ap_inset_m * mirror.plane[axis]
            most_m2 += abs(slope_m) * box.half_m[axis]
        if most_m2 < -ON_FACE_M:
            return False
    return True


@part
def may_reach(
    mirror: Face, source: Source, box: Box, wave: Wave, panel: Panel, floor_db: float
) -> bool:
    """Whether a ray to the box, with no body in its way, could have gain − roll-off ≥ the floor."""
    (x_m, y_m, z_m), half_m = from_to(source.image_m, box.centre_m), box.half_m
    middle_m = math.sqrt(x_m * x_m + y_m * y_m + z_m * z_m)
    radius_m = math.sqrt(half_m[0] ** 2 + half_m[1] ** 2 + half_m[2] ** 2)
    if middle_m <= 2 * radius_m:
        return True
    spare_db = 0.01 - floor_db - distance_loss_db(wave, f32(middle_m - radius_m))
    if spare_db < 0:
        return False
    blur = radius_m / (middle_m - radius_m)  # bounds the angle that the box spans from its middle
    if panel.most_roll_off_db > 0:  # φ² + θ² is at least the square of the angle from the aim
        cos = (x_m * source.ahead[0] + y_m * source.ahead[1] + z_m * source.ahead[2]) / middle_m
        off_rad = max(atan2(f32(math.sqrt(max(1 - cos * cos, 0))), f32(cos)) - blur, 0)
        spare_db -= min(12 * (off_rad / panel.beamwidth_rad) ** 2, panel.most_roll_off_db)
    if spare_db < 0 or source.height_m == 0:
        return spare_db >= 0
    cos = (height_m(mirror.plane, box.centre_m) + source.height_m) / middle_m
    for end in (max(cos - blur, 1e-6), min(cos + blur, 1.0)):  # the loss has one peak, no trough
        if reflection_loss_db(mirror.permittivity, mirror.lossiness, f32(end)) <= spare_db:
            return True
    return False


@part
def from_to(from_m: Triple, to_m: Triple) -> Triple:
    return to_m[0] - from_m[0], to_m[1] - from_m[1], to_m[2] - from_m[2]
