"""The sizes beyond which a venue is refused."""

from collections.abc import Iterable

from venueplanner.core.errors import InputError

MAX_SEATS = 250_000
MAX_APS = 256
MAX_CHANNEL = 64
MAX_LINKS = 10_000_000  # seats times APs; their arcs take about 1 GB
MAX_OBSTACLES = 2_000
MAX_CORNERS = 1_000
MAX_COORDINATE_M = 1e7  # admits survey grids such as UTM


def check_count(count: float, limit: int, things: str) -> None:
    if count > limit:
        raise InputError(f"{count:,.0f} {things} is more than the limit of {limit:,}.")


def check_coordinates(values_m: Iterable[float], owner: str) -> None:
    for value_m in values_m:
        if not abs(value_m) <= MAX_COORDINATE_M:
            raise InputError(
                f"{owner} has the coordinate {value_m:g}, which is not a number within "
                f"±{MAX_COORDINATE_M:,.0f} m."
            )
