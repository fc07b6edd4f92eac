"""Write the reference snapshots, with the plain reading's figures for each.

Run with `python -m tests.allocation.make_snapshots`. It takes about a minute. The engine only
draws the channels and lists the schedules; no figure comes from it.
"""

import itertools
import json
from dataclasses import replace
from pathlib import Path

import numpy as np

from tests.allocation.plain import Model, plan_of
from venueplanner.allocation.search.schedules import schedules
from venueplanner.allocation.snapshot import draw_snapshot
from venueplanner.core.assets import SAMPLES
from venueplanner.core.settings import Settings
from venueplanner.files.channel_file import write_channel
from venueplanner.files.layouts.importer import read_venue

FOLDER = Path(__file__).with_name("snapshots")
# Users, APs, RF chains, antennas, and how many snapshots.
SETS = {"small": (3, 2, 1, 12, 4), "large": (16, 3, 4, 60, 3), "full": (12, 2, 3, 60, 2)}


def best_sum_rate(model, channel, settings):
    rates = []
    for layout in schedules(channel, settings):
        pairs = np.count_nonzero(layout.user[:, :, 1] >= 0)
        for splits in itertools.product(settings.splits, repeat=pairs):
            plan = model.with_splits(plan_of(layout, settings.antennas), splits)
            if (power_w := model.dc(plan)) is not None:
                rates.append(model.rates(plan, power_w)[0].sum())
    return max(rates)


def main():
    hall, entries = read_venue(SAMPLES["Lecture hall"]), []
    for name, (users, aps, chains, antennas, count) in SETS.items():
        for seed in range(count):
            settings = Settings(users=users, rf_chains=chains, antennas=antennas, seed=seed)
            channel = draw_snapshot(replace(hall, aps=hall.aps[:aps]), settings).channel
            model = Model(channel, settings)
            entry = {"file": f"{name}_{seed}.npz", "rf_chains": chains, "antennas": antennas}
            entry["paper_stages"] = model.three_stages(np.random.default_rng(seed))
            if name == "small":
                entry["best_known"] = best_sum_rate(model, channel, settings)
            write_channel(channel, FOLDER / entry["file"])
            entries.append(entry)
    (FOLDER / "expected.json").write_text(json.dumps(entries, indent=1) + "\n")


if __name__ == "__main__":
    main()
