import csv
import json
import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from tests.allocation.support import small_hall
from venueplanner.allocation.run import allocate
from venueplanner.core.errors import InputError
from venueplanner.core.settings import Settings
from venueplanner.planning.studies import runner, trial
from venueplanner.planning.studies.estimate import gain_percent
from venueplanner.planning.studies.plan import StudyPlan, parse_values, seed_of
from venueplanner.planning.studies.result import Study
from venueplanner.report import study_tables
from venueplanner.report.study_charts import rate_chart, sum_rate_chart
from venueplanner.report.study_wording import failure_lines, study_caption, study_key
from venueplanner.report.table import table_csv

HALL = small_hall()
SETTINGS = Settings(users=8, rf_chains=3, antennas=24, min_rate=2.0, cooling=0.6, seed=3)
PLAN = StudyPlan(12, ("paper", "tdma"), "total_power_dbm", (30, 5))


def run_here(venue=HALL, settings=SETTINGS, plan=PLAN, **options):
    return runner.run_study(venue, settings, plan, workers=1, **options)


@pytest.fixture(scope="module")
def study():
    return run_here()


@pytest.fixture(scope="module")
def weak_runs():
    """The study's second point, one `allocate` at a time."""
    weak = replace(SETTINGS, total_power_dbm=5)
    return {
        method: [
            allocate(HALL, replace(weak, method=method, seed=seed_of(SETTINGS, run)))
            for run in range(12)
        ]
        for method in PLAN.methods
    }


def test_the_summary_is_that_of_separate_allocations(study, weak_runs):
    results = [run.allocation for run in weak_runs["paper"]]
    served, feasible = np.array([(r.sum_rate, r.feasible) for r in results]).T
    summary = study.summary(1, "paper")
    assert 0 < summary.infeasible_share == pytest.approx(1 - feasible.mean()) != 1
    for estimate, samples in (
        (summary.served_sum_rate, served),
        (summary.sum_rate, served * feasible),
    ):
        low, high = stats.ttest_1samp(samples, 0).confidence_interval()
        assert (estimate.mean, estimate.half_width) == pytest.approx(
            ((low + high) / 2, (high - low) / 2)
        )
    assert summary.outage == pytest.approx(np.mean([~r.served for r in results]))
    assert summary.jain_index == pytest.approx(np.mean([r.jain_index for r in results]))
    tdma = sum(run.allocation.sum_rate for run in weak_runs["tdma"])
    assert study.summary(1, "tdma").gain_percent.mean == pytest.approx(
        100 * (tdma / served.sum() - 1)
    )


def test_seat_maps_are_those_of_separate_allocations(study, weak_runs):
    maps, strict = study.seat_rates(1, "tdma"), study.seat_rates(1, "tdma", below=4)
    for seat in range(40):
        rates = np.concatenate([run.allocation.rate[run.seat == seat] for run in weak_runs["tdma"]])
        expected = [np.mean(v) if len(v) else np.nan for v in (rates, rates == 0, rates < 4)]
        found = [maps.mean_rate[seat], maps.outage[seat], strict.outage[seat]]
        assert found == pytest.approx(expected, nan_ok=True)
        assert maps.samples[seat] == len(rates)


def test_the_interval_of_a_gain_covers_the_truth_95_times_in_100():
    rng, covered = np.random.default_rng(0), 0
    for _ in range(1000):
        base = rng.normal(100, 20, 30)
        gain = gain_percent(base + rng.normal(10, 5, 30), base)
        covered += abs(gain.mean - 10) <= gain.half_width
    assert 930 <= covered <= 970


@pytest.mark.parametrize(
    ("sweep", "value"),
    [
        ("antennas", 40),
        ("users", 20),
        ("rf_chains", 2),
        ("device_height_m", 0.5),
        ("blockage", "none"),
        ("propagation", "traced"),
        ("objective", "max-min"),
        ("round_size", 5),
    ],
)
def test_each_sweep_changes_its_setting(sweep, value):
    swept = run_here(plan=StudyPlan(2, sweep=sweep, values=(value,)))
    assert swept.trials == run_here(HALL, replace(SETTINGS, **{sweep: value}), StudyPlan(2)).trials
    assert swept.trials != run_here(plan=StudyPlan(2)).trials


def test_a_study_names_its_model_and_both_lowest_rates():
    settings = replace(SETTINGS, propagation="traced", objective="proportional", min_rate=1.0)
    study = run_here(HALL, settings, StudyPlan(1, sweep="round_size", values=("full", "2")))
    run = allocate(HALL, replace(settings, round_size=2, seed=seed_of(settings, 0)))
    record = study_tables.study_json(study)
    row = record["results"][1]
    assert (record["propagation"], record["objective"]) == ("traced", "proportional")
    assert (row["round_size"], row["propagation"], row["objective"]) == (
        2,
        "traced",
        "proportional",
    )
    assert row["min_round_rate"] == run.allocation.min_round_rate == 4 * row["min_rate"] > 0
    assert row["geometric_mean_rate"] == pytest.approx(stats.gmean(run.allocation.rate))
    assert row["under_min_share"] == np.mean(run.allocation.rate < 1.0)
    assert study_caption(study) == "Proportional fair · Traced channel · seed 3"
    assert "through walls" not in study_key(study)
    assert "through walls" in study_key(replace(study, settings=SETTINGS))
    assert sum_rate_chart(study).x_ticks == ("full", "2")


