"""What obstacles are made of, with the constants of ITU-R P.2040, Table 3."""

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
