"""The refined method: annealing over users, splits and chain powers together, precoder in view."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from venueplanner.allocation.objectives import MAX_MIN, Objective
from venueplanner.allocation.power.served_round import Round, serve
from venueplanner.allocation.result import Trace
from venueplanner.allocation.search.moves import UNCHANGED, Rules, follow, pick, resplit, swap
from venueplanner.allocation.search.precoded_gains import Paths, State, paths_of, state_of
from venueplanner.allocation.search.score import Goal, score, value_of
from venueplanner.allocation.stages import REFINING, report
from venueplanner.core.compiled import kernel, part
from venueplanner.core.progress import Progress
from venueplanner.core.values import Floats, Ints
from venueplanner.radio.evaluator import Evaluator
from venueplanner.radio.schedule import Schedule

TRIALS = 120_000  # at an effort of 1
TRIALS_PER_USER = 2_500  # a small snapshot spends the rest on fresh starts
MOST_STARTS = 8
SLICE = 12_000_000  # trials × users × chains × (chains + APs), which takes about 20 ms


class Recipe(NamedTuple):
    """How the search goes for an objective. Temperatures are in the unit of the score."""

    hot: float
    cold: float
    swaps: float  # the share of the trials
    splits: float  # the rest change a chain's power


# Max-min balances the powers at every trial, so it needs few trials of them.
RECIPES = {
    "sum": Recipe(0.6, 0.02, 0.55, 0.15),
    "proportional": Recipe(0.6, 0.02, 0.55, 0.15),
    "max-min": Recipe(5.0, 0.25, 0.75, 0.2),
}


class Spell(NamedTuple):
    """Some trials at one temperature."""

    recipe: Recipe
    temperature: float
    trials: int


class Walk(NamedTuple):
    """Where the search stands. The trial's state and weights equal these between moves."""

    state: State
    weight: Floats  # (APs, chains)
    trial: State
    trial_weight: Floats


class Best(NamedTuple):
    """The best schedule seen. Breaking fewer constraints comes before any gain in score."""

    user: Ints
    split: Ints
    power: Floats
    broken: Ints  # these two hold one number each, so that a kernel can change it
    score: Floats


def refine(
    evaluator: Evaluator,
    start: Schedule,
    plain: Round,
    objective: Objective,
    rng: np.random.Generator,
    progress: Progress,
) -> Round:
    """Improve on the schedule `start`, which gave `plain`. The result is never worse than that."""
    found, trace = search(evaluator, start, objective, rng, progress)
    rounds = [plain]
    for best in found:
        schedule = Schedule(best.user, best.split)
        starts = (None,) if objective.fairness else (best.power, None)  # only DC minds its start
        rounds += [serve(evaluator, schedule, objective, progress, start=at) for at in starts]
    chosen = max(rounds, key=lambda each: each.merit(objective))
    return replace(
        chosen, traces=(*plain.traces[:2], trace, *chosen.traces[-1:]), stage_sum_rates=()
    )


def search(
    evaluator: Evaluator,
    start: Schedule,
    objective: Objective,
    rng: np.random.Generator,
    progress: Progress,
) -> tuple[list[Best], Trace]:
    """The best of each start."""
    channel, settings, recipe = evaluator.channel, evaluator.settings, RECIPES[objective.name]
    (aps, chains), users = start.split.shape, channel.users
    paths = paths_of(channel, settings)
    array_gain = settings.antennas * settings.device_antennas
    snr = array_gain * settings.total_power_w / settings.noise_w / min(aps * chains, users)
    # With no minimum rate, a link with no path must still count as broken.
    goal = Goal(objective.fairness, max(1.001 * (2**settings.min_rate - 1), 1e-20))
    rules = Rules(
        goal, settings.fewest_antennas, np.ascontiguousarray(snr * channel.strength.T), 1.0
    )
    starts = min(max(TRIALS // (TRIALS_PER_USER * users), 1), MOST_STARTS)
    trials = math.ceil(settings.effort * TRIALS / starts)
    batch = max(1, min(trials // 20, SLICE // ((users + 50) * (chains + 4) * (chains + aps))))
    found: list[Best] = []
    values: list[float] = []
    for attempt in range(starts):
        even = np.ones((aps, chains))
        walk = Walk(state_of(paths, start), even, state_of(paths, start), even.copy())
        uniform, broken = np.full(users, 1 / users), np.array([users])
        found.append(
            Best(start.user.copy(), start.split.copy(), uniform, broken, np.array([-np.inf]))
        )
        for done in range(0, trials, batch):
            temperature = recipe.hot * (recipe.cold / recipe.hot) ** (done / trials)
            _anneal(paths, rules, walk, found[-1], Spell(recipe, temperature, batch), rng)
            values.append(value_of(max(each.score[0] for each in found), goal, users))
            if objective is MAX_MIN:
                rules = rules._replace(level=2 ** values[-1] - 1)
            fraction = (attempt + done / trials) / starts
            trace = report(progress, REFINING, fraction, values, batch, objective)
    return found, trace


@kernel
def _anneal(
    paths: Paths, rules: Rules, walk: Walk, best: Best, spell: Spell, rng: np.random.Generator
) -> None:
    state, weight, trial, trial_weight = walk
    (aps, chains), recipe = weight.shape, spell.recipe
    power = np.empty(len(state.ap))
    current = score(state, rules.goal, trial_weight, power, -math.inf)[0]
    for _ in range(spell.trials):
        kind = rng.random()
        ap, chain = pick(rng, aps), pick(rng, chains)
        move = UNCHANGED, UNCHANGED
        if kind < recipe.swaps:
            move = swap(paths, rules, trial, rng)
        elif kind < recipe.swaps + recipe.splits:
            move = resplit(paths, rules, trial, rng)
        else:
            changed = weight[ap, chain] * math.exp(16 * (rng.random() - 0.5) ** 3)
            trial_weight[ap, chain] = min(max(changed, 1e-4), 1e4)

        bar = current + spell.temperature * math.log(rng.random())
        value, broken = score(trial, rules.goal, trial_weight, power, bar)
        if broken < best.broken[0] or (broken == best.broken[0] and value > best.score[0]):
            best.broken[0], best.score[0] = broken, value
            _keep(trial, power, best)
        if value >= bar:
            current = value
            follow(trial, state, move)
            _copy(trial_weight, weight)
        else:
            follow(state, trial, move)
            _copy(weight, trial_weight)


@part
def _copy(source: Floats, copy: Floats) -> None:
    for ap in range(source.shape[0]):
        for chain in range(source.shape[1]):
            copy[ap, chain] = source[ap, chain]


@part
def _keep(state: State, power: Floats, best: Best) -> None:
    for ap in range(best.split.shape[0]):
        for chain in range(best.split.shape[1]):
            best.split[ap, chain] = state.split[ap, chain]
            for place in range(2):
                best.user[ap, chain, place] = state.user[ap, chain, place]
    for k in range(len(power)):
        best.power[k] = power[k]
