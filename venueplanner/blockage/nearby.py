"""Finding the bodies and obstacles that the rays from one leaf of seats could meet."""

from venueplanner.blockage.crowd import Crowd
from venueplanner.core.compiled import part
from venueplanner.core.values import Floats, Ints

Triple = tuple[float, float, float]


@part
def gather_bodies(
    crowd: Crowd, leaf: int, ap_m: Triple, below_m: Triple, above_m: Triple, device_height_m: float,
    stack: Ints, bodies: Floats,
) -> int:  # fmt: skip
    """Fill the columns of `bodies` with (x, y, floor, seat), and return how many there are.

    A body reaches `below_m` and `above_m` from its seat, with the device's circle allowed for.
    """
    leaves, slots = crowd.seat.shape
    beam = _beam(crowd.boxes_m, leaves + leaf, ap_m, below_m, above_m, device_height_m)
    count, depth = 0, 1
    stack[0] = 1
    while depth:
        depth -= 1
        node = stack[depth]
        if not _meets(beam, crowd.boxes_m, node):
            continue
        if node < leaves:
            stack[depth], stack[depth + 1] = 2 * node, 2 * node + 1
            depth += 2
            continue
        node -= leaves
        for slot in range(slots):
            for axis in range(3):
                bodies[axis, count] = crowd.xyz_m[node, slot, axis]
            bodies[3, count] = crowd.seat[node, slot]
            count += crowd.occupied[node, slot]
    return count


@part
def gather_obstacles(
    crowd: Crowd, leaf: int, ap_m: Triple, reach_m: float, device_height_m: float, obstacles: Ints
) -> int:
    margin_m = (reach_m, reach_m, 0.0)
    beam = _beam(crowd.boxes_m, len(crowd.seat) + leaf, ap_m, margin_m, margin_m, device_height_m)
    count = 0
    for obstacle in range(len(crowd.obstacle_boxes_m)):
        obstacles[count] = obstacle
        count += _meets(beam, crowd.obstacle_boxes_m, obstacle)
    return count


Slab = tuple[float, float, float, float]


@part
def _beam(
    boxes_m: Floats, node: int, ap_m: Triple, below_m: Triple, above_m: Triple, lift_m: float
) -> tuple[Slab, Slab, Slab]:
    """The box of a leaf's devices, which shrinks onto the AP as t goes from 0 to 1."""
    return (
        _slab(boxes_m[node, 0, 0], boxes_m[node, 1, 0], ap_m[0], below_m[0], above_m[0]),
        _slab(boxes_m[node, 0, 1], boxes_m[node, 1, 1], ap_m[1], below_m[1], above_m[1]),
        _slab(
            boxes_m[node, 0, 2] + lift_m, boxes_m[node, 1, 2] + lift_m, ap_m[2],
            below_m[2], above_m[2],
        ),
    )  # fmt: skip


@part
def _slab(low_m: float, high_m: float, ap_m: float, below_m: float, above_m: float) -> Slab:
    """Where each face starts, and the inverse of its speed."""
    return (
        low_m - above_m, 1 / ((ap_m - low_m) or 1e-12),
        high_m + below_m, 1 / ((ap_m - high_m) or 1e-12),
    )  # fmt: skip


@part
def _meets(beam: tuple[Slab, Slab, Slab], boxes_m: Floats, box: int) -> bool:
    first, last = 0.0, 1.0
    for axis in range(3):
        low_m, per_low, high_m, per_high = beam[axis]
        leaves = (boxes_m[box, 1, axis] - low_m) * per_low
        enters = (boxes_m[box, 0, axis] - high_m) * per_high
        last = min(last, leaves if per_low > 0 else 1.0, enters if per_high < 0 else 1.0)
        first = max(first, leaves if per_low < 0 else 0.0, enters if per_high > 0 else 0.0)
    return first <= last
