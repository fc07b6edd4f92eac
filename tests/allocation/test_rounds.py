"""Round sizes, who goes together, what is shown on the way, and both minimum rates."""

import threading
from dataclasses import replace

import numpy as np
import pytest
from threadpoolctl import threadpool_limits

from tests.allocation.support import QUICK, audit, audited, random_channel, small_hall
from venueplanner.allocation import blas_limit
from venueplanner.allocation.limits import check_size, round_sizes
from venueplanner.allocation.objectives import BY_NAME
from venueplanner.allocation.result import Run
from venueplanner.allocation.rounds import members, threads
from venueplanner.allocation.rounds.assembly import combine
from venueplanner.allocation.rounds.plan import Plan, serve_plan
from venueplanner.allocation.rounds.second_chance import with_second_chances
from venueplanner.allocation.run import allocate, allocate_channel, replay
from venueplanner.core.errors import InputError
from venueplanner.core.progress import silent
from venueplanner.core.settings import Settings
from venueplanner.files.project.file import Project, read_project, save_project
from venueplanner.radio.channel import Channel
from venueplanner.report.allocation_tables import (
    allocation_json,
    run_warnings,
    summary_table,
    user_table,
)
from venueplanner.report.allocation_wording import STATISTICAL_NOTE, run_remarks
from venueplanner.report.run_charts import convergence_chart, stage_chart

AUTO = replace(QUICK, round_size="auto", rf_chains=4, antennas=40)


@pytest.mark.parametrize(("size", "sizes"), [(1, [1] * 13), (5, [5, 4, 4]), (999, [7, 6])])
def test_a_round_holds_at_most_the_given_number(size, sizes):
    result = audited(random_channel(0, 13, 2), replace(QUICK, round_size=size))
    assert np.bincount(result.round).tolist() == sizes


@pytest.mark.parametrize("name", BY_NAME)
def test_auto_is_near_the_best_fixed_size_and_far_above_full_rounds(name):
    channel, settings = random_channel(0, 96, 3), replace(AUTO, objective=name, min_rate=0.1)
    by_size = {
        size: BY_NAME[name].value(audited(channel, replace(settings, round_size=size)).rate)
        for size in ("auto", "full", 12, 8, 6)
    }
    assert by_size["auto"] > 0.97 * max(by_size.values())
    assert by_size["auto"] > 1.1 * by_size["full"]


def test_auto_does_not_depend_on_the_threads_and_deals_everyone_once(monkeypatch):
    channel = random_channel(1, 70, 2)
    monkeypatch.setattr(members, "MOST_ROUNDS_TOGETHER", 3)
    monkeypatch.setattr(threads, "THREADS", 3)
    result = audited(channel, AUTO)
    assert result.feasible and result.rounds > 3
    assert np.ptp(np.bincount(result.round)) <= 1
    monkeypatch.setattr(threads, "THREADS", 1)
    assert allocate_channel(channel, AUTO) == result


@pytest.mark.parametrize("order", [1, -1], ids=["a later round", "an earlier round"])
def test_a_user_who_was_left_out_gets_a_place_in_another_round(order):
    """Users 0 and 1 have the very same channel, so that one round cannot serve both."""
    channel = random_channel(0, 4, 1, blocked=0).take(np.array([0, 0, 1, 2, 3]))
    settings, names = replace(AUTO, min_rate=8), list("abcde")
    plan = Plan(2, [np.array([0, 1, 2]), np.array([3, 4])][::order])
    plan = replace(plan, done=serve_plan(channel, plan, settings, silent))
    assert not combine(plan.members, plan.done, 2, settings, names).feasible
    plan = with_second_chances(channel, plan, settings, silent)
    result = combine(plan.members, plan.done, 2, settings, names)
    audit(channel, settings, result)
    assert result.feasible and result.round[0] != result.round[1]


@pytest.mark.parametrize("method", ["paper", "tdma"])
@pytest.mark.parametrize("chains", [2, 3], ids=["beside a partner", "on an idle chain"])
def test_auto_takes_back_a_user_whom_mwcs_moved_out_of_reach(method, chains):
    """Users 0 and 1 lie in one direction from AP 0, so the sum rate gains if user 1 goes away."""
    gain = np.array([[1e-4, 1e-9], [2e-6, 1e-9], [1e-4, 1e-9]], complex)[..., None]
    cos_aod = np.array([[0, 0.3], [0.012, -0.3], [0.5, 0.8]])[..., None]
    channel = Channel(gain, cos_aod, np.zeros((3, 2, 1)))
    settings = replace(QUICK, method=method, rf_chains=chains, antennas=60)
    faithful = replay(channel, settings)
    assert faithful.allocation.served.tolist() == [True, False, True]
    assert "round size of auto" in run_warnings(faithful)[1]
    result = audited(channel, replace(settings, round_size="auto"))
    assert (result.ap.tolist(), result.rounds, result.pairs) == ([0, 0, 0], 1, 3 - chains)


