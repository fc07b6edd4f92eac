"""Allocation in the lecture hall: against the plain dense reading, and under each objective.

Times are wall time for `allocate_channel`, with kernels already compiled.

Needs the `test` extra. Run with `python -m benchmarks.allocation`.
"""

import itertools
import time
from functools import partial

import numpy as np
from threadpoolctl import threadpool_limits

from benchmarks.timing import median_s
from tests.allocation.plain import Model
from venueplanner.allocation.objectives import MAX_MIN
from venueplanner.allocation.power.feasibility import Fault, settle
from venueplanner.allocation.power.problem import PowerProblem
from venueplanner.allocation.power.served_round import serve
from venueplanner.allocation.run import allocate, allocate_channel
from venueplanner.core.assets import SAMPLES
from venueplanner.core.progress import silent
from venueplanner.core.settings import OBJECTIVES, Settings
from venueplanner.files.layouts.importer import read_venue
from venueplanner.radio.channel import Channel
from venueplanner.radio.evaluator import Evaluator
from venueplanner.radio.schedule import Schedule

SEEDS = range(5)
HILL_CLIMB_TRIALS = 4_000


def against_the_plain_reading(channels: list[Channel]) -> None:
    """K=43, B=3, N=12, M=120, with all 6,012 annealing steps."""
    variants = {
        "paper": Settings(),
        "paper, through cvxpy": Settings(power_solver="cvxpy"),
        "refined": Settings(method="refined"),
    }
    times_s, rates = {}, {}
    for name, settings in variants.items():
        runs = [partial(allocate_channel, channel, settings) for channel in channels]
        repeats = 1 if settings.method == "refined" else 5
        times_s[name] = np.mean([median_s(run, repeats) for run in runs])
        rates[name] = np.mean([run().sum_rate for run in runs])

    start_s = time.perf_counter()
    with threadpool_limits(1):  # its matrices are too small to gain from threads
        plain = [Model(c, Settings()).three_stages(np.random.default_rng(0))[2] for c in channels]
    plain_s = (time.perf_counter() - start_s) / len(channels)
    print(f"Lecture hall, 43 users, mean of {len(channels)} snapshots")
    print(f"  {'plain reading':<22}{1e3 * plain_s:8.1f} ms         sum rate {np.mean(plain):.1f}")
    for name, time_s in times_s.items():
        faster = plain_s / time_s
        print(f"  {name:<22}{1e3 * time_s:8.1f} ms {faster:6.0f}x sum rate {rates[name]:.1f}")


def hill_climb(channel: Channel, rng: np.random.Generator) -> float:
    """The lowest rate after trying random changes to the paper's schedule, and keeping the gains.

    A change swaps what two places hold, or gives a pair a new split. Each is scored exactly.
    """
    settings = Settings(objective="max-min")
    evaluator, plain = Evaluator(channel, settings), allocate_channel(channel, settings)
    schedule, best = plain.slots[0].schedule, plain.min_rate
    aps = np.arange(channel.aps)[:, None, None]
    for _ in range(HILL_CLIMB_TRIALS):
        user, split = schedule.user.copy(), schedule.split.copy()
        if rng.random() < 0.75:
            places = rng.choice(user.size, 2, replace=False)
            user.flat[places] = user.flat[places[::-1]]
        else:
            split.flat[rng.choice(np.flatnonzero(user[:, :, 1] >= 0))] = rng.choice(settings.splits)
        strength = np.where(user < 0, -1, channel.strength[user, aps])
        user = np.take_along_axis(user, np.argsort(-strength, axis=2), axis=2)
        problem = PowerProblem(evaluator.links(Schedule(user, split)), np.full(channel.users, best))
        if not isinstance(settle(problem, lambda: None), Fault):
            schedule = Schedule(user, split)
            best = serve(evaluator, schedule, MAX_MIN, silent).rate.min()
    return best


def fairness(channels: list[Channel]) -> None:
    print(f"Objectives, mean of {len(channels)} snapshots: time, sum, geometric mean, lowest rate")
    for method, objective in itertools.product(("paper", "refined"), OBJECTIVES):
        settings, start_s = Settings(method=method, objective=objective), time.perf_counter()
        results = [allocate_channel(channel, settings) for channel in channels]
        time_s = (time.perf_counter() - start_s) / len(channels)
        rates = np.mean([(r.sum_rate, r.geometric_mean_rate, r.min_rate) for r in results], axis=0)
        print(f"  {method + ', ' + objective:<24}{time_s:7.3f} s", *(f"{r:8.2f}" for r in rates))
    start_s = time.perf_counter()
    lowest = np.mean([hill_climb(channel, np.random.default_rng(0)) for channel in channels])
    time_s = (time.perf_counter() - start_s) / len(channels)
    print(f"  {'hill climb, max-min':<24}{time_s:7.3f} s {lowest:26.2f}")


def main() -> None:
    hall = read_venue(SAMPLES["Lecture hall"])
    channels = [allocate(hall, Settings(seed=seed)).channel for seed in SEEDS]
    against_the_plain_reading(channels)
    fairness(channels)


if __name__ == "__main__":
    main()
