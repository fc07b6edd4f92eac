"""A study of a full house, against separate snapshots and against the verdict."""

import json
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from tests.studies.test_checkpoint import cancel_after
from tests.studies.test_study import HALL
from venueplanner.capacity.result import Reason
from venueplanner.capacity.verdict import full_house, house_snapshot
from venueplanner.core.errors import Cancelled, InputError
from venueplanner.core.settings import Settings
from venueplanner.planning.studies.house_result import HouseStudy
from venueplanner.planning.studies.house_runner import run_house_study
from venueplanner.planning.studies.plan import StudyPlan, seed_of
from venueplanner.report import study_house
from venueplanner.report.study_views import views_of

SETTINGS = Settings(demand_mbps=150, max_clients=12, channels=1, seed=3)
PLAN = StudyPlan(8, sweep="aps", values=(1, 2), active_shares=(0.25, 0.5))


def run_here(venue=HALL, plan=PLAN, **options):
    return run_house_study(venue, SETTINGS, plan, workers=1, **options)


@pytest.fixture(scope="module")
def study():
    return run_here()


@pytest.mark.parametrize(("point", "aps", "share"), [(1, 1, 0.5), (2, 2, 0.25), (3, 2, 0.5)])
def test_each_point_is_that_of_separate_snapshots(study, point, aps, share):
    venue, settings = replace(HALL, aps=HALL.aps[:aps]), replace(SETTINGS, active_share=share)
    seeds = [seed_of(SETTINGS, run) for run in range(8)]
    users = [house_snapshot(venue, replace(settings, seed=seed)).users for seed in seeds]
    seat, mbps = (np.array([getattr(each, name) for each in users]) for name in ("seat", "mbps"))
    summary, shares = study.summaries[point], (mbps >= 150).mean(axis=1)
    half_width = stats.t.ppf(0.975, 7) * stats.sem(shares)
    assert (summary.satisfied.mean, summary.satisfied.half_width) == pytest.approx(
        (shares.mean(), half_width)
    )
    assert (summary.mean_mbps.mean, summary.outage) == pytest.approx(
        (mbps.mean(), (mbps == 0).mean())
    )
    assert sum(summary.shortfall) == pytest.approx(1 - shares.mean())
    assert summary.met == (shares.mean() >= 0.9)
    seats, busiest = study.seat_throughputs(point), np.bincount(seat.ravel()).argmax()
    assert seats.mean_mbps[busiest] == pytest.approx(mbps[seat == busiest].mean())
    assert seats.satisfied[busiest] == pytest.approx((mbps[seat == busiest] >= 150).mean())


def test_an_ap_that_is_full_turns_the_rest_away(study):
    summary = study.summaries[1]  # one AP, with room for 12 of the 20
    assert summary.users == 20
    assert summary.outage == pytest.approx(8 / 20)
    assert summary.shortfall[Reason.ROOM] > 0.3


def test_its_interval_meets_the_verdicts():
    found = run_here(plan=StudyPlan(60, sweep="active_share", values=(0.5,))).summaries[0].satisfied
    verdict = full_house(HALL, replace(SETTINGS, active_share=0.5))
    assert abs(found.mean - verdict.satisfied) < found.half_width + verdict.satisfied_ci95 < 0.1


def test_a_sweep_of_the_channels_frees_those_that_are_fixed():
    fixed = replace(HALL, aps=tuple(replace(ap, channel=1) for ap in HALL.aps))
    plan = StudyPlan(4, sweep="channels", values=(1, 2), active_shares=(0.5,))
    one, two = run_here(fixed, plan).summaries
    assert two.mean_mbps.mean > one.mean_mbps.mean


def test_it_resumes_and_does_not_depend_on_the_workers(study, tmp_path):
    with pytest.raises(Cancelled):
        run_here(checkpoint=tmp_path / "kept", progress=cancel_after(7))
    resumed = run_house_study(HALL, SETTINGS, PLAN, workers=2, checkpoint=tmp_path / "kept")
    assert resumed == study
    assert resumed.notes == ("Resumed with 7 of 32 snapshots done.",)


@pytest.mark.parametrize(
    ("venue", "plan", "cause"),
    [
        (replace(HALL, aps=()), StudyPlan(), "no AP"),
        (HALL, StudyPlan(sweep="aps", values=(1, 3)), "asks for 3 APs"),
        (HALL, StudyPlan(sweep="antennas", values=(8,)), "study of allocations"),
        (HALL, StudyPlan(100_000, active_shares=(0.1, 0.2, 0.3)), "The limits are"),
    ],
)
def test_a_bad_plan_is_refused_before_any_run(venue, plan, cause):
    with pytest.raises(InputError, match=cause):
        run_here(venue, plan, progress=lambda step: pytest.fail("work began"))


def test_tables_and_charts_carry_its_figures(study):
    mean = study.summaries[3].satisfied.mean
    summary, runs, seats = (
        [row for row in table(study).records() if (row["aps"], row["active_share"]) == (2, 0.5)]
        for table in views_of(study).tables.values()
    )
    assert summary[0]["satisfied"] == mean
    assert np.mean([row["satisfied"] for row in runs]) == pytest.approx(mean)
    assert sum(row["satisfied"] * row["samples"] for row in seats) / 160 == pytest.approx(mean)
    line = study_house.satisfied_chart(study).series[1]
    assert (line.label, list(line.x), line.y[1]) == ("50% active", [1, 2], 100 * mean)
    assert study_house.readable_table(study).records()[1]["cause"] == "No room on an AP"


@pytest.mark.parametrize("plan", [PLAN, StudyPlan(), StudyPlan(active_shares=(0.1, 0.2))])
def test_a_study_with_no_run_yet_can_be_shown(plan):
    empty = HouseStudy(HALL, SETTINGS, plan)
    views = views_of(empty)
    assert json.loads(json.dumps(views.json(empty), allow_nan=False))["results"][0]["met"] is None
    assert len(views.readable(empty).rows) == plan.points
    assert all(np.isnan(chart(empty).series[0].y).all() for chart in views.sweep_charts.values())
    assert views.distribution(empty, 0).series == ()
