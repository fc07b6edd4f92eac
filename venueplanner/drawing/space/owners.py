"""What a pixel belongs to. An owner is also the index of its colour in the palette."""

from enum import IntEnum

from venueplanner.venue.limits import MAX_OBSTACLES

NOTHING, STAGE = 0, 1
FIRST_OBSTACLE = 2
FIRST_SEAT = FIRST_OBSTACLE + MAX_OBSTACLES


class Part(IntEnum):
    """Part p of seat s has the owner FIRST_SEAT + s · len(Part) + p."""

    COLOURED = 0  # the cushions or the body, which show the map
    HEAD = 1
    FRAME = 2
    DEVICE = 3
    FLOOR = 4
