"""The fair objectives' powers, against cvxpy and closed forms."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import minimize

from tests.allocation.plain import Model, plan_of
from tests.allocation.support import audited, random_channel
from venueplanner.allocation.objectives import BY_NAME, MAX_MIN, PROPORTIONAL
from venueplanner.allocation.power import proportional
from venueplanner.allocation.power.powers import share_power
from venueplanner.allocation.power.problem import PowerProblem
from venueplanner.core.progress import silent
from venueplanner.core.settings import Settings
from venueplanner.radio.sinr import Links

SMALL = Settings(rf_chains=3, antennas=30, cooling=0.7)


def served_plan(seed, **changes):
    channel, settings = random_channel(seed, 12, 3), replace(SMALL, **changes)
    result = audited(channel, settings)
    assert result.feasible and not result.notes
    return result, Model(channel, settings), plan_of(result.slots[0].schedule, settings.antennas)


def test_the_objectives_values():
    values = {
        name: objective.value(np.array([1.0, 2.0, 4.0])) for name, objective in BY_NAME.items()
    }
    assert values == pytest.approx({"sum": 7, "proportional": 2, "max-min": 1})
    assert PROPORTIONAL.value(np.array([0.0, 2.0])) == PROPORTIONAL.value(np.empty(0)) == 0


@pytest.mark.parametrize(("seed", "power_dbm"), [(0, 30), (1, 20), (2, 45), (3, 30)])
def test_max_min_powers_are_those_of_cvxpy(seed, power_dbm):
    result, model, plan = served_plan(seed, objective="max-min", total_power_dbm=power_dbm)
    assert result.min_rate == pytest.approx(model.best_lowest_rate(plan), abs=5e-4)


@pytest.mark.parametrize(("seed", "min_rate"), [(1, 0.25), (2, 0.25), (1, 2.5)])
def test_proportional_powers_reach_cvxpys_ceiling(seed, min_rate):
    result, model, plan = served_plan(seed, objective="proportional", min_rate=min_rate)
    assert result.sic_margin[result.partner >= 0].min() > 1e-3  # or the ceiling is out of reach
    assert result.geometric_mean_rate == pytest.approx(model.geometric_mean_ceiling(plan), rel=3e-4)


@pytest.mark.parametrize("seed", [0, 3], ids=["SIC binds", "SIC is slack"])
def test_dc_through_cvxpy_nears_the_same_powers_and_is_the_fallback(monkeypatch, seed):
    ours = served_plan(seed, objective="proportional")[0]
    theirs = served_plan(seed, objective="proportional", power_solver="cvxpy")[0]
    assert 0.997 < theirs.geometric_mean_rate / ours.geometric_mean_rate < 1 + 1e-6
    monkeypatch.setattr(proportional, "MAX_STEPS", 0)
    assert served_plan(seed, objective="proportional")[0].rate == pytest.approx(theirs.rate)


def test_without_interference_max_min_inverts_the_gains():
    problem = PowerProblem(Links(np.diag([60.0, 30.0, 10.0]), np.empty(0, int)), np.zeros(3))
    powers = share_power(problem, np.zeros(3), MAX_MIN, Settings(), silent)
    assert powers.share == pytest.approx(np.array([1, 2, 6]) / 9, abs=1e-5)


@pytest.mark.parametrize("method", ["paper", "refined", "tdma", "tdma-rounds"])
def test_each_objective_wins_by_its_own_measure(method):
    channel = random_channel(0, 14, 3)
    results = [
        audited(channel, replace(SMALL, method=method, objective=name, effort=0.05))
        for name in BY_NAME
    ]
    assert [result.objective for result in results] == list(BY_NAME)
    for place, objective in enumerate(BY_NAME.values()):
        assert np.argmax([objective.value(result.rate) for result in results]) == place


def test_tdma_is_fair_on_the_time_average():
    """A general solver, given both slots' powers at once, finds no more."""
    channel = random_channel(1, 5, 1, blocked=0)
    settings = replace(SMALL, method="tdma", objective="proportional", min_rate=0)
    result, model = audited(channel, settings), Model(channel, settings)
    assert {"single", "weak"} <= set(result.role)
    plans = [plan_of(slot.schedule, settings.antennas) for slot in result.slots]

    def cost(logits):
        rate = np.zeros(5)
        for plan, slot, own in zip(plans, result.slots, np.exp(logits).reshape(2, -1), strict=True):
            power_w = np.zeros(5)
            power_w[slot.schedule.users()] = own / own.sum()
            rate += slot.share * model.rates(plan, power_w)[0]
        return -np.log(rate).mean()

    best = np.exp(-minimize(cost, np.zeros(6)).fun)
    assert result.geometric_mean_rate == pytest.approx(best, rel=2e-4)
