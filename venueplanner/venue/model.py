"""A venue: seats, APs, obstacles, the stage, and where APs may be mounted."""

import math
from dataclasses import KW_ONLY, dataclass, field
from numbers import Integral

import numpy as np

from venueplanner.core.errors import InputError
from venueplanner.core.values import Floats
from venueplanner.venue import limits
from venueplanner.venue.materials import MATERIALS
from venueplanner.venue.seats import Seats

Point = tuple[float, float]

OBSTACLE_KINDS = ("wall", "pillar", "balcony slab", "scoreboard", "ceiling", "floor")
MOUNT_KINDS = ("ceiling", "truss", "wall")


@dataclass(frozen=True)
class AccessPoint:
    """`z_m` is the antenna's height above the datum of the seats' floors."""

    name: str
    x_m: float
    y_m: float
    z_m: float
    facing_deg: float | None = None  # None faces the centre of the seats
    pinned: bool = False  # automatic placement leaves it where it is
    _: KW_ONLY
    tilt_deg: float | None = None  # down from level; None tilts it towards its seats
    channel: int | None = None  # from 1; None takes the one that interferes least

    def __post_init__(self) -> None:
        limits.check_coordinates(self.xyz_m, self.name)
        if not math.isfinite(self.facing_deg or 0):
            raise InputError(f"The facing of {self.name} is not a finite number.")
        if not abs(self.tilt_deg or 0) <= 90:
            raise InputError(f"The tilt of {self.name} is {self.tilt_deg}, not from -90 to 90°.")
        if self.channel is not None:
            if not (isinstance(self.channel, Integral) and 1 <= self.channel <= limits.MAX_CHANNEL):
                raise InputError(
                    f"The channel of {self.name} must be a whole number from 1 to "
                    f"{limits.MAX_CHANNEL}: got {self.channel}."
                )
            object.__setattr__(self, "channel", int(self.channel))
        for name in ("x_m", "y_m", "z_m", "facing_deg", "tilt_deg"):  # numpy's do not serialise
            if (value := getattr(self, name)) is not None:
                object.__setattr__(self, name, float(value))

    @property
    def xyz_m(self) -> tuple[float, float, float]:
        return (self.x_m, self.y_m, self.z_m)


@dataclass(frozen=True)
class Obstacle:
    """A polygon that blocks links between two heights, and whose faces reflect them."""

    name: str
    outline_m: tuple[Point, ...]
    bottom_m: float
    top_m: float
    kind: str = "wall"
    _: KW_ONLY
    material: str = "concrete"

    def __post_init__(self) -> None:
        _check_shape(self, OBSTACLE_KINDS, fewest_corners=3)
        if self.material not in MATERIALS:
            raise InputError(f"The material of {self.name} must be one of {', '.join(MATERIALS)}.")
        if self.top_m <= self.bottom_m:
            raise InputError(f"The top of {self.name} must be above its bottom.")


@dataclass(frozen=True)
class Mount:
    """Where APs may hang: inside a ceiling polygon, or along a truss or wall line.

    An AP may be at any height from `bottom_m` to `top_m`; equal values fix the height.
    """

    name: str
    outline_m: tuple[Point, ...]
    bottom_m: float
    top_m: float
    kind: str = "ceiling"

    def __post_init__(self) -> None:
        _check_shape(self, MOUNT_KINDS, fewest_corners=3 if self.kind == "ceiling" else 2)
        if self.top_m < self.bottom_m:
            raise InputError(f"The top of {self.name} must not be below its bottom.")


def _check_shape(shape: Obstacle | Mount, kinds: tuple[str, ...], fewest_corners: int) -> None:
    outline_m = tuple((float(x), float(y)) for x, y in shape.outline_m)
    object.__setattr__(shape, "outline_m", outline_m)
    if shape.kind not in kinds:
        raise InputError(f"The kind of {shape.name} must be one of {', '.join(kinds)}.")
    if len(set(outline_m)) < fewest_corners:
        raise InputError(f"{shape.name} needs at least {fewest_corners} different corners.")
    limits.check_count(len(outline_m), limits.MAX_CORNERS, f"corners in {shape.name}")
    limits.check_coordinates([*np.ravel(outline_m), shape.bottom_m, shape.top_m], shape.name)
    for name in ("bottom_m", "top_m"):
        object.__setattr__(shape, name, float(getattr(shape, name)))


@dataclass(frozen=True)
class Venue:
    """Lengths are metres, z is up, and angles run anticlockwise from +x."""

    seats: Seats = field(default_factory=lambda: Seats.at([]))
    aps: tuple[AccessPoint, ...] = ()
    obstacles: tuple[Obstacle, ...] = ()
    stage_m: tuple[float, float, float] = (0.0, 0.0, 0.0)
    mounts: tuple[Mount, ...] = ()
    name: str = ""

    def __post_init__(self) -> None:
        for name in ("aps", "obstacles", "mounts"):
            object.__setattr__(self, name, tuple(getattr(self, name)))
        object.__setattr__(self, "stage_m", tuple(map(float, self.stage_m)))
        limits.check_count(len(self.aps), limits.MAX_APS, "APs")
        links = len(self.seats) * len(self.aps)
        limits.check_count(links, limits.MAX_LINKS, "links (seats times APs)")
        limits.check_count(len(self.obstacles), limits.MAX_OBSTACLES, "obstacles")
        limits.check_coordinates(self.stage_m, "The stage")

    def ap_positions_m(self) -> Floats:
        """Shaped (APs, 3)."""
        return np.array([ap.xyz_m for ap in self.aps], dtype=float).reshape(-1, 3)

    def seat_facings_rad(self) -> Floats:
        """Each seat's own facing, or the direction of the stage."""
        east_m, north_m = (np.array(self.stage_m[:2]) - self.seats.xy_m).T
        own_deg = self.seats.facing_deg
        return np.where(np.isnan(own_deg), np.arctan2(north_m, east_m), np.radians(own_deg))

    def ap_facings_rad(self) -> Floats:
        """Each AP's own facing, or the direction of the centre of the seats."""
        x_m, y_m = self.seats.centre_m if len(self.seats) else self.stage_m[:2]
        return np.array([
            math.atan2(y_m - ap.y_m, x_m - ap.x_m)
            if ap.facing_deg is None
            else math.radians(ap.facing_deg)
            for ap in self.aps
        ])  # fmt: skip
