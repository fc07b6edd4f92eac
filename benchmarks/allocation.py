"""Allocation against the plain dense reading, the refined method, and allocation at arena scale.

Needs the `test` extra. Run with `python -m benchmarks.allocation`.
"""

import time
from functools import partial

import numpy as np
from threadpoolctl import threadpool_limits

from benchmarks.timing import median_s
from tests.allocation.plain import Model
from venueplanner.allocation.run import allocate, allocate_channel
from venueplanner.core.assets import SAMPLES
from venueplanner.core.settings import Settings
from venueplanner.files.layouts.importer import read_venue
from venueplanner.venue.model import Venue

SEEDS = range(5)


def in_the_hall(hall: Venue) -> None:
    """K=43, B=3, N=12, M=120, with all 6,012 annealing steps."""
    variants = {
        "paper": Settings(),
        "paper, through cvxpy": Settings(power_solver="cvxpy"),
        "refined": Settings(method="refined"),
    }
    channels = [allocate(hall, Settings(seed=seed)).channel for seed in SEEDS]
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


def at_scale(venue: Venue, users: int) -> None:
    reports_s = [time.perf_counter()]
    run = allocate(venue, Settings(users=users), lambda _: reports_s.append(time.perf_counter()))
    reports_s.append(time.perf_counter())
    print(
        f"Arena, {len(venue.aps)} APs, {users:,} users in {run.allocation.rounds} round(s): "
        f"{reports_s[-1] - reports_s[0]:.1f} s, {run.allocation.served.sum():,} served, "
        f"at most {1e3 * np.diff(reports_s).max():.0f} ms between progress reports"
    )


def main() -> None:
    in_the_hall(read_venue(SAMPLES["Lecture hall"]))
    arena = read_venue(SAMPLES["Arena"])
    at_scale(arena, 384)
    at_scale(arena, 2000)


if __name__ == "__main__":
    main()
