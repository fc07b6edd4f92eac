"""Each stage against the plain reading, or against an optimum found another way."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import linprog

from tests.allocation.plain import Model, plan_of
from tests.allocation.support import audit, random_channel
from venueplanner.allocation.paper.annealing import split_antennas, temperatures
from venueplanner.allocation.paper.mwcs import assign
from venueplanner.allocation.power import convex_step
from venueplanner.allocation.power.dc import UNSOLVED, share_power
from venueplanner.allocation.power.problem import Fault, PowerProblem
from venueplanner.allocation.run import allocate_channel
from venueplanner.core.progress import silent
from venueplanner.core.settings import Settings
from venueplanner.radio.evaluator import Evaluator, Links

SMALL = Settings(rf_chains=3, antennas=30)


def assigned(channel, settings, seed=0):
    return assign(channel, settings, np.random.default_rng(seed), silent)


def power_problem(seed, users=14, settings=SMALL):
    channel = random_channel(seed, users, 3)
    schedule = assigned(channel, settings)[0]
    links = Evaluator(channel, settings).links(schedule)
    return channel, schedule, PowerProblem(links, np.full(users, settings.min_rate))


@pytest.mark.parametrize(
    ("users", "aps", "chains", "antennas"),
    [(1, 1, 1, 2), (9, 1, 5, 24), (4, 3, 4, 24), (13, 3, 3, 31), (16, 2, 4, 60), (20, 5, 2, 16)],
)
@pytest.mark.parametrize("seed", range(3))
def test_mwcs_finds_the_plain_readings_groups(seed, users, aps, chains, antennas):
    channel, settings = (
        random_channel(seed, users, aps),
        Settings(rf_chains=chains, antennas=antennas),
    )
    model = Model(channel, settings)
    schedule, trace = assigned(channel, settings)
    assert plan_of(schedule, antennas) == model.mwcs()
    assert trace.sum_rate[-1] == pytest.approx(model.uniform_rates(model.mwcs()).sum())
    assert (np.diff(trace.sum_rate) >= 0).all()


def test_a_random_start_follows_the_seed():
    channel, settings = random_channel(0, 14, 3), replace(SMALL, mwcs_start="random")
    first, again, other = (assigned(channel, settings, seed)[1] for seed in (1, 1, 2))
    assert first == again
    assert first.sum_rate[0] != other.sum_rate[0]


def test_table_1_gives_6012_steps():
    assert len(temperatures(Settings())) * Settings().steps_per_temperature == 6012
    assert not len(temperatures(Settings(start_temperature=1, stop_temperature=2)))


@pytest.mark.parametrize("users", [4, 5, 6])
@pytest.mark.parametrize("seed", range(3))
def test_annealing_reaches_the_best_splits(seed, users):
    channel, settings = random_channel(seed, users, 1), Settings(rf_chains=4, antennas=30)
    model, (schedule, _) = Model(channel, settings), assigned(channel, settings)
    best = max(
        model.uniform_rates(model.with_splits(plan_of(schedule, 30), splits)).sum()
        for splits in itertools.product(range(5, 26), repeat=users - 4)
    )
    split, trace = split_antennas(channel, schedule, settings, np.random.default_rng(0), silent)
    assert model.uniform_rates(plan_of(split, 30)).sum() == pytest.approx(best)
    assert trace.sum_rate[-1] == pytest.approx(best)
    assert trace.step[-1] == (6012 if users > 4 else 0)


def test_feasibility_agrees_with_highs():
    verdicts = []
    for seed in range(60):
        settings = replace(SMALL, min_rate=(0.0, 1.0, 2.0, 3.0)[seed % 4], antennas=12)
        problem = power_problem(seed, 18, settings)[2]
        answer = problem.settle(lambda: None)
        verdicts.append(answer.constraint if isinstance(answer, Fault) else "feasible")
        assert linprog(np.zeros(18), *problem.constraints).success == (verdicts[-1] == "feasible")
        assert isinstance(answer, Fault) or problem.allows(answer)
    assert len(set(verdicts)) == 3


@pytest.mark.parametrize("seed", range(6))
def test_both_solvers_reach_the_plain_readings_sum_rate(seed):
    channel, schedule, problem = power_problem(seed, 12)
    model, plan = Model(channel, SMALL), plan_of(schedule, 30)
    expected_w, feasible = model.dc(plan), problem.settle(lambda: None)
    assert (expected_w is None) == isinstance(feasible, Fault)
    for solver in () if expected_w is None else ("built-in", "cvxpy"):
        powers = share_power(problem, feasible, replace(SMALL, power_solver=solver), silent)
        assert powers.sum_rate == pytest.approx(model.rates(plan, expected_w)[0].sum(), rel=2e-4)
        assert (np.diff(powers.trace.sum_rate) > 0).all()


@pytest.mark.parametrize("seed", range(3))
def test_the_two_solvers_take_the_same_step(seed):
    problem = power_problem(seed, 10)[2]
    price = np.random.default_rng(seed).uniform(0, 20, 10)
    ours, theirs = (
        build(problem, lambda: None)(price)
        for build in (convex_step.built_in, convex_step.through_cvxpy)
    )
    assert ours == pytest.approx(theirs, abs=2e-4)


def test_without_interference_the_powers_fill_water():
    problem = PowerProblem(Links(np.diag([10.0, 5.0, 0.5]), np.empty(0, int)), np.zeros(3))
    powers = share_power(problem, np.zeros(3), Settings(), silent)
    assert powers.share == pytest.approx([0.55, 0.45, 0], abs=1e-5)


@pytest.mark.parametrize("answer", [None, np.ones(10)], ids=["no answer", "a wrong answer"])
@pytest.mark.parametrize("broken", [["built_in"], ["through_cvxpy"], ["built_in", "through_cvxpy"]])
def test_a_failed_solver_never_spoils_the_allocation(monkeypatch, broken, answer):
    channel = random_channel(0, 10, 3)
    settings = replace(SMALL, power_solver="built-in" if broken[0] == "built_in" else "cvxpy")
    sound = allocate_channel(channel, settings)
    for name in broken:
        monkeypatch.setattr(convex_step, name, lambda problem, pause: lambda price: answer)
    result = allocate_channel(channel, settings)
    audit(channel, settings, result)
    assert result.feasible
    if len(broken) == 2:
        assert result.notes == (UNSOLVED,)
    else:
        assert not result.notes
        assert result.sum_rate == pytest.approx(sound.sum_rate, rel=2e-4)
