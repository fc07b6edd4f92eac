"""The venues of the capacity benchmarks, which the tests use too."""

from dataclasses import replace

import numpy as np

from venueplanner import Mount, Obstacle, Seats, Venue, read_venue
from venueplanner.core.assets import SAMPLES
from venueplanner.venue.generators import rectangle


def pillared_hall() -> Venue:
    """14 rows of 20 seats, 0.6 m by 1 m apart and rising 0.12 m, with two pillars among them."""
    row, seat = np.divmod(np.arange(280), 20)
    seats = Seats.at(np.c_[0.6 * seat - 5.7, 4.0 + row, 0.12 * row])
    pillars = [
        Obstacle(name, rectangle((x_m - 0.3, 8.3), (x_m + 0.3, 8.7)), 0, 6, "pillar")
        for name, x_m in (("Left pillar", -3.0), ("Right pillar", 3.0))
    ]
    ceiling = Mount("Ceiling", rectangle((-7, 0), (7, 18)), 5, 5)
    return Venue(seats, obstacles=tuple(pillars), mounts=(ceiling,))


def bare_arena() -> Venue:
    return replace(read_venue(SAMPLES["Arena"]), aps=())
