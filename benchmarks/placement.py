"""Placement against plain greedy selection with swaps on a 1 m grid over the same ceiling.

Run with `python -m benchmarks.placement`. `--arena-grid` adds the arena's baseline, which takes
about ten minutes and over 2 GB.
"""

import sys
import time

import numpy as np
import shapely

from benchmarks.timing import peak_memory_mb
from tests.placement.grid_search import clear_bits, exact_mean, greedy_with_swaps
from venueplanner import PlacementGoal, Settings, Venue, place_aps, read_venue
from venueplanner.core.assets import SAMPLES
from venueplanner.planning.placement.sites import ceiling_over_seats


def on_the_grid(venue: Venue, count: int, height_m: float) -> float:
    ceiling = shapely.Polygon(ceiling_over_seats(venue, height_m).outline_m)
    x0, y0, x1, y1 = np.round(ceiling.bounds)
    plan_m = np.mgrid[x0 : x1 + 1, y0 : y1 + 1].reshape(2, -1).T
    plan_m = plan_m[shapely.intersects_xy(ceiling, *plan_m.T)]
    points_m = np.c_[plan_m, np.full(len(plan_m), height_m)]
    chosen = greedy_with_swaps(clear_bits(venue, Settings(), points_m), count)
    return exact_mean(venue, Settings(), points_m[chosen])


def main() -> None:
    place_aps(read_venue(SAMPLES["Classroom"]), Settings(), PlacementGoal(count=1))  # compiles
    for name, count, height_m in (
        ("Lecture hall", 3, 5),
        ("Lecture hall", 6, 5),
        ("Arena", 16, 25),
    ):
        venue, began_s = read_venue(SAMPLES[name]), time.perf_counter()
        placement = place_aps(venue, Settings(), PlacementGoal(count=count, height_m=height_m))
        ours_s = time.perf_counter() - began_s
        print(
            f"{name}, {count} APs at {height_m} m: {placement.mean_p_any:.4f} in {ours_s:.1f} s; "
            f"peak memory {peak_memory_mb():.0f} MB",
            flush=True,
        )
        if name != "Arena" or "--arena-grid" in sys.argv:
            began_s = time.perf_counter()
            plain = on_the_grid(venue, count, height_m)
            plain_s = time.perf_counter() - began_s
            print(
                f"    on the grid: {plain:.4f} in {plain_s:.1f} s; we take {ours_s / plain_s:.2f}x"
            )


if __name__ == "__main__":
    main()
