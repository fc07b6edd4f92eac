"""A picture or line drawing that lies under the plan and takes no part in the model."""

from dataclasses import dataclass, field

import numpy as np

from venueplanner.core.errors import InputError
from venueplanner.core.values import ArrayValue, Floats
from venueplanner.venue.limits import MAX_COORDINATE_M, check_coordinates


@dataclass(frozen=True, eq=False)
class Backdrop(ArrayValue):
    """Both parts are scaled by `metres_per_unit`, then moved to `origin_m`.

    A unit of the image is a pixel, and its top left corner is at the origin.
    """

    image: bytes = b""  # PNG or JPEG
    lines: Floats = field(default_factory=lambda: np.empty((0, 4)))  # x0, y0, x1, y1; y up
    origin_m: tuple[float, float] = (0.0, 0.0)
    metres_per_unit: float = 1.0
    opacity: float = 0.6

    def __post_init__(self) -> None:
        super().__post_init__()
        check_coordinates(self.origin_m, "The backdrop")
        if not 0 < self.metres_per_unit <= MAX_COORDINATE_M:
            raise InputError("The backdrop's scale must be a positive number.")
        if not 0 <= self.opacity <= 1:
            raise InputError("The backdrop's opacity must be from 0 to 1.")
        if self.lines.shape[1:] != (4,) or not np.isfinite(self.lines).all():
            raise InputError("Each line of the backdrop must be four finite numbers.")
