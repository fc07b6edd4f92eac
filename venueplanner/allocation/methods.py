"""The methods. Each allocates one round: at most two users a chain, each with a path to some AP."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from venueplanner.allocation import frames
from venueplanner.allocation.objectives import Objective
from venueplanner.allocation.paper.annealing import split_antennas
from venueplanner.allocation.paper.mwcs import assign
from venueplanner.allocation.power.served_round import Round, serve
from venueplanner.allocation.result import Trace
from venueplanner.allocation.search.exhaustive import search_all
from venueplanner.allocation.search.refined import refine
from venueplanner.core.progress import Progress
from venueplanner.radio.evaluator import Evaluator, main_path_sum_rate
from venueplanner.radio.schedule import Schedule


@dataclass(frozen=True)
class Task:
    """What a method is given. The evaluator has the round's channel and the settings."""

    evaluator: Evaluator
    objective: Objective
    rng: np.random.Generator
    threads: int  # that it may use


Method = Callable[[Task, Progress], Round]


def paper(task: Task, progress: Progress) -> Round:
    return _three_stages(task, progress)[1]


def refined(task: Task, progress: Progress) -> Round:
    start, plain = _three_stages(task, progress)
    return refine(task.evaluator, start, plain, task.objective, task.rng.spawn(1)[0], progress)


def exhaustive(task: Task, progress: Progress) -> Round:
    return search_all(task.evaluator, paper(task, progress), task.objective, progress)


def tdma(frame: frames.Frame, task: Task, progress: Progress) -> Round:
    groups, assigning = _mwcs(task, progress)
    served = serve(task.evaluator, groups, task.objective, progress, frame)
    return replace(served, traces=(assigning, *served.traces))


def _three_stages(task: Task, progress: Progress) -> tuple[Schedule, Round]:
    """The schedule of everyone after MWCS and SA, and what DC makes of it."""
    channel, settings = task.evaluator.channel, task.evaluator.settings
    groups, assigning = _mwcs(task, progress)
    split, splitting = split_antennas(channel, groups, settings, task.rng, progress)
    served = serve(task.evaluator, split, task.objective, progress)
    first = main_path_sum_rate(channel, groups, settings)
    second = first if split == groups else main_path_sum_rate(channel, split, settings)
    return split, replace(
        served,
        traces=(assigning, splitting, *served.traces),
        stage_sum_rates=(first, second, float(served.rate.sum())),
    )


def _mwcs(task: Task, progress: Progress) -> tuple[Schedule, Trace]:
    return assign(task.evaluator.channel, task.evaluator.settings, task.rng, progress, task.threads)


TDMA_FRAMES = {"tdma": frames.equal_turns, "tdma-rounds": frames.once_a_frame}

BY_NAME: dict[str, Method] = {
    "paper": paper,
    "refined": refined,
    "exhaustive": exhaustive,
    **{name: partial(tdma, frame) for name, frame in TDMA_FRAMES.items()},
}
