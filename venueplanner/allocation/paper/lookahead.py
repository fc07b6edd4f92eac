"""Sharing the tries of MWCS among threads. Most tries gain nothing, so the next can begin."""

import itertools
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

from venueplanner.allocation.paper.swaps import Search, Swap, empty_trial, first_gain
from venueplanner.core.values import Ints

BATCH = 200_000  # tries × users², which takes about a millisecond
FEWEST_BATCHES = 8  # with fewer, waking a thread takes longer than the work


class Gain(NamedTuple):
    failed: int  # how many users were tried in vain before this one
    swap: Swap
    sum_rate: float


class Lookahead:
    """Close it after use."""

    def __init__(self, search: Search, threads: int) -> None:
        users = len(search.state.ap)
        self._search, self._batch = search, max(1, BATCH // (users + len(search.state.load)) ** 2)
        threads = threads if users >= FEWEST_BATCHES * self._batch else 1
        self._trials = [empty_trial(search) for _ in range(threads)]
        self._helpers = ThreadPoolExecutor(max(1, threads - 1), "swaps")

    def first_gain(self, order: Ints, to_beat: float, tried: Callable[[int], None]) -> Gain | None:
        """The best swap of the first user in `order` who has one that gains.

        `tried` is called on this thread, with how far down the order the tries have come.
        """
        firsts, gains = itertools.count(0, self._batch), list[Gain]()
        working_at = [0] * len(self._trials)

        def work(thread: int) -> None:
            trial = self._trials[thread]
            for first in firsts:
                if first >= (min(gains).failed if gains else len(order)) or trial.give_up[0]:
                    return
                working_at[thread], users = first, order[first : first + self._batch]
                user, ap, other, rate = first_gain(self._search, trial, users, to_beat)
                if rate > to_beat:
                    gains.append(
                        Gain(first + users.tolist().index(user), Swap(user, ap, other), rate)
                    )
                    for at, each in zip(working_at, self._trials, strict=True):
                        if at > first:
                            each.give_up[0] = True
                if not thread:
                    tried(first)

        for trial in self._trials:
            trial.give_up[0] = False
        helping = [self._helpers.submit(work, thread) for thread in range(1, len(self._trials))]
        work(0)
        for helper in helping:
            helper.result()
        return min(gains, default=None)

    def close(self) -> None:
        for trial in self._trials:
            trial.give_up[0] = True
        self._helpers.shutdown()
