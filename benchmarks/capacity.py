"""Designs and verdicts for a full house, beside line-of-sight placement and a regular grid.

Run with `python -m benchmarks.capacity`, or add `hall` or `arena` for one of them. The demand is
100 Mbit/s. A design's time includes its verdict and its curve. The baselines take the default aims
and automatic channels. Every layout is then judged to ±0.003 with a seed that no search saw.

A verdict is timed to ±0.01 from scratch, with its channels left to choose. The hall's is set beside
the tests' plain reading, which is timed for one snapshot and multiplied by their number.
"""

import sys
import time
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from benchmarks.capacity_venues import bare_arena, pillared_hall
from benchmarks.timing import median_s, peak_memory_mb
from tests.capacity import plain
from venueplanner import (
    AccessPoint,
    DesignGoal,
    PlacementGoal,
    Settings,
    Venue,
    design_aps,
    full_house,
    house_snapshot,
    place_aps,
)

Aps = tuple[AccessPoint, ...]
CASES = {"hall": (pillared_hall, 0.3, 5, 5.0), "arena": (bare_arena, 0.1, 160, 25.0)}


def regular_grid(venue: Venue, count: int, height_m: float) -> Aps:
    """Over the fullest cells of the coarsest near-square grid that has `count` cells with seats."""
    xy_m = venue.seats.xy_m
    low_m, size_m = xy_m.min(axis=0), np.ptp(xy_m, axis=0) + 1e-6
    for columns in range(1, count + 1):
        cell_m = size_m / (columns, max(round(columns * size_m[1] / size_m[0]), 1))
        cells, seats = np.unique((xy_m - low_m) // cell_m, axis=0, return_counts=True)
        if len(cells) >= count:
            break
    middles_m = low_m + (cells[np.argsort(-seats, kind="stable")[:count]] + 0.5) * cell_m
    return tuple(AccessPoint(f"AP{n}", *at_m, height_m) for n, at_m in enumerate(middles_m))


def compare(name: str) -> None:
    make_venue, active_share, count, height_m = CASES[name]
    venue, settings = make_venue(), Settings(active_share=active_share)
    goal = {"count": count, "height_m": height_m}
    methods: dict[str, Callable[[], Aps]] = {
        "design": lambda: design_aps(venue, settings, DesignGoal(**goal)).aps,
        "line of sight": lambda: place_aps(venue, settings, PlacementGoal(**goal)).aps,
        "regular grid": lambda: regular_grid(venue, count, height_m),
    }
    print(f"The {name}: {len(venue.seats):,} seats, {active_share:.0%} active, {count} APs")
    for method, find in methods.items():
        began_s, began_cpu_s = time.perf_counter(), time.process_time()
        laid_out = replace(venue, aps=find())
        cpu_s = time.process_time() - began_cpu_s
        taken_s, memory_mb = time.perf_counter() - began_s, peak_memory_mb()
        satisfied = full_house(laid_out, replace(settings, seed=1), half_width=0.003).satisfied
        untuned = replace(venue, aps=[replace(ap, channel=None) for ap in laid_out.aps])
        verdict_s = median_s(lambda untuned=untuned: full_house(untuned, settings), repeats=1)
        print(
            f"    {method}: {satisfied:.1%} satisfied, found in {taken_s:.1f} s ({cpu_s:.1f} s of "
            f"CPU); its verdict takes {verdict_s:.3f} s; peak memory so far {memory_mb:.0f} MB",
            flush=True,
        )
        if name == "hall" and method == "design":
            plain_s = plain_verdict_s(laid_out, settings)
            print(
                f"        a plain reading's verdict: {plain_s:.0f} s, {plain_s / verdict_s:,.0f}x"
            )


def plain_verdict_s(venue: Venue, settings: Settings) -> float:
    users = house_snapshot(venue, settings).users
    began_s = time.perf_counter()
    plain.snapshot(venue, settings, users.seat, users.orientation_rad)
    return (time.perf_counter() - began_s) * full_house(venue, settings).snapshots


def main() -> None:
    hall = pillared_hall()
    few = replace(hall, seats=hall.seats.take(np.arange(20)))
    placed = replace(few, aps=place_aps(few, Settings(), PlacementGoal(count=2)).aps)
    design_aps(placed, Settings(channels=1), DesignGoal(reaim=True))  # these two compile
    for name in sys.argv[1:] or CASES:
        compare(name)


if __name__ == "__main__":
    main()
