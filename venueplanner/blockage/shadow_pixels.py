"""The kernels that shade the pixels of a picture of shadows."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from venueplanner.blockage.box_tree import Triple
from venueplanner.blockage.crowd import Crowd, outline_of
from venueplanner.blockage.nearby import Nearby, gather_bodies, gather_obstacles
from venueplanner.blockage.person import Person
from venueplanner.blockage.solids import Link, Point, is_inside, link_of, local_m
from venueplanner.blockage.sweep import body_span, obstacle_span, within_effective_distance
from venueplanner.core.compiled import in_place, part
from venueplanner.core.values import Bools, Floats, Ints

Bytes = NDArray[np.uint8]

# A body that can shade one seat's patch: its place in the link's frame, and its span of t.
CASTER = np.dtype([(name, "f8") for name in ("x_m", "y_m", "t0", "t1")])


class Picture(NamedTuple):
    """Images shaped (rows, columns), with north at the top."""

    left_m: float
    top_m: float
    pixel_m: float
    owner: Ints  # the seat whose patch a pixel is in, or -1
    of_bodies: Bytes
    of_obstacles: Bytes


@in_place
def claim_pixels(
    crowd: Crowd, shown: Bools, reach_m: float, picture: Picture, gap_m2: Floats
) -> None:
    """Give each pixel to the nearest shown seat that is nearer than its `gap_m2` says."""
    for leaf, slot in np.ndindex(crowd.seat.shape):
        seat, (x_m, y_m, _) = crowd.seat[leaf, slot], crowd.xyz_m[leaf, slot]
        if seat < 0 or not shown[seat]:
            continue
        top, bottom, left, right = _window(picture, (x_m, y_m), (x_m, y_m), reach_m)
        for row in range(top, bottom):
            for column in range(left, right):
                east_m, north_m = _centre_m(picture, row, column)
                here_m2 = (east_m - x_m) ** 2 + (north_m - y_m) ** 2
                if here_m2 < gap_m2[row, column]:
                    picture.owner[row, column], gap_m2[row, column] = seat, here_m2


@in_place
def shade_pixels(
    crowd: Crowd, ap_m: Triple, patch: Person, picture: Picture, nearby: Nearby, casters: np.ndarray
) -> None:
    """`patch` is a person whose reach is the radius of the patch that each seat owns."""
    for leaf in range(len(crowd.seat)):
        box_m = crowd.boxes_m[len(crowd.seat) + leaf]
        low_m, high_m = (box_m[0, 0], box_m[0, 1]), (box_m[1, 0], box_m[1, 1])
        top, bottom, left, right = _window(picture, low_m, high_m, patch.reach_m)
        if top >= bottom or left >= right:
            continue
        bodies = gather_bodies(crowd, leaf, ap_m, patch, nearby)
        obstacles = nearby.obstacles[: gather_obstacles(crowd, leaf, ap_m, patch, nearby)]
        for slot in range(crowd.seat.shape[1]):
            seat, seat_m = crowd.seat[leaf, slot], crowd.xyz_m[leaf, slot]
            if seat < 0:
                continue
            link, own = link_of(seat_m, ap_m, patch), bodies  # there even if the seat is empty
            nearby.x_m[own], nearby.y_m[own] = link.x_m, link.y_m
            nearby.floor_m[own], nearby.seat[own] = seat_m[2], seat
            listed = casters[: _list_casters(link, patch, seat, nearby, bodies + 1, casters)]
            middle_m = (link.x_m, link.y_m)
            top, bottom, left, right = _window(picture, middle_m, middle_m, patch.reach_m)
            for row in range(top, bottom):
                for column in range(left, right):
                    if picture.owner[row, column] != seat:
                        continue
                    at_m = _centre_m(picture, row, column)
                    depth_px = _depth_m(link, patch, listed, at_m) / picture.pixel_m
                    picture.of_bodies[row, column] = 255 * min(max(0.5 + depth_px, 0.0), 1.0)
                    for obstacle in obstacles:
                        if _is_behind(crowd, obstacle, link, ap_m, at_m):
                            picture.of_obstacles[row, column] = 255


@part
def _list_casters(
    link: Link, patch: Person, seat: int, nearby: Nearby, bodies: int, casters: np.ndarray
) -> int:
    count, margin_m = 0, patch.reach_m + patch.radius_m
    for body in range(bodies - 1, -1, -1):  # the seat's own first, since it shades the most
        x_m, y_m = local_m(link, nearby.x_m[body], nearby.y_m[body])
        t0, t1 = body_span(link, patch, nearby.floor_m[body])
        if patch.centre_to_centre and nearby.seat[body] != seat:
            top_m = nearby.floor_m[body] + patch.height_m
            t0 = -1.0 if within_effective_distance(link, x_m, y_m, top_m) else 1.0
        if t0 < t1 and abs(y_m) < margin_m and -margin_m < x_m < t1 * link.distance_m + margin_m:
            caster = casters[count]
            caster.x_m, caster.y_m, caster.t0, caster.t1 = x_m, y_m, t0, t1
            count += 1
    return count


@part
def _depth_m(link: Link, patch: Person, casters: np.ndarray, at_m: Point) -> float:
    """How far the ray from this point cuts into a body; negative when it misses all."""
    x_m, y_m = local_m(link, at_m[0], at_m[1])
    ray_x_m, ray_y_m = link.distance_m - x_m, -y_m
    per_length2 = 1 / (ray_x_m**2 + ray_y_m**2 + 1e-18)
    least_m2 = math.inf
    for index in range(len(casters)):
        caster = casters[index]
        to_x_m, to_y_m = caster.x_m - x_m, caster.y_m - y_m
        t = min(max((to_x_m * ray_x_m + to_y_m * ray_y_m) * per_length2, caster.t0), caster.t1)
        least_m2 = min(least_m2, (to_x_m - t * ray_x_m) ** 2 + (to_y_m - t * ray_y_m) ** 2)
        if least_m2 < (patch.radius_m / 2) ** 2:  # deep enough for any pixel to be fully dark
            break
    return patch.radius_m - math.sqrt(least_m2)


@part
def _is_behind(crowd: Crowd, obstacle: int, link: Link, ap_m: Triple, at_m: Point) -> bool:
    """Whether the ray from this point crosses a side while level with it, or starts inside."""
    t0, t1 = obstacle_span(link, crowd, obstacle)
    if t0 >= t1:
        return False
    corners_m, (x_m, y_m) = crowd.corners_m[outline_of(crowd, obstacle)], at_m
    ray_x_m, ray_y_m = ap_m[0] - x_m, ap_m[1] - y_m
    for corner in range(len(corners_m)):
        ax, ay = corners_m[corner - 1, 0] - x_m, corners_m[corner - 1, 1] - y_m
        bx, by = corners_m[corner, 0] - x_m, corners_m[corner, 1] - y_m
        side_a, side_b = ray_x_m * ay - ray_y_m * ax, ray_x_m * by - ray_y_m * bx
        if (side_a > 0) != (side_b > 0):
            t = (ax * by - ay * bx) / (side_b - side_a)
            if t0 < t < t1 - 1e-9:
                return True
    return is_inside(corners_m, x_m + t0 * ray_x_m, y_m + t0 * ray_y_m)


@part
def _centre_m(picture: Picture, row: int, column: int) -> Point:
    pixel_m = picture.pixel_m
    return picture.left_m + (column + 0.5) * pixel_m, picture.top_m - (row + 0.5) * pixel_m


@part
def _window(
    picture: Picture, low_m: Point, high_m: Point, margin_m: float
) -> tuple[int, int, int, int]:
    """The top, bottom, left and right of the pixels that a box and its margin cover."""
    left_m, top_m, pixel_m = picture.left_m, picture.top_m, picture.pixel_m
    return (
        max(int((top_m - high_m[1] - margin_m) / pixel_m), 0),
        min(int((top_m - low_m[1] + margin_m) / pixel_m) + 1, picture.owner.shape[0]),
        max(int((low_m[0] - margin_m - left_m) / pixel_m), 0),
        min(int((high_m[0] + margin_m - left_m) / pixel_m) + 1, picture.owner.shape[1]),
    )
