"""Stage 2: sharing each pair's antennas by simulated annealing, Algorithm 3."""

import math
from typing import NamedTuple

import numpy as np

from venueplanner.allocation.paper.main_paths import hearing, sum_rate
from venueplanner.allocation.result import Trace
from venueplanner.allocation.stages import SPLITTING, report
from venueplanner.core.compiled import in_place, kernel
from venueplanner.core.progress import Progress, Step
from venueplanner.core.settings import Settings
from venueplanner.core.values import Floats, Ints
from venueplanner.radio.beams import array_gain, every_split
from venueplanner.radio.channel import Channel
from venueplanner.radio.schedule import NOBODY, Schedule

SLICE = 20_000_000  # steps × pairs × users, which takes about 20 ms


class Splits(NamedTuple):
    """What every user hears of every pair's beam at every split, relative to the noise."""

    pair: Ints  # (pairs, 2)
    pair_signal: Floats  # (pairs, splits, 2)
    pair_interference: Floats  # (pairs, splits, users)
    signal: Floats  # (users,); the single users' entries never change
    single_interference: Floats  # (users,)
    interference: Floats  # (users,), room to work in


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
    current = np.full(pairs, settings.antennas // 2 - settings.fewest_antennas)
    best = current.copy()
    levels = temperatures(settings) if pairs else np.empty(0)
    sum_rates = np.full(len(levels) + 1, split_sum_rate(table, current))
    trace = report(progress, SPLITTING, 0, sum_rates[:1])
    batch = max(1, SLICE // (steps * (pairs + 20) * (channel.users + 20)))
    for first in range(0, len(levels), batch):
        last = min(first + batch, len(levels))
        _anneal(table, levels[first:last], steps, rng, current, best, sum_rates[first : last + 1])
        trace = report(progress, SPLITTING, last / len(levels), sum_rates[: last + 1], steps)
    split = schedule.split.copy()
    split[schedule.user[:, :, 1] != NOBODY] = best + settings.fewest_antennas
    return Schedule(schedule.user, split), trace


def temperatures(settings: Settings) -> Floats:
    levels = math.log(settings.stop_temperature / settings.start_temperature, settings.cooling)
    return settings.start_temperature * settings.cooling ** np.arange(math.floor(levels + 1e-9) + 1)


def tabulate(
    channel: Channel, schedule: Schedule, settings: Settings, progress: Progress
) -> Splits:
    antennas = settings.antennas
    serving = np.empty(channel.users, np.int64)
    serving[schedule.users()] = schedule.places()[0]
    heard = hearing(channel, settings, serving).T
    cos_aod = channel.main.cos_aod[:, :, 0].T

    paired = schedule.user[:, :, 1] != NOBODY
    alone = (schedule.user[:, :, 0] != NOBODY) & ~paired
    single = schedule.user[alone][:, 0]
    ap = serving[single]
    singles = heard[ap] * array_gain(antennas, cos_aod[ap, single, None] - cos_aod[ap])
    signal = np.zeros(channel.users)
    signal[single] = singles[np.arange(len(single)), single]
    singles[np.arange(len(single)), single] = 0

    pairs = schedule.user[paired]
    splits = np.array(settings.splits)
    pair_signal = np.empty((len(pairs), len(splits), 2))
    pair_interference = np.empty((len(pairs), len(splits), channel.users))
    for pair, (strong, weak) in enumerate(pairs):
        progress(Step(SPLITTING, 0))
        towards = cos_aod[serving[strong]]
        beams = every_split(towards, towards[strong], towards[weak], antennas)[splits - 1]
        power = heard[serving[strong]] * np.abs(beams) ** 2
        pair_signal[pair] = power[:, [strong, weak]]
        # Others hear both signals, the weak user hears the strong one's, and the strong cancels.
        power[:, strong] = 0
        power[:, weak] /= 2
        pair_interference[pair] = 2 * power
    work = np.empty(channel.users)
    return Splits(pairs, pair_signal, pair_interference, signal, singles.sum(axis=0), work)


@in_place
def split_sum_rate(table: Splits, choice: Ints) -> float:
    """`choice` is each pair's split, counted from the fewest antennas."""
    interference = table.interference
    for k in range(len(interference)):
        interference[k] = table.single_interference[k]
    for pair in range(len(choice)):
        split = choice[pair]
        for place in range(2):
            table.signal[table.pair[pair, place]] = table.pair_signal[pair, split, place]
        for k in range(len(interference)):
            interference[k] += table.pair_interference[pair, split, k]
    return sum_rate(table.signal, interference)


@kernel
def _anneal(
    table: Splits,
    levels: Floats,
    steps: int,
    rng: np.random.Generator,
    current: Ints,
    best: Ints,
    best_rates: Floats,
) -> None:
    """Carry on from `best_rates[0]`, and write the best sum rate after each level behind it."""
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
