"""What obstacles are made of, with the constants of ITU-R P.2040, Table 3."""

import math
from typing import NamedTuple


class Material(NamedTuple):
    """The conductivity at f GHz is `conductivity_s_per_m` · f^`conductivity_exponent`."""

    permittivity: float  # the real part ε′, relative to vacuum
    conductivity_s_per_m: float
    conductivity_exponent: float


# None blocks and does not reflect, as drapes do.
MATERIALS: dict[str, Material | None] = {
    "concrete": Material(5.24, 0.0462, 0.7822),
    "plasterboard": Material(2.73, 0.0085, 0.9395),
    "wood": Material(1.99, 0.0047, 1.0718),
    "glass": Material(6.31, 0.0036, 1.3394),
    "ceiling board": Material(1.48, 0.0011, 1.075),
    "metal": Material(1.0, 1e7, 0.0),
    "absorber": None,
}

_VACUUM_F_PER_M = 8.8541878128e-12


def permittivity(material: str, carrier_ghz: float) -> complex:
    """ε′ − jσ/(ωε₀), relative to vacuum. An absorber has that of air, which reflects nothing."""
    if (constants := MATERIALS[material]) is None:
        return 1 + 0j
    conductivity = constants.conductivity_s_per_m * carrier_ghz**constants.conductivity_exponent
    omega = math.tau * carrier_ghz * 1e9
    return complex(constants.permittivity, -conductivity / (omega * _VACUUM_F_PER_M))
