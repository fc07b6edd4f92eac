"""Why an arc is blocked. A cause of 0 or more is the index of the seat whose body blocks."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:  # at run time it would tie the kernels' cache to its source
    from venueplanner.venue.model import Venue

CLEAR = -1
SELF = -2
FIRST_OBSTACLE = -3  # obstacle i is FIRST_OBSTACLE - i


def cause_kind(cause: int) -> str:
    return "seat" if cause >= 0 else {CLEAR: "clear", SELF: "self"}.get(cause, "obstacle")


def cause_name(venue: "Venue", cause: int) -> str:
    if cause >= 0:
        return f"Seat {venue.seats.id[cause]}"
    if cause <= FIRST_OBSTACLE:
        return venue.obstacles[FIRST_OBSTACLE - cause].name
    return "Own body" if cause == SELF else "Clear"
