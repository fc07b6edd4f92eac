"""Sharing the tries of MWCS among threads. Most tries gain nothing, so the next can begin."""

from collections import deque
from collections.abc import Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor

from venueplanner.allocation.paper.swaps import Search, Swap, Trial, first_gain
from venueplanner.core.values import Ints
from venueplanner.radio.schedule import NOBODY


class Lookahead:
    """Tries batches of users in order, with the next ones already under way on other threads."""

    def __init__(self, trials: Sequence[Trial]) -> None:
        self._free, self._threads = deque(trials), len(trials)
        self._pool = ThreadPoolExecutor(self._threads, "swaps")

    def until_a_gain(
        self, search: Search, batches: list[Ints], to_beat: float
    ) -> Iterator[tuple[Ints, tuple[Swap, float]]]:
        """Each batch with its `first_gain`. When this ends, no thread is reading the search."""
        gains: list[int] = []  # batches that have one

        def attempt(number: int) -> tuple[Swap, float]:
            if gains and min(gains) < number:
                return Swap(NOBODY, NOBODY, NOBODY), to_beat  # nobody will ask for it
            trial = self._free.pop()
            user, ap, other, rate = first_gain(search, trial, batches[number], to_beat)
            self._free.append(trial)
            if rate > to_beat:
                gains.append(number)
            return Swap(user, ap, other), rate

        alone = self._threads == 1 or len(batches) < 2 * self._threads
        ahead: list[Future[tuple[Swap, float]]] = []
        for number, batch in enumerate(batches):
            while not alone and len(ahead) < min(number + 2 * self._threads, len(batches)):
                ahead.append(self._pool.submit(attempt, len(ahead)))
            found = attempt(number) if alone else ahead[number].result()
            yield batch, found
            if found[1] > to_beat:
                for future in ahead[number:]:
                    future.result()
                return

    def close(self) -> None:
        self._pool.shutdown(cancel_futures=True)
