"""Each stage against the plain reading, or against an optimum found another way."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import linprog

from tests.allocation.plain import Model, plan_of
from tests.allocation.support import audit, random_channel
from venueplanner.allocation.objectives import SUM
from venueplanner.allocation.paper import lookahead
from venueplanner.allocation.paper.annealing import split_antennas, temperatures
from venueplanner.allocation.paper.mwcs import assign
from venueplanner.allocation.power import convex_step, feasibility
from venueplanner.allocation.power.feasibility import Fault, settle
from venueplanner.allocation.power.powers import UNSOLVED, share_power
from venueplanner.allocation.power.problem import PowerProblem
from venueplanner.allocation.run import allocate_channel
from venueplanner.core.progress import silent
from venueplanner.core.settings import Settings
from venueplanner.radio.evaluator import Evaluator
from venueplanner.radio.sinr import Links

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


@pytest.mark.parametrize("weight", [0, 0.6, 1])
def test_mwcs_pairs_a_crowded_ap_as_the_plain_reading_does(weight):
    channel = random_channel(7, 19, 2)
    settings = Settings(rf_chains=6, antennas=17, correlation_weight=weight)
    assert plan_of(assigned(channel, settings)[0], 17) == Model(channel, settings).mwcs()


def test_mwcs_gives_the_same_on_any_number_of_threads(monkeypatch):
    channel, settings = random_channel(0, 40, 4), Settings(rf_chains=6, antennas=30)
    alone = assigned(channel, settings)
    monkeypatch.setattr(lookahead, "BATCH", 1)
    for threads in (1, 3):
        assert assign(channel, settings, None, silent, threads) == alone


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


def test_highs_settles_feasibility_where_the_built_in_solver_fails(monkeypatch):
    seeds = (6, 56, 57, 76, 83, 84)  # whose least powers break SIC
    problems = [power_problem(seed, 18, replace(SMALL, antennas=12))[2] for seed in seeds]
    usual = [settle(problem, lambda: None) for problem in problems]
    asked = []
    monkeypatch.setattr(feasibility.interior_point, "solve", lambda *args: asked.append(1))
    rescued = 0
    for problem, expected in zip(problems, usual, strict=True):
        before = len(asked)
        answer = settle(problem, lambda: None)
        if isinstance(expected, Fault):
            assert (answer.constraint, answer.users[0]) == (expected.constraint, expected.users[0])
        else:
            assert problem.allows(answer)
            rescued += len(asked) > before
    assert 0 < rescued < len(asked)


def test_feasibility_agrees_with_highs():
    verdicts = []
    for seed in range(60):
        settings = replace(SMALL, min_rate=(0.0, 1.0, 2.0, 3.0)[seed % 4], antennas=12)
        problem = power_problem(seed, 18, settings)[2]
        answer = settle(problem, lambda: None)
        verdicts.append(answer.constraint if isinstance(answer, Fault) else "feasible")
        assert linprog(np.zeros(18), *problem.constraints).success == (verdicts[-1] == "feasible")
        assert isinstance(answer, Fault) or problem.allows(answer)
    assert len(set(verdicts)) == 3


@pytest.mark.parametrize("seed", range(6))
def test_both_solvers_reach_the_plain_readings_sum_rate(seed):
    channel, schedule, problem = power_problem(seed, 12)
    model, plan = Model(channel, SMALL), plan_of(schedule, 30)
    expected_w, feasible = model.dc(plan), settle(problem, lambda: None)
    assert (expected_w is None) == isinstance(feasible, Fault)
    for solver in () if expected_w is None else ("built-in", "cvxpy"):
        powers = share_power(problem, feasible, SUM, replace(SMALL, power_solver=solver), silent)
        assert powers.value == pytest.approx(model.rates(plan, expected_w)[0].sum(), rel=2e-4)
        assert (np.diff(powers.trace.sum_rate) > 0).all()


@pytest.mark.parametrize("seed", range(3))
def test_the_two_solvers_take_the_same_step(seed):
    problem = power_problem(seed, 10)[2]
    at = np.random.default_rng(seed).dirichlet(np.ones(10))
    ours, theirs = (
        build(problem, lambda: None)(at)
        for build in (convex_step.built_in, convex_step.through_cvxpy)
    )
    assert ours == pytest.approx(theirs, abs=2e-4)


def test_without_interference_the_powers_fill_water():
    problem = PowerProblem(Links(np.diag([10.0, 5.0, 0.5]), np.empty(0, int)), np.zeros(3))
    powers = share_power(problem, np.zeros(3), SUM, Settings(), silent)
    assert powers.share == pytest.approx([0.55, 0.45, 0], abs=1e-5)


@pytest.mark.parametrize("answer", [None, np.ones(10)], ids=["no answer", "a wrong answer"])
@pytest.mark.parametrize("broken", [["built_in"], ["through_cvxpy"], ["built_in", "through_cvxpy"]])
def test_a_failed_solver_never_spoils_the_allocation(monkeypatch, broken, answer):
    channel = random_channel(0, 10, 3)
    settings = replace(SMALL, power_solver="built-in" if broken[0] == "built_in" else "cvxpy")
    sound = allocate_channel(channel, settings)
    for name in broken:
        monkeypatch.setattr(convex_step, name, lambda problem, pause: lambda at: answer)
    result = allocate_channel(channel, settings)
    audit(channel, settings, result)
    assert result.feasible
    if len(broken) == 2:
        assert result.notes == (UNSOLVED,)
    else:
        assert not result.notes
        assert result.sum_rate == pytest.approx(sound.sum_rate, rel=2e-4)
