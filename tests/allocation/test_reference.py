"""Agreement with the figures of an independent reading of the model, where they are at hand."""

import json

import numpy as np
import pytest

from tests.allocation.support import audit
from venueplanner.allocation.run import allocate_channel
from venueplanner.core.settings import Settings
from venueplanner.files.channel_file import read_channel


@pytest.fixture
def allocated(shared):
    def allocate_set(name, **changes):
        folder, results = shared / "snapshots", []
        entries = json.loads((folder / "expected.json").read_text())
        entries = [entry for entry in entries if entry["file"].startswith(name)]
        for entry in entries:
            channel = read_channel(folder / entry["file"])
            settings = Settings(rf_chains=entry["rf_chains"], antennas=entry["antennas"], **changes)
            results.append(allocate_channel(channel, settings))
            audit(channel, settings, results[-1])
        return entries, results

    return allocate_set


def mean_sum_rate(results):
    return np.mean([result.sum_rate for result in results])


@pytest.mark.parametrize("name", ["small", "large", "full"])
def test_the_three_stages(allocated, name):
    entries, results = allocated(name)
    expected = np.array([entry["paper_stages"] for entry in entries])
    found = np.array([result.stage_sum_rates for result in results])
    assert found[:, 0] == pytest.approx(expected[:, 0], abs=1e-3)
    assert found[:, 1].mean() == pytest.approx(expected[:, 1].mean(), rel=0.005)
    if name != "full":  # where stage 3 swings widely with the seed of stage 2
        assert found[:, 2].mean() == pytest.approx(expected[:, 2].mean(), rel=0.02)


@pytest.mark.parametrize(("method", "share"), [("refined", 0.995), ("exhaustive", 0.9999)])
def test_the_best_known_on_the_small_set(allocated, method, share):
    entries, results = allocated("small", method=method, effort=0.3)
    assert mean_sum_rate(results) >= share * np.mean([entry["best_known"] for entry in entries])


def test_refined_gains_8_percent_on_the_large_set(allocated):
    results = allocated("large", method="refined", effort=0.3)[1]
    assert mean_sum_rate(results) >= 1.08 * mean_sum_rate(allocated("large")[1])


def test_refined_serves_everyone_on_the_full_set(allocated):
    assert all(result.feasible for result in allocated("full", method="refined", effort=0.1)[1])


@pytest.mark.parametrize(("method", "gain"), [("tdma", 1.027), ("tdma-rounds", 1.14)])
def test_the_gain_over_tdma_on_the_large_set(allocated, method, gain):
    noma, tdma = (mean_sum_rate(allocated("large", method=name)[1]) for name in ("paper", method))
    assert noma / tdma == pytest.approx(gain, abs=0.005)
