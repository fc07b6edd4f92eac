"""Stage 2, Algorithm 3: sharing each pair's antennas by simulated annealing (SA).

A step gives some pairs new splits at random. It is kept if the sum rate R does not fall, and
otherwise with the chance exp(−(R − R_new) / (R·T)), at a temperature T that falls geometrically.
"""

import math
from typing import NamedTuple

import numpy as np

from venueplanner.allocation.paper.split_table import Splits, split_sum_rate, tabulate
from venueplanner.allocation.result import Trace
from venueplanner.allocation.stages import SPLITTING, report
from venueplanner.core.compiled import kernel
from venueplanner.core.progress import Progress
from venueplanner.core.settings import Settings
from venueplanner.core.values import Floats, Ints
from venueplanner.radio.channel import Channel
from venueplanner.radio.schedule import NOBODY, Schedule

SLICE = 20_000_000  # steps × pairs × users, which takes about 20 ms


class Walk(NamedTuple):
    """Each pair's split, counted from the fewest antennas."""

    current: Ints
    best: Ints


def split_antennas(
    channel: Channel,
    schedule: Schedule,
    settings: Settings,
    rng: np.random.Generator,
    progress: Progress,
) -> tuple[Schedule, Trace]:
    """The best splits seen. The trace has the best sum rate after each temperature."""
    table = tabulate(channel, schedule, settings, progress)
    pairs, steps = len(table.pair), settings.steps_per_temperature
    even = np.full(pairs, settings.antennas // 2 - settings.fewest_antennas)
    walk = Walk(even, even.copy())
    levels = temperatures(settings) if pairs else np.empty(0)
    sum_rates = np.full(len(levels) + 1, split_sum_rate(table, even))
    trace = report(progress, SPLITTING, 0, sum_rates[:1])
    batch = max(1, SLICE // (steps * (pairs + 20) * (channel.users + 20)))
    for first in range(0, len(levels), batch):
        last = min(first + batch, len(levels))
        _anneal(table, levels[first:last], steps, rng, walk, sum_rates[first : last + 1])
        trace = report(progress, SPLITTING, last / len(levels), sum_rates[: last + 1], steps)
    split = schedule.split.copy()
    split[schedule.user[:, :, 1] != NOBODY] = walk.best + settings.fewest_antennas
    return Schedule(schedule.user, split), trace


def temperatures(settings: Settings) -> Floats:
    levels = math.log(settings.stop_temperature / settings.start_temperature, settings.cooling)
    return settings.start_temperature * settings.cooling ** np.arange(math.floor(levels + 1e-9) + 1)


@kernel
def _anneal(
    table: Splits,
    levels: Floats,
    steps: int,
    rng: np.random.Generator,
    walk: Walk,
    best_rates: Floats,
) -> None:
    """Carry on from `best_rates[0]`, and write the best sum rate after each level behind it."""
    current, best = walk
    pairs, splits = len(current), table.pair_signal.shape[1]
    rate, best_rate = split_sum_rate(table, current), best_rates[0]
    trial = np.empty(pairs, np.int64)
    for level in range(len(levels)):
        for _ in range(steps):
            changes = 1 + int(rng.random() * (pairs - 1))
            for pair in range(pairs):  # selection sampling: every subset of that size is as likely
                trial[pair] = current[pair]
                if rng.random() * (pairs - pair) < changes:
                    trial[pair] = int(rng.random() * splits)
                    changes -= 1
            new_rate = split_sum_rate(table, trial)
            if new_rate >= rate or rng.random() < math.exp((new_rate / rate - 1) / levels[level]):
                rate = new_rate
                for pair in range(pairs):
                    current[pair] = trial[pair]
                    if rate >= best_rate:
                        best[pair] = trial[pair]
                best_rate = max(best_rate, rate)
        best_rates[level + 1] = best_rate
