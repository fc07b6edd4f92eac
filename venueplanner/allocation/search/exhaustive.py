"""The exhaustive method: stage 3 on every schedule and split that could beat the best so far."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from venueplanner.allocation.frames import all_at_once
from venueplanner.allocation.limits import count_cases
from venueplanner.allocation.objectives import Objective
from venueplanner.allocation.power.admission import open_slots
from venueplanner.allocation.power.feasibility import Fault
from venueplanner.allocation.power.powers import share_power
from venueplanner.allocation.power.served_round import Round, serve
from venueplanner.allocation.search.ceilings import Cases, ceilings
from venueplanner.allocation.search.precoded_gains import (
    Paths,
    State,
    paths_of,
    precode,
    state_of,
    steer,
)
from venueplanner.allocation.search.schedules import schedules
from venueplanner.allocation.stages import BOUNDING, ENUMERATING, report
from venueplanner.core.compiled import kernel
from venueplanner.core.progress import Progress, Step, silent
from venueplanner.core.settings import Settings
from venueplanner.core.values import Floats
from venueplanner.radio.evaluator import Evaluator
from venueplanner.radio.schedule import NOBODY, Schedule

BATCH = 4_000  # cases, whose ceilings take up to about 50 ms


def search_all(
    evaluator: Evaluator, plain: Round, objective: Objective, progress: Progress
) -> Round:
    """The best allocation that serves everyone. `plain` stands where none is better."""
    channel, settings = evaluator.channel, evaluator.settings
    best, values = None, [0.0 if plain.faults else objective.value(plain.rate)]
    layouts = list(schedules(channel, settings))
    starts = np.cumsum([0, *(_count_splits(layout, settings) for layout in layouts)])
    bounds, total = list[Floats](), count_cases(channel.users, channel.aps, settings)[1]
    for cases in all_cases(paths_of(channel, settings), layouts, settings):
        progress(Step(BOUNDING, sum(map(len, bounds)) / total))
        bounds.append(ceilings(cases, objective, settings.min_rate, values[0]))

    bound = np.concatenate(bounds)
    rising = np.sort(bound)
    for done, case in enumerate(np.argsort(-bound, kind="stable")):
        hopeful = len(bound) - np.searchsorted(rising, values[-1], "right")
        if done >= hopeful:
            break
        layout = np.searchsorted(starts, case, "right") - 1
        schedule = with_splits(layouts[layout], case - starts[layout], settings)
        slots = open_slots(evaluator, schedule, all_at_once, lambda: None)
        if not isinstance(slots, Fault):
            powers = share_power(slots[0].problem, slots[0].feasible, objective, settings, silent)
            if powers.value > values[-1]:
                best = schedule
                values.append(powers.value)
        report(progress, ENUMERATING, done / hopeful, values, objective=objective)
    trace = report(progress, ENUMERATING, 1, values, objective=objective)
    chosen = plain if best is None else serve(evaluator, best, objective, progress)
    return replace(chosen, traces=(trace, *chosen.traces[-1:]), stage_sum_rates=())


def with_splits(layout: Schedule, number: int, settings: Settings) -> Schedule:
    """`number` has a digit for each pair, the first pair's being the lowest."""
    paired, base = layout.user[:, :, 1] != NOBODY, len(settings.splits)
    split = layout.split.copy()
    split[paired] = settings.splits[0] + number // base ** np.arange(paired.sum()) % base
    return Schedule(layout.user, split)


def all_cases(paths: Paths, layouts: list[Schedule], settings: Settings) -> Iterator[Cases]:
    """The links of every layout at every split, in batches and in the order of `with_splits`."""
    users, splits = paths.aim_rad.shape[1], (settings.splits[0], len(settings.splits))
    left = sum(_count_splits(layout, settings) for layout in layouts)
    filled = 0
    for layout in layouts:
        state, first, count = state_of(paths, layout), 0, _count_splits(layout, settings)
        while first < count:
            if not filled:
                size = min(BATCH, left)
                own, leads = np.empty((users, size)), np.empty((users, size), bool)
                cases = Cases(own, np.empty((users, users, size)), leads)
            taken = min(count - first, size - filled)
            _tabulate(paths, state, splits, (first, first + taken), cases, filled)
            first, filled, left = first + taken, (filled + taken) % size, left - taken
            if not filled:
                yield cases


def _count_splits(layout: Schedule, settings: Settings) -> int:
    return int(len(settings.splits) ** np.count_nonzero(layout.user[:, :, 1] != NOBODY))


@kernel
def _tabulate(
    paths: Paths,
    state: State,
    splits: tuple[int, int],
    numbers: tuple[int, int],
    out: Cases,
    at: int,
) -> None:
    """Write a range of one layout's cases from `at` on. `splits` is the fewest, and their count."""
    (aps, chains, users), (fewest, base) = state.gain.shape, splits
    for case in range(at, at + numbers[1] - numbers[0]):
        number = numbers[0] + case - at
        for ap in range(aps):
            for chain in range(chains):
                if state.user[ap, chain, 1] != NOBODY:
                    split, number = fewest + number % base, number // base
                    if state.split[ap, chain] != split:
                        state.split[ap, chain] = split
                        steer(paths, state, ap, chain)
                        precode(state, ap)
            for chain in range(chains):
                strong = state.user[ap, chain, 0]
                for sender in state.user[ap, chain]:
                    if sender != NOBODY:
                        for k in range(users):
                            out.interference[k, sender, case] = state.gain[ap, chain, k]
                        out.own[sender, case] = state.gain[ap, chain, sender]
                        out.leads[sender, case] = sender == strong
                        out.interference[sender, sender, case] = 0
                        out.interference[strong, sender, case] = 0
