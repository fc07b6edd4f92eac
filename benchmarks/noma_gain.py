"""NOMA against TDMA in the sample rooms, under each objective: the figures of docs/validation.md.

Every method sees the same snapshots, seeds 0 onwards. A gain is the ratio of two means of the
objective's own measure, with a 95% interval from the paired snapshots. It is over the snapshots in
which all three methods serve everyone, since one unserved user makes a fair measure zero.

Run with `python -m benchmarks.noma_gain`, which takes about five minutes.
"""

from dataclasses import replace

import numpy as np

from venueplanner.allocation.objectives import BY_NAME
from venueplanner.allocation.run import compare_methods
from venueplanner.core.assets import SAMPLE_PROJECTS
from venueplanner.files.project.file import read_project
from venueplanner.planning.studies.estimate import gain_percent, mean_of

BASELINES = ("tdma", "tdma-rounds")
# The sample, its channel, the users of its one round, the NOMA method, and the snapshots.
CASES = (
    ("Lecture hall", "statistical", 43, "paper", 200),
    ("Lecture hall", "traced", 43, "paper", 200),
    ("Lecture hall", "traced", 72, "paper", 100),
    ("Theatre", "traced", 115, "paper", 50),
    ("Lecture hall", "traced", 43, "refined", 20),
)


def measure(sample: str, propagation: str, users: int, method: str, snapshots: int) -> None:
    project, methods = read_project(SAMPLE_PROJECTS[sample]), (method, *BASELINES)
    settings = replace(project.settings, propagation=propagation, users=users, round_size="full")
    values, feasible = np.empty((2, len(BY_NAME), len(methods), snapshots))
    for seed in range(snapshots):
        seeded = replace(settings, seed=seed)
        runs = compare_methods(project.venue, seeded, methods, objectives=list(BY_NAME))
        results = [run.allocation for run in runs]
        values[..., seed].flat = [BY_NAME[each.objective].value(each.rate) for each in results]
        feasible[..., seed].flat = [each.feasible for each in results]
    print(f"{sample}, {propagation}, {users} users, {snapshots} snapshots")
    for name, value, served in zip(BY_NAME, values, feasible, strict=True):
        noma, *others = value[:, served.all(axis=0)]
        mean, gains = mean_of(noma), [gain_percent(noma, other) for other in others]
        print(
            f"  {name:<13}{method} {mean.mean:.2f} ± {mean.half_width:.2f};",
            *(
                f"on {b} {g.mean:+.1f} ± {g.half_width:.1f}%;"
                for b, g in zip(BASELINES, gains, strict=True)
            ),
            f"{len(noma)} used; infeasible {(snapshots - served.sum(axis=1)).astype(int).tolist()}",
            flush=True,
        )


if __name__ == "__main__":
    for case in CASES:
        measure(*case)
