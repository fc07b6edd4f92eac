"""The refined and exhaustive searches, and their compiled evaluator, under each objective."""

import itertools
from dataclasses import replace

import numpy as np
import pytest

from tests.allocation.support import QUICK, audited, random_channel
from venueplanner.allocation.limits import count_cases
from venueplanner.allocation.objectives import BY_NAME
from venueplanner.allocation.paper.mwcs import assign
from venueplanner.allocation.power.served_round import serve
from venueplanner.allocation.run import allocate_channel
from venueplanner.allocation.search import exhaustive, refined
from venueplanner.allocation.search.ceilings import ceilings
from venueplanner.allocation.search.precoded_gains import paths_of, state_of
from venueplanner.allocation.search.schedules import schedules
from venueplanner.core.errors import InputError
from venueplanner.core.progress import silent
from venueplanner.core.settings import Settings
from venueplanner.radio.evaluator import Evaluator
from venueplanner.radio.schedule import Schedule

each_objective = pytest.mark.parametrize("objective", BY_NAME.values(), ids=BY_NAME)


@pytest.mark.parametrize(("users", "antennas"), [(5, 12), (17, 41), (24, 60)])
def test_the_compiled_precoder_gives_the_evaluators_gains(users, antennas):
    channel, settings = random_channel(users, users, 3), Settings(rf_chains=4, antennas=antennas)
    even = assign(channel, settings, None, silent)[0]
    schedule = Schedule(even.user, even.split + np.arange(4))
    ap, chain, _ = schedule.places()
    gain = state_of(paths_of(channel, settings), schedule).gain[ap, chain][:, schedule.users()]
    assert pytest.approx(Evaluator(channel, settings).links(schedule).gain, abs=1e-6) == gain.T


@each_objective
@pytest.mark.parametrize("seed", range(3))
def test_the_refined_score_is_a_value_that_the_evaluator_confirms(seed, objective):
    channel, settings = random_channel(seed, 14, 3), replace(QUICK, rf_chains=4, antennas=41)
    evaluator, rng = Evaluator(channel, settings), np.random.default_rng(seed)
    start = assign(channel, settings, rng, silent)[0]
    found, trace = refined.search(evaluator, start, objective, rng, silent)
    best = max(found, key=lambda each: each.score[0])
    schedule = Schedule(best.user, best.split)
    links, power = evaluator.links(schedule), best.power[schedule.users()]
    assert objective.value(links.rates(power)) == pytest.approx(trace.sum_rate[-1])
    assert power.sum() == pytest.approx(1)
    assert links.rates(power).min() >= settings.min_rate
    assert not best.broken[0] and (links.sic_margins(power) >= 0).all()


@each_objective
@pytest.mark.parametrize(("seed", "users"), [(0, 6), (1, 12), (2, 12), (3, 11)])
def test_refined_is_never_worse_than_paper(seed, users, objective):
    settings = replace(QUICK, rf_chains=3, effort=0.01, objective=objective.name)
    plain, better = (
        (result.served.sum(), objective.value(result.rate[result.served]))
        for method in ("paper", "refined")
        for result in [audited(random_channel(seed, users, 2), replace(settings, method=method))]
    )
    assert better >= plain


@each_objective
def test_refined_is_within_half_a_percent_of_exhaustive(objective):
    settings = Settings(rf_chains=2, antennas=12, effort=0.1, objective=objective.name)
    found, best = (
        np.array([
            objective.value(audited(channel, replace(settings, method=name)).rate)
            for channel in (random_channel(seed, 5, 2) for seed in range(4))
        ])
        for name in ("refined", "exhaustive")
    )  # fmt: skip
    assert np.mean(found / best) > 0.995
    assert (found <= best * 1.001).all()


@pytest.mark.parametrize(("users", "aps", "chains"), [(1, 2, 1), (4, 1, 3), (5, 2, 2), (6, 3, 1)])
def test_every_schedule_is_listed_once_and_counted(users, aps, chains):
    settings = replace(QUICK, rf_chains=chains)
    listed = [
        frozenset(
            (ap, frozenset(group) - {-1})
            for ap in range(aps)
            for group in s.user[ap].tolist()
            if group[0] >= 0
        )
        for s in schedules(random_channel(0, users, aps), settings)
    ]
    expected = {
        frozenset(
            (chain // chains, frozenset(k for k in range(users) if on[k] == chain)) for chain in on
        )
        for on in itertools.product(range(aps * chains), repeat=users)
        if max(map(on.count, on)) <= 2
    }
    assert set(listed) == expected
    assert len(listed) == len(expected) == count_cases(users, aps, settings)[0]


@each_objective
@pytest.mark.parametrize(("seed", "power_dbm"), [(1, 10), (2, 45)])
def test_pruning_never_loses_the_best_schedule(monkeypatch, seed, power_dbm, objective):
    monkeypatch.setattr(exhaustive, "BATCH", 7)  # so that layouts straddle batches
    channel = random_channel(seed, 4, 2)
    settings = Settings(
        method="exhaustive", objective=objective.name, rf_chains=2, antennas=5, min_antennas=2,
        total_power_dbm=power_dbm,
    )  # fmt: skip
    evaluator, layouts = Evaluator(channel, settings), list(schedules(channel, settings))
    rounds = [
        serve(evaluator, exhaustive.with_splits(layout, number, settings), objective, silent)
        for layout in layouts
        for number in range(2 ** np.count_nonzero(layout.user[:, :, 1] >= 0))
    ]
    values = np.array([-np.inf if each.faults else objective.value(each.rate) for each in rounds])
    batches = exhaustive.all_cases(paths_of(channel, settings), layouts, settings)
    bounds = np.concatenate([ceilings(each, objective, settings.min_rate, 0) for each in batches])
    assert (values <= bounds).all()
    assert np.isfinite(bounds).any() and (bounds < values.max()).any()
    assert objective.value(audited(channel, settings).rate) == pytest.approx(values.max())


@pytest.mark.parametrize("users", [8, 43, 500])
def test_exhaustive_refuses_what_it_cannot_finish(users):
    with pytest.raises(InputError, match="cannot finish"):
        allocate_channel(random_channel(0, users, 3), Settings(method="exhaustive"))
