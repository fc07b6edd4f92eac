"""Agreement with reference snapshots: our own small ones, and others' where they are at hand."""

import json
from functools import cache

import numpy as np
import pytest

from tests.allocation.make_snapshots import FOLDER
from tests.allocation.support import audited
from venueplanner.core.settings import Settings
from venueplanner.files.channel_file import read_channel


@pytest.fixture(params=["own", "shared"])
def folder(request):
    return FOLDER if request.param == "own" else request.getfixturevalue("shared") / "snapshots"


def entries_of(folder, name):
    entries = json.loads((folder / "expected.json").read_text())
    return [entry for entry in entries if entry["file"].startswith(name)]


@cache
def allocated(folder, name, **changes):
    return [
        audited(
            read_channel(folder / entry["file"]),
            Settings(rf_chains=entry["rf_chains"], antennas=entry["antennas"], **changes),
        )
        for entry in entries_of(folder, name)
    ]


def mean(results, figure="sum_rate"):
    return np.mean([getattr(result, figure) for result in results])


@pytest.mark.parametrize("name", ["small", "large", "full"])
def test_the_three_stages(folder, name):
    expected = np.array([entry["paper_stages"] for entry in entries_of(folder, name)])
    found = np.array([result.stage_sum_rates for result in allocated(folder, name)])
    assert found[:, 0] == pytest.approx(expected[:, 0], abs=1e-3)
    assert found[:, 1].mean() == pytest.approx(expected[:, 1].mean(), rel=0.005)
    if name != "full":  # where stage 3 swings widely with the seed of stage 2
        assert found[:, 2].mean() == pytest.approx(expected[:, 2].mean(), rel=0.02)


@pytest.mark.parametrize(("method", "share"), [("refined", 0.995), ("exhaustive", 0.9999)])
def test_the_best_known_on_the_small_set(folder, method, share):
    best = np.mean([entry["best_known"] for entry in entries_of(folder, "small")])
    assert share * best <= mean(allocated(folder, "small", method=method, effort=0.3)) < 1.01 * best


def test_refined_gains_8_percent_on_the_large_set(folder):
    refined = allocated(folder, "large", method="refined", effort=0.3)
    assert mean(refined) >= 1.08 * mean(allocated(folder, "large"))


def test_refined_serves_everyone_on_the_full_set(folder):
    assert all(each.feasible for each in allocated(folder, "full", method="refined", effort=0.1))


def test_proportional_has_clearly_the_highest_geometric_mean_on_the_large_set(folder):
    fair, *others = (
        mean(allocated(folder, "large", objective=name), "geometric_mean_rate")
        for name in ("proportional", "sum", "max-min")
    )
    assert fair > 1.1 * max(others)


def test_refined_raises_the_lowest_rate_on_the_large_set():
    refined = allocated(FOLDER, "large", method="refined", objective="max-min", effort=0.1)
    plain = allocated(FOLDER, "large", objective="max-min")
    assert mean(refined, "min_rate") > 1.25 * mean(plain, "min_rate")


@pytest.mark.parametrize(("method", "gain"), [("tdma", 1.027), ("tdma-rounds", 1.14)])
def test_the_gain_over_tdma_on_the_shared_large_set(shared, method, gain):
    folder = shared / "snapshots"
    noma, tdma = allocated(folder, "large"), allocated(folder, "large", method=method)
    assert mean(noma) / mean(tdma) == pytest.approx(gain, abs=0.005)
