"""The antennas of the traced model: an AP's flat panel, and a device's cone.

The functions marked `part` or `fused` take single numbers, and kernels may call them.
"""

import math
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from venueplanner.core.compiled import part
from venueplanner.core.values import Floats
from venueplanner.core.vector_math import atan2, f32, fused

if TYPE_CHECKING:  # at run time it would tie every kernel's cache to the settings' source
    from venueplanner.core.settings import Settings


class Panel(NamedTuple):
    """Elements half a wavelength apart."""

    eirp_dbm: float
    columns: int
    rows: int
    beamwidth_rad: float  # of one element, between its −3 dB points
    most_roll_off_db: float


class Device(NamedTuple):
    gain: float  # a power ratio, inside the cone
    cone_cos: float
    loss_db: float  # on everything that it hears


def panel_of(settings: "Settings") -> Panel:
    return Panel(
        float(settings.eirp_limit_dbm),
        settings.panel_columns,
        settings.panel_rows,
        math.radians(settings.element_beamwidth_deg),
        float(settings.most_roll_off_db),
    )


def device_of(settings: "Settings") -> Device:
    antennas = settings.device_antennas
    return Device(float(antennas), 1 - 2 / antennas, float(settings.device_loss_db))


def boresight_dbm(settings: "Settings") -> float:
    """The signal on a path of gain 0 dB that leaves along the AP's aim."""
    device_db = 10 * math.log10(settings.device_antennas) - settings.device_loss_db
    return settings.eirp_limit_dbm + device_db


def panel_axes(facing_rad: Floats | float, tilt_rad: Floats | float) -> Floats:
    """Shaped (..., 3, 3), with the unit vectors `ahead`, `across` and `up` as rows.

    `across` is level and to the left, and up = ahead × across. The tilt is down from level.
    """
    facing_rad, tilt_rad = np.broadcast_arrays(facing_rad, tilt_rad)
    east, north = np.cos(facing_rad), np.sin(facing_rad)
    level, down = np.cos(tilt_rad), np.sin(tilt_rad)
    ahead = np.stack([east * level, north * level, -down], axis=-1)
    across = np.stack([-north, east, np.zeros_like(east)], axis=-1)
    up = np.stack([east * down, north * down, level], axis=-1)
    return np.stack([ahead, across, up], axis=-2)


@fused
def roll_off_db(panel: Panel, ahead: float, across: float, up: float) -> float:
    """What an element loses in a direction, given by its parts along the panel's axes.

    min(12·(φ/B)² + 12·(θ/B)², most), as in 3GPP TR 38.901. B is the beamwidth, φ is the angle from
    `ahead` towards `across`, and θ is the angle out of their plane.
    """
    ahead, across = f32(ahead), f32(across)
    phi_rad = atan2(across, ahead)
    theta_rad = atan2(f32(up), np.sqrt(ahead * ahead + across * across))
    per_rad2 = f32(12 / (panel.beamwidth_rad * panel.beamwidth_rad))
    off_rad2 = phi_rad * phi_rad + theta_rad * theta_rad
    return min(per_rad2 * off_rad2, f32(panel.most_roll_off_db))


@part
def array_factor(panel: Panel, across_gap: float, up_gap: float) -> float:
    """The power in one direction, as a share of that in the direction of the beam.

    The gaps are between the two unit vectors' parts along `across` and along `up`.
    """
    return line_factor(panel.columns, across_gap) * line_factor(panel.rows, up_gap)


@part
def line_factor(elements: int, gap: float) -> float:
    """(sin(n·π·gap/2) / (n·sin(π·gap/2)))², for a line of n elements."""
    half_rad = math.pi / 2 * gap
    below = elements * math.sin(half_rad)
    return (math.sin(elements * half_rad) / below) ** 2 if abs(below) > 1e-6 else 1.0


@part
def device_gain(device: Device, cos_off_aim: float) -> float:
    """The power gain of a path that arrives at this cosine from the device's aim, before loss."""
    return device.gain if cos_off_aim >= device.cone_cos else 1.0
