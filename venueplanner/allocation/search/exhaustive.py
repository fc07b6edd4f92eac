"""The exhaustive method: stage 3 on every schedule and split that could beat the best so far."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from venueplanner.allocation.frames import all_at_once
from venueplanner.allocation.limits import count_cases
from venueplanner.allocation.power.admission import open_slots
from venueplanner.allocation.power.dc import share_power
from venueplanner.allocation.power.problem import Fault
from venueplanner.allocation.power.slots import Round, serve
from venueplanner.allocation.search.precoded import Paths, State, paths_of, precode, state_of, steer
from venueplanner.allocation.stages import BOUNDING, ENUMERATING, report
from venueplanner.core.compiled import kernel, part
from venueplanner.core.progress import Progress, Step, silent
from venueplanner.core.settings import Settings
from venueplanner.core.values import Floats, Ints
from venueplanner.radio.channel import Channel
from venueplanner.radio.rates import Evaluator
from venueplanner.radio.schedule import NOBODY, Schedule

SLICE = 5_000  # bounds, which take about 10 ms


def search_all(evaluator: Evaluator, plain: Round, progress: Progress) -> Round:
    """The best allocation that serves everyone. `plain` stands where none is better."""
    channel, settings = evaluator.channel, evaluator.settings
    layouts, bounds = _bound_all(channel, settings, progress)
    starts = np.cumsum([0, *map(len, bounds)])
    bound = np.concatenate(bounds)
    best, sum_rates = None, [0.0 if plain.faults else plain.merit[1]]
    order = np.argsort(-bound, kind="stable")
    rising = np.sort(bound)
    for done, case in enumerate(order):
        hopeful = len(bound) - np.searchsorted(rising, sum_rates[-1], "right")
        if done >= hopeful:
            break
        layout = np.searchsorted(starts, case, "right") - 1
        schedule = _with_splits(layouts[layout], case - starts[layout], settings)
        slots = open_slots(evaluator, schedule, all_at_once, lambda: None)
        if not isinstance(slots, Fault):
            sum_rate = share_power(slots[0].problem, slots[0].feasible, settings, silent).sum_rate
            if sum_rate > sum_rates[-1]:
                best = schedule
                sum_rates.append(sum_rate)
        report(progress, ENUMERATING, done / hopeful, sum_rates)
    trace = report(progress, ENUMERATING, 1, sum_rates)
    chosen = plain if best is None else serve(evaluator, best, progress)
    return replace(chosen, traces=(trace, *chosen.traces[-1:]), stage_sum_rates=())


def schedules(channel: Channel, settings: Settings) -> Iterator[Schedule]:
    """Every grouping, in decoding order and with even splits."""
    chains = min(settings.rf_chains, channel.users)
    split = np.full((channel.aps, chains), settings.antennas // 2)
    ap = np.arange(channel.aps)[:, None, None]
    for user in groupings(channel.users, channel.aps, chains):
        strength = np.where(user == NOBODY, -1, channel.strength[user, ap])
        yield Schedule(
            np.where(strength[..., :1] >= strength[..., 1:], user, user[..., ::-1]), split
        )


def groupings(users: int, aps: int, chains: int) -> Iterator[Ints]:
    """Every way to put all the users on chains, shaped as in a Schedule. Chains are all alike."""
    user, used = np.full((aps, chains, 2), NOBODY), [0] * aps

    def place(waiting: list[int]) -> Iterator[Ints]:
        if not waiting:
            yield user.copy()
        elif len(waiting) <= 2 * (aps * chains - sum(used)):
            first, *others = waiting
            for ap, other in itertools.product(range(aps), [NOBODY, *others]):
                if used[ap] < chains:
                    user[ap, used[ap]] = first, other
                    used[ap] += 1
                    yield from place([each for each in others if each != other])
                    used[ap] -= 1
                    user[ap, used[ap]] = NOBODY

    return place(list(range(users)))


def _bound_all(
    channel: Channel, settings: Settings, progress: Progress
) -> tuple[list[Schedule], list[Floats]]:
    paths, splits = paths_of(channel, settings), settings.splits
    total = count_cases(channel.users, channel.aps, settings)[1]
    layouts, bounds, done = [], [], 0
    for layout in schedules(channel, settings):
        pairs = np.argwhere(layout.user[:, :, 1] != NOBODY).copy()
        state = state_of(paths, layout)
        bound = np.empty(len(splits) ** len(pairs))
        for first in range(0, len(bound), SLICE):
            progress(Step(BOUNDING, (done + first) / total))
            out = bound[first : first + SLICE]
            _bounds(paths, state, pairs, splits[0], len(splits), settings.min_rate, first, out)
        done += len(bound)
        layouts.append(layout)
        bounds.append(bound)
    return layouts, bounds


def _with_splits(layout: Schedule, number: int, settings: Settings) -> Schedule:
    """`number` has a digit for each pair, the first pair's being the lowest."""
    paired, base = layout.user[:, :, 1] != NOBODY, len(settings.splits)
    split = layout.split.copy()
    split[paired] = settings.splits[0] + number // base ** np.arange(paired.sum()) % base
    return Schedule(layout.user, split)


@kernel
def _bounds(
    paths: Paths,
    state: State,
    pairs: Ints,
    fewest: int,
    base: int,
    min_rate: float,
    first: int,
    out: Floats,
) -> None:
    for case in range(len(out)):
        number = first + case
        for pair in range(len(pairs)):
            ap, chain = pairs[pair, 0], pairs[pair, 1]
            split, number = fewest + number % base, number // base
            if state.split[ap, chain] != split:
                state.split[ap, chain] = split
                steer(paths, state, ap, chain)
                precode(state, ap)
        out[case] = ceiling(state, min_rate)


@part
def ceiling(state: State, min_rate: float) -> float:
    """No allowed powers give a higher sum rate; −inf when no powers are allowed.

    SIC keeps a pair's rate below what its strong user would get from the chain's whole power.
    Without interference, a price λ on power then bounds the sum by weak duality.
    """
    aps, chains, _ = state.gain.shape
    min_sinr = 2**min_rate - 1
    needed, level, count = 0.0, 1.0, 0
    for ap in range(aps):
        for chain in range(chains):
            for place in range(2):
                if state.user[ap, chain, place] != NOBODY:
                    gain = state.gain[ap, chain, state.user[ap, chain, place]]
                    needed += min_sinr / gain
                    if place == 0:
                        level += min(1 / gain, 1.0)
                        count += 1
    if needed > 1.001:
        return -math.inf
    level /= count  # 1/λ, near the water level
    total = 1 / level
    for ap in range(aps):
        for chain in range(chains):
            if state.user[ap, chain, 0] != NOBODY:
                snr = level * state.gain[ap, chain, state.user[ap, chain, 0]]
                if not snr <= 1:
                    total += math.log(snr) - 1 + 1 / snr
    return math.inf if math.isnan(total) else 1.000001 * total / math.log(2)
