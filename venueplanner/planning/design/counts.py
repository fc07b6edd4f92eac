"""Which number of APs to try next, in the search for the fewest that meet a requirement."""

import math
from collections.abc import Mapping
from typing import NamedTuple

_GROWTH_THAT_HALVES = 0.12  # a first guess: this share more APs halves the unsatisfied users
_BOLDEST_STEP = 1.5
_RESOLUTION = 0.02  # closer counts differ by less than the search's own luck
_AS_GOOD = 0.005


class Outcome(NamedTuple):
    satisfied: float
    meets: bool  # with room for its interval


def next_count(tried: Mapping[int, Outcome], required: float, least: int, most: int) -> int | None:
    """From `least` to `most`; or None once the fewest is known, or more APs have ceased to help."""
    enough = min((count for count in tried if tried[count].meets), default=None)
    too_few = max((count for count in tried if count < (enough or math.inf)), default=None)

    def halvings(count: int) -> float:
        """How often the unsatisfied users must yet be halved; negative with some to spare."""
        return math.log2((1.002 - tried[count].satisfied) / (1.002 - required))

    if enough is None:
        assert too_few is not None
        if too_few >= most or _has_stalled(tried, too_few):
            return None
        growth = min(1 + _GROWTH_THAT_HALVES * max(halvings(too_few), 0.3), _BOLDEST_STEP)
        growth = max(growth, min(1 + 0.1 * (len(tried) - 1), _BOLDEST_STEP))  # bolder each time
        return min(math.ceil(too_few * growth), most)
    if enough - (too_few or least - 1) <= max(1, _RESOLUTION * enough):
        return None
    if too_few is None:
        shrinkage = min(1 - _GROWTH_THAT_HALVES * min(halvings(enough), -0.3), _BOLDEST_STEP)
        return max(math.floor(enough / shrinkage), least)
    short, spare = max(halvings(too_few), 0.0), max(-halvings(enough), 0.0)
    between = min(max(short / (short + spare + 1e-9), 0.25), 0.75)
    return min(max(math.ceil(too_few + between * (enough - too_few)), too_few + 1), enough - 1)


def chosen_count(tried: Mapping[int, Outcome]) -> int:
    """The fewest that meet the requirement. Failing that, the fewest that do as well as any."""
    best = max(outcome.satisfied for outcome in tried.values())
    meeting = [count for count in tried if tried[count].meets]
    return min(meeting or (count for count in tried if tried[count].satisfied >= best - _AS_GOOD))


def _has_stalled(tried: Mapping[int, Outcome], count: int) -> bool:
    """Whether 40% more APs, and at least two, have changed little."""
    fewer = [tried[each].satisfied for each in tried if each <= min(count / 1.4, count - 2)]
    if not fewer:
        return False
    before = max(fewer)
    return tried[count].satisfied - before <= 0.15 * min(before, 1 - before)
