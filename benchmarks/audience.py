"""Allocating a whole audience in the arena sample: 16 APs of 12 chains, the statistical channel.

Times are wall time for `allocate`, drawing the snapshot included, with kernels already compiled.
Each case is run once, beside a baseline on the same snapshot. Run with
`python -m benchmarks.audience`; `--everyone` adds all 20,416 users.
"""

import sys
import time

import numpy as np

from benchmarks.timing import median_s, peak_memory_mb
from venueplanner.allocation.result import Run
from venueplanner.allocation.run import allocate
from venueplanner.core.assets import SAMPLES
from venueplanner.core.settings import Settings
from venueplanner.files.layouts.importer import read_venue
from venueplanner.radio.evaluator import main_path_sum_rate
from venueplanner.venue.model import Venue


def timed(name: str, arena: Venue, settings: Settings) -> tuple[Run, float]:
    reports_s, cpu_s = [time.perf_counter()], time.process_time()
    run = allocate(arena, settings, lambda _: reports_s.append(time.perf_counter()))
    reports_s.append(time.perf_counter())
    result, wall_s = run.allocation, reports_s[-1] - reports_s[0]
    print(
        f"{name:<28}{wall_s:6.1f} s ({time.process_time() - cpu_s:.1f} s of CPU), "
        f"{result.rounds} round(s), sum rate {result.sum_rate:.0f}, "
        f"{result.served.sum():,} of {len(result.ap):,} served, "
        f"at most {1e3 * np.diff(reports_s).max():.0f} ms between progress reports",
        flush=True,
    )
    return run, wall_s


def one_full_round(arena: Venue) -> None:
    """The baseline scores each of MWCS's swaps afresh with the evaluator, at the time of one."""
    run, wall_s = timed("One full round of 384", arena, Settings(users=384))
    groups, tries = run.allocation.slots[0].schedule, run.allocation.traces[0].step[-1]
    served = run.channel.take(users := np.sort(groups.users()))
    groups = groups.renumbered(np.searchsorted(users, np.arange(384)))
    one_s = median_s(lambda: main_path_sum_rate(served, groups, run.settings), 3)
    swaps = tries * (384 - 2 * run.settings.rf_chains)
    print(
        f"  {swaps:,} swaps at the evaluator's {1e3 * one_s:.0f} ms: {swaps * one_s / wall_s:,.0f}x"
    )


def main() -> None:
    arena = read_venue(SAMPLES["Arena"])
    for round_size in ("full", "auto"):  # to compile, with pairs and without
        allocate(arena, Settings(users=60, rf_chains=1, round_size=round_size))
    one_full_round(arena)
    auto, auto_s = timed("2,000 users, auto", arena, Settings(users=2000, round_size="auto"))
    if "--everyone" in sys.argv:
        timed("Everyone, auto", arena, Settings(active_users="everyone", round_size="auto"))
        print(f"  peak memory {peak_memory_mb():,.0f} MB")
    size = auto.allocation.round_size
    for name, other in ((f"dealt blindly by {size}", size), ("full rounds", "full")):
        run, wall_s = timed(f"2,000, {name}", arena, Settings(users=2000, round_size=other))
        gain = auto.allocation.sum_rate / run.allocation.sum_rate
        print(f"  auto has {gain:.2f}x that sum rate, in {auto_s / wall_s:.2f}x that time")


if __name__ == "__main__":
    main()
