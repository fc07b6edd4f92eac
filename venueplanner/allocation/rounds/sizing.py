"""How many rounds there are. `auto` tries a few sizes, each on a sample of its rounds."""

import math
from dataclasses import replace
from functools import cache

import numpy as np

from venueplanner.allocation import objectives
from venueplanner.allocation.limits import first_auto_size, round_sizes
from venueplanner.allocation.rounds import members
from venueplanner.allocation.rounds.plan import Plan, serve_plan
from venueplanner.allocation.stages import SIZING
from venueplanner.core.progress import Progress, Step
from venueplanner.core.settings import Settings
from venueplanner.core.values import Ints
from venueplanner.radio.channel import Channel

SAMPLE_USERS = 300  # a trial serves about this many, in two rounds at least
UNSERVED_WEIGHT = 10  # leaving out 1% of the users counts as losing 10% of the objective

# These take too long to try. They start from the paper's schedule, so that stands in for them.
_TRIED_AS = {"refined": "paper", "exhaustive": "paper"}


def plan_rounds(channel: Channel, settings: Settings, progress: Progress) -> Plan:
    """Everyone with a path to some AP is in one round."""
    sizes = round_sizes(channel.users, channel.aps, channel.paths, settings)
    order = members.in_reach(channel)
    counts = sorted({math.ceil(len(order) / size) for size in sizes})
    if settings.round_size != "auto" or len(order) <= 1:
        return Plan(counts[0], members.like_mixes(order, counts[0]))
    usual = len(order) / first_auto_size(len(order), channel.aps, settings)
    start = next((at for at, count in enumerate(counts) if count >= usual), len(counts) - 1)
    return _Trials(channel, settings, progress).best_plan(counts, start)


class _Trials:
    def __init__(self, channel: Channel, settings: Settings, progress: Progress) -> None:
        self._channel, self._settings, self._progress = channel, settings, progress
        self._tried_as = replace(settings, method=_TRIED_AS.get(settings.method, settings.method))
        self._plans: dict[int, Plan] = {}  # by count: the rounds of the first block

    def best_plan(self, counts: list[int], at: int) -> Plan:
        """From counts[at], go to more rounds for as long as that pays, or else to fewer."""
        merit, start = cache(self._merit), at
        for way in (1, -1):
            while 0 <= at + way < len(counts) and merit(counts[at]) < merit(counts[at + way]):
                at += way
            if at != start:
                break
        count, blocks = counts[at], members.blocks_of(self._channel, counts[at])
        first = self._plans.get(count) or Plan(count, self._rounds_of(blocks[0]))
        others = [users for block in blocks[1:] for users in self._rounds_of(block)]
        done = first.done if self._tried_as == self._settings else []
        return Plan(count, first.members + others, done)

    def _merit(self, count: int) -> float:
        """The objective's mean of the sample's time-average rates, less a fine for the unserved.

        The sample is the rounds with the weakest users, since those are the first to fail.
        """
        dealt = self._rounds_of(members.blocks_of(self._channel, count)[0])
        sample = Plan(count, dealt[: max(2, math.ceil(SAMPLE_USERS / len(dealt[0])))])
        done = serve_plan(self._channel, sample, self._tried_as, lambda step: self._pause())
        self._plans[count] = Plan(count, dealt, done)
        rates = np.concatenate([each.served_rates for each in done]) / count
        served = len(rates) / sum(map(len, sample.members))
        return objectives.BY_NAME[self._settings.objective].mean(rates) * served**UNSERVED_WEIGHT

    def _rounds_of(self, block: members.Block) -> list[Ints]:
        dealt = members.kept_apart(self._channel, block, self._settings, self._pause)
        return members.weakest_first(self._channel, dealt, lambda users: users)

    def _pause(self) -> None:
        self._progress(Step(SIZING, 1 - 0.7 ** len(self._plans)))
