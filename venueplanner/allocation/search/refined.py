"""The refined method: annealing over users, splits and chain powers together, precoder in view."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from venueplanner.allocation.power.slots import Round, serve
from venueplanner.allocation.result import Trace
from venueplanner.allocation.search.joint_moves import Rules, follow, pick, resplit, swap
from venueplanner.allocation.search.joint_score import score
from venueplanner.allocation.search.precoded import Paths, State, paths_of, state_of
from venueplanner.allocation.stages import REFINING, report
from venueplanner.core.compiled import kernel, part
from venueplanner.core.progress import Progress
from venueplanner.core.values import Floats, Ints
from venueplanner.radio.rates import Evaluator
from venueplanner.radio.schedule import NOBODY, Schedule

TRIALS = 120_000  # at an effort of 1
TRIALS_PER_USER = 2_500  # a small snapshot spends the rest on fresh starts
MOST_STARTS = 8
HOT, COLD = 0.6, 0.02  # bit/s/Hz
SWAP_SHARE, SPLIT_SHARE = 0.55, 0.15  # of the trials; the rest change a chain's power
SLICE = 12_000_000  # trials × users × chains × (chains + APs), which takes about 20 ms


class Best(NamedTuple):
    """The best schedule seen. Breaking fewer constraints comes before any gain in rate."""

    user: Ints
    split: Ints
    power: Floats
    merit: Floats  # broken constraints, then the score


def refine(
    evaluator: Evaluator,
    start: Schedule,
    plain: Round,
    rng: np.random.Generator,
    progress: Progress,
) -> Round:
    """Improve on the schedule `start`, which gave `plain`. The result is never worse than that."""
    found, trace = search(evaluator, start, rng, progress)
    rounds = [plain]
    for best in found:
        schedule = Schedule(best.user, best.split)
        rounds += [serve(evaluator, schedule, progress, start=at) for at in (best.power, None)]
    chosen = max(rounds, key=lambda each: each.merit)
    return replace(
        chosen, traces=(*plain.traces[:2], trace, *chosen.traces[-1:]), stage_sum_rates=()
    )


def search(
    evaluator: Evaluator, start: Schedule, rng: np.random.Generator, progress: Progress
) -> tuple[list[Best], Trace]:
    """The best of each start."""
    channel, settings = evaluator.channel, evaluator.settings
    aps, chains = start.split.shape
    paths = paths_of(channel, settings)
    array_gain = settings.antennas * settings.device_antennas
    snr = array_gain * settings.total_power_w / settings.noise_w / min(aps * chains, channel.users)
    rules = Rules(
        settings.fewest_antennas,
        1.001 * (2**settings.min_rate - 1),
        np.ascontiguousarray(snr * channel.strength.T),
    )
    starts = min(max(TRIALS // (TRIALS_PER_USER * channel.users), 1), MOST_STARTS)
    trials = math.ceil(settings.effort * TRIALS / starts)
    batch = max(
        1, min(trials // 20, SLICE // ((channel.users + 50) * (chains + 4) * (chains + aps)))
    )
    found: list[Best] = []
    scores: list[float] = []
    for attempt in range(starts):
        state, trial = state_of(paths, start), state_of(paths, start)
        weight = np.ones((aps, chains))
        uniform = np.full(channel.users, 1 / channel.users)
        best = Best(
            state.user.copy(), state.split.copy(), uniform, np.array([channel.users, -np.inf])
        )
        found.append(best)
        for done in range(0, trials, batch):
            temperature = HOT * (COLD / HOT) ** (done / trials)
            _anneal(paths, rules, state, trial, weight, best, temperature, batch, rng)
            scores.append(max(0, *(each.merit[1] for each in found)))
            trace = report(progress, REFINING, (attempt + done / trials) / starts, scores, batch)
    return found, trace


@kernel
def _anneal(
    paths: Paths,
    rules: Rules,
    state: State,
    trial: State,
    weight: Floats,
    best: Best,
    temperature: float,
    trials: int,
    rng: np.random.Generator,
) -> None:
    """`trial` equals `state` between moves."""
    aps, chains = weight.shape
    power, touched = np.empty(len(state.ap)), np.empty((2, 3), np.int64)
    current = score(state, weight, rules.min_sinr, power)[0]
    for _ in range(trials):
        kind = rng.random()
        ap, chain = pick(rng, aps), pick(rng, chains)
        old_weight = weight[ap, chain]
        if kind < SWAP_SHARE:
            swap(paths, rules, trial, rng, touched)
        elif kind < SWAP_SHARE + SPLIT_SHARE:
            resplit(paths, rules, trial, rng, touched)
        else:
            touched[0, 0] = touched[1, 0] = NOBODY
            changed = old_weight * math.exp(16 * (rng.random() - 0.5) ** 3)
            weight[ap, chain] = min(max(changed, 1e-4), 1e4)

        value, broken = score(trial, weight, rules.min_sinr, power)
        if broken < best.merit[0] or (broken == best.merit[0] and value > best.merit[1]):
            best.merit[0], best.merit[1] = broken, value
            _keep(trial, power, best)
        if value >= current + temperature * math.log(rng.random()):
            current = value
            follow(trial, state, touched)
        else:
            weight[ap, chain] = old_weight
            follow(state, trial, touched)


@part
def _keep(state: State, power: Floats, best: Best) -> None:
    for ap in range(best.split.shape[0]):
        for chain in range(best.split.shape[1]):
            best.split[ap, chain] = state.split[ap, chain]
            for place in range(2):
                best.user[ap, chain, place] = state.user[ap, chain, place]
    for k in range(len(power)):
        best.power[k] = power[k]
