"""Whole allocations by every method, audited by the plain reading."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import settings as hypothesis_settings
from hypothesis import strategies as st

from tests.allocation.plain import Model
from tests.allocation.support import QUICK, audited, random_channel
from venueplanner.allocation.objectives import SUM
from venueplanner.allocation.paper.mwcs import assign
from venueplanner.allocation.power.feasibility import MIN_RATE, OUT_OF_REACH, SIC
from venueplanner.allocation.power.served_round import serve
from venueplanner.allocation.rounds.assembly import NO_PATH
from venueplanner.allocation.run import allocate_channel
from venueplanner.core.progress import silent
from venueplanner.core.settings import METHODS, OBJECTIVES, Settings
from venueplanner.radio.channel import Channel
from venueplanner.radio.evaluator import Evaluator


def scaled(channel, users, factor):
    gain = channel.gain.copy()
    gain[users] *= factor
    return replace(channel, gain=gain)


@hypothesis_settings(max_examples=100)
@given(
    seed=st.integers(0, 999),
    shape=st.tuples(st.integers(1, 16), st.integers(1, 3), st.integers(1, 3)),
    method=st.sampled_from(["paper", "refined", "tdma", "tdma-rounds"]),
    objective=st.sampled_from(OBJECTIVES),
    round_size=st.sampled_from(["full", "full", "auto", 5]),
    rf_chains=st.integers(1, 4),
    antennas=st.integers(8, 40),
    min_rate=st.sampled_from([0, 0.25, 2.0]),
    total_power_dbm=st.sampled_from([-10, 10, 30, 50]),
)
def test_every_allocation_passes_the_audit(seed, shape, **changes):
    assert not audited(random_channel(seed, *shape), replace(QUICK, **changes)).notes


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    "changes",
    [
        {"total_power_dbm": 70, "noise_dbm": -130, "antennas": 3},
        {"total_power_dbm": -30, "noise_dbm": -20, "min_rate": 0, "antennas": 3},
        {"min_rate": 30},
        {"antennas": 2, "rf_chains": 64, "device_antennas": 1},
        {"min_antennas": 6, "correlation_weight": 0},
        {"start_temperature": 1e-6, "stop_temperature": 1e6, "dc_tolerance": 1e-9},
    ],
)
def test_the_ends_of_the_ranges_give_sound_figures(method, objective, changes):
    settings = replace(QUICK, method=method, objective=objective, **changes)
    result = allocate_channel(random_channel(1, 4, 2), settings)
    assert np.isfinite([result.rate, result.sinr, result.power_w]).all()
    assert (result.rate[result.served] >= settings.min_rate).all()
    assert result.power_w.sum() <= settings.total_power_w


@pytest.mark.parametrize("method", METHODS)
def test_users_with_the_very_same_channel_are_served_as_far_as_they_can_be(method):
    channel = random_channel(0, 1, 2).take(np.zeros(4, int))
    result = audited(channel, replace(QUICK, method=method, antennas=3))
    assert result.served.sum() >= 2


@pytest.mark.parametrize("method", METHODS)
def test_users_out_of_reach_are_named_and_the_rest_are_served(method):
    channel = scaled(scaled(random_channel(3, 5, 2, blocked=0), 1, 0), 3, 1e-6)
    result = audited(channel, replace(QUICK, method=method))
    assert result.fault.tolist() == ["", NO_PATH, "", MIN_RATE, ""]
    assert result.problems == (
        f"Unserved because {MIN_RATE}: user 3.",
        f"Unserved because {NO_PATH}: user 1.",
    )


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("factor", [0, 1e-9])
@pytest.mark.parametrize("changes", [{}, {"round_size": "auto", "objective": "proportional"}])
def test_nobody_in_reach_is_a_result_too(method, factor, changes):
    channel = scaled(random_channel(0, 3, 2), slice(None), factor)
    result = audited(channel, replace(QUICK, method=method, **changes))
    assert (result.sum_rate, result.jain_index, result.feasible) == (0, 0, False)
    assert len(result.stage_sum_rates) == (3 if method == "paper" else 0)


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("min_rate", [0, 0.25])
def test_links_with_no_path_cost_nobody_a_place(method, objective, min_rate):
    """As in a room with walls: each user hears one AP only, some far better than others."""
    channel = random_channel(2, 5, 3, blocked=0)
    heard = np.array([[30, 0, 0], [0.2, 0, 0], [0, 1, 0], [0, 0.1, 0], [0, 0, 0]])
    channel = replace(channel, gain=channel.gain * heard[..., None])
    settings = replace(QUICK, method=method, objective=objective, min_rate=min_rate, antennas=6)
    result = audited(channel, settings)
    assert result.ap.tolist() == [0, 0, 1, 1, -1]
    assert result.fault[4] == NO_PATH


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("method", ["paper", "refined", "tdma"])
def test_users_who_overflow_their_only_ap_are_told_so_and_auto_serves_them(method, objective):
    channel = random_channel(0, 6, 2, blocked=0)
    channel = replace(channel, gain=channel.gain * np.array([1, 0])[:, None])
    settings = replace(QUICK, method=method, objective=objective, min_rate=0, antennas=40)
    assert list(allocate_channel(channel, settings).fault).count(OUT_OF_REACH) == 2
    assert audited(channel, replace(settings, round_size="auto")).feasible


def test_a_pair_that_cannot_cancel_loses_its_weak_user():
    # User 0 has the stronger main path, but its scattered path all but cancels it.
    gain = 1e-5 * np.array([[[1, -0.99]], [[0.9, 0]]], complex)
    channel = Channel(gain, np.zeros((2, 1, 2)), np.zeros((2, 1, 2)))
    result = audited(channel, replace(QUICK, rf_chains=1, total_power_dbm=40))
    assert result.fault.tolist() == ["", SIC]
    assert (result.role[0], result.antennas[0]) == ("single", 12)


def test_an_infeasible_snapshot_serves_nearly_as_many_as_its_groups_allow():
    settings, shortfalls = replace(QUICK, min_rate=4), []
    for seed in range(12):
        channel = random_channel(seed, 8, 2)
        groups = assign(channel, settings, np.random.default_rng(0), silent)[0]
        evaluator = Evaluator(channel, settings)
        left_out = len(serve(evaluator, groups, SUM, silent).faults)
        fewest = next(
            count
            for count in range(9)
            for users in itertools.combinations(range(8), count)
            if not serve(evaluator, groups.without(list(users)), SUM, silent).faults
        )
        shortfalls.append((fewest, left_out - fewest))
    needed, extra = np.sum(shortfalls, axis=0)
    assert needed >= 12
    assert 0 <= extra <= needed / 5


@pytest.mark.parametrize("method", ["paper", "refined", "tdma"])
def test_an_audience_is_served_in_equal_rounds(method):
    result = audited(
        random_channel(0, 26, 2, blocked=0), replace(QUICK, method=method, antennas=60)
    )
    assert np.bincount(result.round).tolist() == [7, 7, 6, 6]
    assert sum(slot.share for slot in result.slots) == pytest.approx(1)
    if method == "paper":
        assert result.stage_sum_rates[2] == pytest.approx(result.sum_rate)


def test_tdma_slots_are_as_defined():
    channel, settings = random_channel(4, 11, 2, blocked=0), Settings(rf_chains=4, antennas=60)
    noma, turns, once = (
        audited(channel, replace(settings, method=name))
        for name in ("paper", "tdma", "tdma-rounds")
    )
    single, strong, weak = (
        set(np.flatnonzero(noma.role == r)) for r in ("single", "strong", "weak")
    )
    assert single and weak

    def slots(result):
        return [(set(slot.schedule.users()), slot.share) for slot in result.slots]

    assert slots(turns) == [(single | strong, 0.5), (single | weak, 0.5)]
    assert slots(once) == [(single | strong, 1 - len(weak) / 11), (weak, len(weak) / 11)]
    assert (turns.antennas == 60).all()


def test_the_three_stages_end_where_the_plain_reading_does():
    channel, settings = random_channel(5, 5, 1), Settings(rf_chains=4, antennas=24, cooling=0.6)
    expected = Model(channel, settings).three_stages(np.random.default_rng(0))
    assert audited(channel, settings).stage_sum_rates == pytest.approx(expected, rel=2e-4)
