"""The rounds to be allocated, and allocating them."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from venueplanner.allocation import methods, objectives
from venueplanner.allocation.frames import all_at_once
from venueplanner.allocation.power.served_round import Round
from venueplanner.allocation.rounds import threads
from venueplanner.allocation.rounds.reseating import reseated
from venueplanner.allocation.snapshot import SEARCH, stream
from venueplanner.core.progress import Progress
from venueplanner.core.settings import Settings
from venueplanner.core.values import Ints
from venueplanner.radio.channel import Channel
from venueplanner.radio.evaluator import Evaluator


@dataclass(frozen=True)
class Plan:
    """`count` rounds share the time. A trial plan gives the users of the first few only."""

    count: int
    members: list[Ints]
    done: list[Round] = field(default_factory=list)  # the first ones, where a trial has served them


def serve_plan(
    channel: Channel,
    plan: Plan,
    settings: Settings,
    progress: Progress,
    preview: Callable[[list[Round]], object] | None = None,
) -> list[Round]:
    """Each round has a stream of chance of its own, so the order of the work changes nothing."""
    method, objective = methods.BY_NAME[settings.method], objectives.BY_NAME[settings.objective]
    rng, alone = stream(settings, SEARCH), len(plan.members) - len(plan.done) == 1

    def job(number: int, own: np.random.Generator, progress: Progress) -> Round:
        if number < len(plan.done):
            return plan.done[number]
        evaluator = Evaluator(channel.take(plan.members[number]), settings)
        task = methods.Task(evaluator, objective, own, threads.THREADS if alone else 1)
        done = method(task, progress)
        if done.faults and settings.round_size == "auto":
            frame = methods.TDMA_FRAMES.get(settings.method, all_at_once)
            return reseated(evaluator, done, objective, frame, progress)
        return done

    streams = [rng] if plan.count == 1 == len(plan.members) else rng.spawn(len(plan.members))
    jobs = [partial(job, number, own) for number, own in enumerate(streams)]
    return threads.run_rounds(jobs, progress, preview)
