"""The shape of a seated person, and where they hold their device."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from venueplanner.core.values import Floats, Ints

if TYPE_CHECKING:  # at run time they would tie every kernel's cache to their source
    from venueplanner.core.settings import Settings
    from venueplanner.venue.model import Venue


class Person(NamedTuple):
    """A cylinder on the seat's floor, with the device on a level circle about its axis."""

    radius_m: float
    height_m: float
    device_height_m: float
    reach_m: float  # the radius of the device's circle
    centre_to_centre: bool  # the paper's test for neighbours


def person_of(settings: "Settings") -> Person | None:
    """All that the arcs take from the settings; None when nothing blocks."""
    if settings.blockage == "none":
        return None
    return Person(
        float(settings.body_radius_m),
        float(settings.body_height_m),
        float(settings.device_height_m),
        float(settings.device_reach_m),
        settings.blockage == "paper",
    )


def device_offsets_m(settings: "Settings", orientation_rad: Floats | float) -> Floats:
    """From the floor at a seat's centre to the device, shaped (..., 3).

    (reach·cos ψ, reach·sin ψ, device height), for a person who faces ψ.
    """
    offsets_m = np.empty((*np.shape(orientation_rad), 3))
    offsets_m[..., 0] = settings.device_reach_m * np.cos(orientation_rad)
    offsets_m[..., 1] = settings.device_reach_m * np.sin(orientation_rad)
    offsets_m[..., 2] = settings.device_height_m
    return offsets_m


def device_positions_m(
    venue: "Venue", settings: "Settings", seats: Ints | int, orientation_rad: Floats | float
) -> Floats:
    """Shaped (..., 3)."""
    return venue.seats.xyz_m[seats] + device_offsets_m(settings, orientation_rad)
