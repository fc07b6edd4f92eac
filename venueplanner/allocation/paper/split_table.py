"""The table that stage 2 searches: every pair's beam, at every split of its antennas."""

from typing import NamedTuple

import numpy as np

from venueplanner.allocation.kernel_parts import power_of
from venueplanner.allocation.paper.main_path_rates import hearing, sum_rate
from venueplanner.allocation.stages import SPLITTING
from venueplanner.core.compiled import in_place
from venueplanner.core.progress import Progress, Step
from venueplanner.core.settings import Settings
from venueplanner.core.values import Complexes, Floats, Ints
from venueplanner.radio.beams import array_gain, array_sum
from venueplanner.radio.channel import Channel
from venueplanner.radio.schedule import NOBODY, Schedule


class Splits(NamedTuple):
    """What every user hears of every pair's beam at every split, relative to the noise."""

    pair: Ints  # (pairs, 2)
    pair_signal: Floats  # (pairs, splits, 2)
    pair_interference: Floats  # (pairs, splits, users)
    signal: Floats  # (users,); the single users' entries never change
    single_interference: Floats  # (users,)
    interference: Floats  # (users,), room to work in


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
    pair_signal = np.empty((len(pairs), len(settings.splits), 2))
    pair_interference = np.empty((len(pairs), len(settings.splits), channel.users))
    for pair, (strong, weak) in enumerate(pairs):
        progress(Step(SPLITTING, 0))
        towards, power = cos_aod[serving[strong]], pair_interference[pair]
        every_split(towards[strong] - towards, towards[weak] - towards, antennas, power)
        # Others hear both signals, the weak user hears the strong one's, and the strong cancels.
        power *= 2 * heard[serving[strong]]
        pair_signal[pair] = power[:, [strong, weak]] / 2
        power[:, strong] = 0
        power[:, weak] /= 2
    work = np.empty(channel.users)
    return Splits(pairs, pair_signal, pair_interference, signal, singles.sum(axis=0), work)


def every_split(first_gap: Floats, second_gap: Floats, antennas: int, out: Floats) -> None:
    """Fill `out`, shaped (splits, directions), with the power gains of `radio.beams.split_beam`.

    The gaps are in cosine, from each direction to the two aims. The splits are those around
    antennas / 2, as many as `out` has rows.
    """
    fewest = (antennas + 1 - len(out)) // 2
    beams = _SplitBeams(
        first=array_sum(fewest, first_gap),
        turn=np.exp(1j * np.pi * fewest * first_gap),
        second=array_sum(antennas - fewest, second_gap),
        first_step=np.exp(1j * np.pi * first_gap),
        second_step=np.exp(-1j * np.pi * second_gap),
    )
    _move_the_split(beams, 1 / antennas, out)


class _SplitBeams(NamedTuple):
    """A beam is (first + turn·second) / √M in each direction, with the split at m elements."""

    first: Complexes  # Σ uⁿ for n < m
    turn: Complexes  # uᵐ
    second: Complexes  # Σ vⁿ for n < M − m
    first_step: Complexes  # u
    second_step: Complexes  # 1 / v


@in_place
def _move_the_split(beams: _SplitBeams, scale: float, out: Floats) -> None:
    """Each split moves one element across, which is much faster than the closed form."""
    first, turn, second, first_step, second_step = beams
    for split in range(len(out)):
        for k in range(len(first)):
            out[split, k] = scale * power_of(first[k] + turn[k] * second[k])
            first[k] += turn[k]
            turn[k] *= first_step[k]
            second[k] = (second[k] - 1) * second_step[k]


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
        heard = table.pair_interference[pair, split]
        for k in range(len(interference)):
            interference[k] += heard[k]
    return sum_rate(table.signal, interference)