def test_users_who_would_interfere_take_turns():
    """Users 0 and 1 are AP 0's, and 2 and 3 are AP 1's. Each lies in one beam of the other AP."""
    gain = 1e-5 * np.array([[1, 0.9], [1, 0.9], [0.9, 1], [0.9, 1]], complex)[..., None]
    cos_aod = np.array([[-0.5, -0.5], [0.5, 0.5], [-0.5, -0.5], [0.5, 0.5]])[..., None]
    channel = Channel(gain, cos_aod, np.zeros((4, 2, 1)))
    rounds = members.kept_apart(channel, members.Block(np.arange(4), 2), AUTO, lambda: None)
    assert sorted(users.tolist() for users in rounds) == [[0, 3], [1, 2]]


def test_auto_fits_what_full_rounds_are_refused_for():
    with pytest.raises(InputError, match="round size of auto"):
        check_size(2_000, 200, 4, Settings())
    assert round_sizes(2_000, 200, 4, Settings(round_size="auto"))[-1] == 384
    assert 3 < round_sizes(12, 2, 3, Settings(round_size="auto", method="exhaustive"))[-1] < 7


def test_finished_rounds_are_shown_as_they_will_end_up(monkeypatch):
    monkeypatch.setattr(threads, "PREVIEW_S", 0)
    monkeypatch.setattr(threads, "PREVIEW_SHARE", 1e9)
    steps = []
    run = allocate(small_hall(), replace(QUICK, active_users="everyone"), steps.append)
    shown = {len(each.seat): each for step in steps if isinstance(each := step.partial, Run)}
    assert list(shown) == [8, 16, 24, 32]
    for early in shown.values():
        assert early.is_current(run.venue, run.settings)
        assert early.channel == run.channel.take(early.seat)
        for name in ("rate", "ap", "role", "round"):
            assert (
                getattr(early.allocation, name) == getattr(run.allocation, name)[early.seat]
            ).all()
        paired = early.allocation.partner >= 0
        partners = run.allocation.partner[early.seat[paired]]
        assert (early.seat[early.allocation.partner[paired]] == partners).all()


def test_both_minimum_rates_are_given():
    run = allocate(small_hall(), replace(QUICK, active_users="everyone", antennas=60))
    result, record = run.allocation, allocation_json(run)
    under = result.served & (result.rate < 0.25)
    assert result.feasible and 0 < under.sum() == record["under_min_on_average"] < 40
    assert record["min_round_rate"] == pytest.approx(5 * record["min_rate"])
    assert all(user["rate_ok"] for user in record["users"])
    assert [not user["average_rate_ok"] for user in record["users"]] == under.tolist()
    assert [row["checks"] != "all met" for row in user_table(run).records()] == under.tolist()
    assert f"under it for {under.sum()} users" in run_remarks(run)[0]
    assert [row[1] for row in summary_table(run).rows[-2:]] == [
        result.min_rate,
        result.min_round_rate,
    ]


def test_a_run_with_no_pairs_says_so_and_how_many_users_would_make_one():
    run = allocate(small_hall(), Settings(users=4))
    pairs, walls = run_remarks(run)
    assert "nothing for NOMA or SA to do" in pairs and "25 users" in pairs
    assert walls == STATISTICAL_NOTE
    assert "No pairs" in stage_chart(run.allocation.traces[1]).note
    assert convergence_chart(run.allocation.traces).x_ticks == ("MWCS", "SA (no pairs)", "DC")
    paired = allocate(small_hall(), Settings(users=25))
    assert paired.allocation.pairs and run_remarks(paired) == [STATISTICAL_NOTE]
    assert run_remarks(replay(paired.channel)) == []


@pytest.mark.parametrize("objective", BY_NAME)
def test_a_traced_channel_passes_the_audit_and_is_named(tmp_path, objective):
    settings = replace(AUTO, propagation="traced", objective=objective, users=20)
    run = allocate(small_hall(), settings)
    audit(run.channel, settings, run.allocation)
    assert allocation_json(run)["propagation"] == "traced"
    assert STATISTICAL_NOTE not in run_remarks(run)
    assert allocate_channel(run.channel, settings).rate.tolist() == run.allocation.rate.tolist()
    save_project(Project(run.venue, settings, run=run), tmp_path / "hall.venue.json")
    assert read_project(tmp_path / "hall.venue.json").run == run


def test_overlapping_allocations_leave_blas_as_they_found_it():
    """The first to start ends first, while the second is still at work."""
    channel, seen = random_channel(0, 4, 2), set()
    first_in, second_in, first_out = (threading.Event() for _ in range(3))

    def blas_threads():
        return {
            pool["num_threads"]
            for pool in blas_limit._thread_pools().info()
            if pool["user_api"] == "blas"
        }

    def first():
        allocate_channel(channel, QUICK, lambda step: (first_in.set(), second_in.wait(60)))
        first_out.set()

    def second(step):
        second_in.set()
        assert first_out.wait(60)
        seen.update(blas_threads())

    def set_on_a_thread(limits):  # whichever thread sets a limit owns it, until that thread ends
        (setter := threading.Thread(target=threadpool_limits, args=(limits, "blas"))).start()
        setter.join()

    usual = max(blas_threads())
    set_on_a_thread(2)
    try:
        before = blas_threads()
        (thread := threading.Thread(target=first)).start()
        assert first_in.wait(60)
        allocate_channel(channel, QUICK, second)
        thread.join()
        assert 2 in before and (seen, blas_threads()) == ({1}, before)
    finally:
        set_on_a_thread(usual)