def test_a_sweep_over_aps_takes_the_first_or_the_layouts_given():
    for plan, aps in (
        (StudyPlan(2, sweep="aps", values=(1,)), HALL.aps[:1]),
        (StudyPlan(2, sweep="aps", layouts=(HALL.aps[1:],)), HALL.aps[1:]),
    ):
        assert plan.values == (1,)
        assert (
            run_here(plan=plan).trials == run_here(replace(HALL, aps=aps), plan=StudyPlan(2)).trials
        )


@pytest.mark.parametrize(
    ("plan", "cause"),
    [
        ({"runs": 0}, "Snapshots must be"),
        ({"methods": ("best",)}, "Method must be"),
        ({"sweep": "colour", "values": (1,)}, "sweep must be one of"),
        ({"sweep": "active_share", "values": (0.5,)}, "study of a full house"),
        ({"sweep": "users"}, "from 1 to 100 values"),
        ({"sweep": "antennas", "values": (math.nan,)}, "Antennas per AP must be"),
        ({"sweep": "aps", "values": (1, 3)}, "asks for 3 APs"),
        ({"sweep": "users", "values": (8, 41)}, "occupied seats"),
        ({"methods": ("paper", "exhaustive")}, "cannot finish"),
        ({"runs": 100_000, "sweep": "users", "values": (1, 2, 3)}, "The limits are"),
    ],
)
def test_a_bad_plan_is_refused_before_any_run(plan, cause):
    with pytest.raises(InputError, match=cause):
        run_here(plan=StudyPlan(**plan), progress=lambda step: pytest.fail("work began"))


def test_values_are_listed_or_stepped():
    assert parse_values("users", "10, 20 30") == (10, 20, 30)
    assert parse_values("device_height_m", "0.5:0.8:0.1") == (0.5, 0.6, 0.7, 0.8)
    assert parse_values("total_power_dbm", "30:19:-5") == (30, 25, 20)
    assert parse_values("round_size", "8:24:8") == (8, 16, 24)
    for text in ("1.5", "1:9", "1:9:0", "many"):
        with pytest.raises(InputError, match="whole numbers"):
            parse_values("users", text)


def test_partial_studies_fill_in_every_point_evenly(study):
    steps = []
    run_here(progress=steps.append)
    partials = list({len(step.partial.trials): step.partial for step in steps}.values())
    assert [each.trials for each in partials] == [study.trials[:n] for n in range(25)]
    assert [summary.runs for summary in partials[5].summaries] == [3, 3, 2, 2]
    assert partials[5].seconds_left > 0 == partials[-1].seconds_left
    assert steps[-1].fraction == 1


def test_a_failed_run_is_reported_and_never_averaged_in(study, monkeypatch):
    def flawed(*arguments):
        return 1 / 0 if arguments[3] == (11, 0) else trial.run_trial(*arguments)

    monkeypatch.setattr(runner, "run_trial", flawed)
    result = run_here()
    assert not result.is_complete
    assert result.summary(0) == replace(study, trials=study.trials[:22]).summary(0)
    assert result.summary(1) == study.summary(1)
    [line] = failure_lines(result)
    assert f"run 11 (seed {seed_of(SETTINGS, 11)}): ZeroDivisionError" in line


def test_tables_and_charts_carry_the_studys_figures(study):
    summary, runs, seats = (
        list(csv.DictReader(table_csv(table(study)).decode("utf-8-sig").splitlines()))
        for table in (study_tables.summary_table, study_tables.run_table, study_tables.seat_table)
    )
    mean = study.summary(1, "tdma").served_sum_rate.mean
    runs, seats = (
        [row for row in rows if (row["total_power_dbm"], row["method"]) == ("5.0", "tdma")]
        for rows in (runs, seats)
    )
    assert float(summary[3]["mean_served_sum_rate"]) == mean
    assert np.mean([float(row["sum_rate"]) for row in runs]) == pytest.approx(mean)
    assert sum(float(r["mean_rate"]) * int(r["samples"]) for r in seats) / 12 == pytest.approx(mean)
    line = sum_rate_chart(study).series[1]
    assert (line.label, list(line.x), line.y[0]) == ("TDMA", [5, 30], mean)
    assert rate_chart(study, 1).series[1].x[100] == np.median(study.rates(1, "tdma"))


@pytest.mark.parametrize("plan", [PLAN, StudyPlan(methods=("paper",))])
def test_a_study_with_no_run_yet_can_be_shown(plan):
    empty = Study(HALL, SETTINGS, plan)
    assert (
        json.loads(json.dumps(study_tables.study_json(empty), allow_nan=False))["results"][0][
            "runs"
        ]
        == 0
    )
    assert np.isnan(sum_rate_chart(empty).series[0].y).all()
    assert rate_chart(empty).series == ()
    assert study_tables.seat_table(empty).rows == []
