"""What the tracing kernel takes, and what it fills in."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from venueplanner.blockage.box_tree import DEEPEST
from venueplanner.core.values import Floats, Ints
from venueplanner.propagation.paths import Singles
from venueplanner.propagation.tracing.bodies import (
    WIDTH,
    Bodies,
    Nearby,
)
from venueplanner.propagation.tracing.losses import Screen, Wave
from venueplanner.propagation.tracing.occlusion import (
    Faces,
    FaceSearch,
)
from venueplanner.propagation.tracing.rays import RAYS
from venueplanner.radio.panel import Panel

NO_PATH_DB = np.finfo(np.float32).min  # under any path, yet above the −∞ of a ray that is cut
NO_AP = -1

ROW = np.dtype([
    *((name, "i4") for name in ("user", "ap", "via")),
    *((name, "f4") for name in ("length_m", "last_leg_m", "gain_db", "body_loss_db")),
    *((name, "f4", 3) for name in ("departure", "arrival")),
], align=True)  # fmt: skip


class World(NamedTuple):
    faces: Faces
    bodies: Bodies
    has_bodies: bool
    screen: Screen
    wave: Wave
    leaf: Ints  # of each seat


class Sources(NamedTuple):
    ap: Ints  # pairs of an AP and a face that reflects it
    mirror: Ints
    aps_m: Floats  # (APs, 3)
    axes: Floats  # (APs, 3, 3)
    number: Ints  # (APs,): what the results call each AP
    panel: Panel


class Users(NamedTuple):
    """Each user holds a device at every place of every fan: those are its turns."""

    seat: Ints
    cos: Floats  # of the way that it faces
    sin: Floats
    fans: np.ndarray


class Strongest(NamedTuple):
    """Shaped (users, turns). A path counts only if its gain less roll-off reaches `aimed_db`."""

    aimed_db: Singles
    ap: NDArray[np.int16]


class Scratch(NamedTuple):
    rays: np.ndarray  # one record of RAYS
    nearby: Nearby
    search: FaceSearch
    faces: Ints


def no_paths(users: int, turns: int) -> Strongest:
    shape = (users, turns)
    return Strongest(np.full(shape, NO_PATH_DB, np.float32), np.full(shape, NO_AP, np.int16))


def scratch_for(world: World) -> Scratch:
    """Sized for the worst case, with everything near both legs. Untouched pages cost nothing."""
    bodies, faces = 2 * (len(world.leaf) + WIDTH), 2 * len(world.faces.all)
    x_m, y_m, bottom_m = np.zeros((3, bodies), np.float32)
    seat, (in_reach, order) = np.empty(bodies, np.int64), np.empty((2, bodies), np.int32)
    return Scratch(
        np.zeros(1, RAYS),
        Nearby(x_m, y_m, bottom_m, seat, in_reach, order, np.empty(DEEPEST * WIDTH, np.int64)),
        FaceSearch(np.empty(DEEPEST, np.int64), np.empty(faces, np.int64)),
        np.empty(faces, np.int64),
    )
