"""How the groups of one round share its time: all at once, or in turns."""

from collections.abc import Callable

import numpy as np

from venueplanner.radio.schedule import NOBODY, Schedule

# From the groups to what is on the air in each slot, with the slot's share of the round.
Frame = Callable[[Schedule], list[tuple[Schedule, float]]]


def all_at_once(groups: Schedule) -> list[tuple[Schedule, float]]:
    """NOMA."""
    return [(groups, 1.0)]


def equal_turns(groups: Schedule) -> list[tuple[Schedule, float]]:
    """A pair takes turns on its chain. Single users are on all the time."""
    strong, weak = groups.user[groups.user[:, :, 1] != NOBODY].T
    if not len(weak):
        return all_at_once(groups)
    return [(groups.without(weak), 0.5), (groups.without(strong), 0.5)]


def once_a_frame(groups: Schedule) -> list[tuple[Schedule, float]]:
    """The strong and single users, then the weak ones, for times in proportion to their numbers."""
    first, weak = (np.setdiff1d(groups.user[:, :, place], NOBODY) for place in (0, 1))
    if not len(weak):
        return all_at_once(groups)
    share = len(weak) / (len(first) + len(weak))
    return [(groups.without(weak), 1 - share), (groups.without(first), share)]
