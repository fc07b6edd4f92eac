"""NOMA against TDMA in the sample rooms, under each objective: the figures of docs/validation.md.

Every method sees the same snapshots, seeds 0 onwards. A gain is the ratio of two means of the
objective's own measure, with a 95% interval from the paired snapshots. One unserved user would
make a fair measure zero, so those are over the users whom all three methods serve.

Run with `python -m benchmarks.noma_gain`, which takes about three minutes.
"""

from dataclasses import replace

import numpy as np

from venueplanner.allocation.objectives import BY_NAME, SUM
from venueplanner.allocation.run import compare_methods
from venueplanner.core.assets import SAMPLE_PROJECTS
from venueplanner.files.project.file import read_project
from venueplanner.planning.studies.estimate import gain_percent, mean_of

BASELINES = ("tdma", "tdma-rounds")
# The sample, its channel, the users of its one round, the NOMA method, and the snapshots.
CASES = (
    ("Lecture hall", "statistical", 43, "paper", 100),
    ("Lecture hall", "traced", 43, "paper", 100),
    ("Lecture hall", "traced", 72, "paper", 50),
    ("Theatre", "traced", 115, "paper", 30),
    ("Lecture hall", "traced", 43, "refined", 20),
)


def measure(sample: str, propagation: str, users: int, method: str, snapshots: int) -> None:
    project, methods = read_project(SAMPLE_PROJECTS[sample]), (method, *BASELINES)
    settings = replace(project.settings, propagation=propagation, users=users, round_size="full")
    shape = (len(BY_NAME), len(methods), snapshots, users)
    rate, served = np.empty(shape), np.empty(shape, bool)
    for seed in range(snapshots):
        seeded = replace(settings, seed=seed)
        runs = compare_methods(project.venue, seeded, methods, objectives=list(BY_NAME))
        rate[:, :, seed].flat = [run.allocation.rate for run in runs]
        served[:, :, seed].flat = [run.allocation.served for run in runs]
    print(f"{sample}, {propagation}, {users} users, {snapshots} snapshots")
    for objective, rates, is_served in zip(BY_NAME.values(), rate, served, strict=True):
        counted = is_served.all(axis=0) | (objective is SUM)
        noma, *others = (
            [objective.value(each[kept]) for each, kept in zip(own, counted, strict=True)]
            for own in rates
        )
        mean, gains = mean_of(noma), [gain_percent(noma, other) for other in others]
        print(
            f"  {objective.name:<13}{method} {mean.mean:.2f} ± {mean.half_width:.2f}",
            "; on the baselines",
            *(f"{gain.mean:+.1f} ± {gain.half_width:.1f}%" for gain in gains),
            "; unserved by each",
            *(f"{share:.2%}" for share in 1 - is_served.mean(axis=(1, 2))),
            flush=True,
        )


if __name__ == "__main__":
    for case in CASES:
        measure(*case)
