"""The methods. Each allocates one round: at most 2BN users, each with a path to some AP."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from venueplanner.allocation import frames
from venueplanner.allocation.paper.annealing import split_antennas
from venueplanner.allocation.paper.mwcs import assign
from venueplanner.allocation.power.slots import Round, serve
from venueplanner.allocation.search.exhaustive import search_all
from venueplanner.allocation.search.refined import refine
from venueplanner.core.progress import Progress
from venueplanner.radio.rates import Evaluator, main_path_sum_rate
from venueplanner.radio.schedule import Schedule

Method = Callable[[Evaluator, np.random.Generator, Progress], Round]


def paper(evaluator: Evaluator, rng: np.random.Generator, progress: Progress) -> Round:
    return _three_stages(evaluator, rng, progress)[1]


def refined(evaluator: Evaluator, rng: np.random.Generator, progress: Progress) -> Round:
    return refine(evaluator, *_three_stages(evaluator, rng, progress), rng.spawn(1)[0], progress)


def exhaustive(evaluator: Evaluator, rng: np.random.Generator, progress: Progress) -> Round:
    return search_all(evaluator, paper(evaluator, rng, progress), progress)


def _three_stages(
    evaluator: Evaluator, rng: np.random.Generator, progress: Progress
) -> tuple[Schedule, Round]:
    """The schedule of everyone after stage 2, and what stage 3 makes of it."""
    channel, settings = evaluator.channel, evaluator.settings
    groups, assigning = assign(channel, settings, rng, progress)
    split, splitting = split_antennas(channel, groups, settings, rng, progress)
    served = serve(evaluator, split, progress)
    first, second = (main_path_sum_rate(channel, each, settings) for each in (groups, split))
    return split, replace(
        served,
        traces=(assigning, splitting, *served.traces),
        stage_sum_rates=(first, second, float(served.rate.sum())),
    )


def tdma(
    frame: frames.Frame, evaluator: Evaluator, rng: np.random.Generator, progress: Progress
) -> Round:
    groups, assigning = assign(evaluator.channel, evaluator.settings, rng, progress)
    served = serve(evaluator, groups, progress, frame)
    return replace(served, traces=(assigning, *served.traces))


BY_NAME: dict[str, Method] = {
    "paper": paper,
    "refined": refined,
    "exhaustive": exhaustive,
    "tdma": partial(tdma, frames.equal_turns),
    "tdma-rounds": partial(tdma, frames.once_a_frame),
}
