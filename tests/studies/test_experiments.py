import itertools
import json
from dataclasses import replace

import numpy as np
import pytest

from tests.allocation.plain import Model, plan_of
from tests.allocation.support import random_channel
from venueplanner.allocation.paper.mwcs import assign
from venueplanner.allocation.paper.split_table import split_sum_rate, tabulate
from venueplanner.allocation.search.schedules import schedules
from venueplanner.cli.main import main
from venueplanner.core.assets import SAMPLES
from venueplanner.core.progress import silent
from venueplanner.core.settings import Settings
from venueplanner.files.layouts.importer import read_venue
from venueplanner.planning.paper_figures import optima, result
from venueplanner.planning.paper_figures.runner import run_experiments
from venueplanner.planning.studies.plan import StudyPlan
from venueplanner.planning.studies.runner import run_study
from venueplanner.report.experiment_charts import claim_table

SETTINGS = Settings(rf_chains=2, antennas=15)


@pytest.mark.parametrize("seed", range(3))
def test_the_optimum_of_stage_1_is_the_plain_readings(seed):
    channel = random_channel(seed, 5, 2)
    model = Model(channel, SETTINGS)
    rates = [model.uniform_rates(plan_of(s, 15)).sum() for s in schedules(channel, SETTINGS)]
    assert optima.best_schedule_rate(channel, SETTINGS) == pytest.approx(max(rates))


@pytest.mark.parametrize("seed", range(3))
def test_the_optimum_of_stage_2_is_the_plain_readings(seed):
    channel = random_channel(seed, 7, 2)
    model, groups = Model(channel, SETTINGS), assign(channel, SETTINGS, None, silent)[0]
    best = max(
        model.uniform_rates(model.with_splits(plan_of(groups, 15), splits)).sum()
        for splits in itertools.product(SETTINGS.splits, repeat=3)
    )
    table, start = tabulate(channel, groups, SETTINGS, silent), np.zeros(3, int)
    assert optima.best_split_rate(table) == pytest.approx(best)
    assert split_sum_rate(table, start) < optima.polished_split_rate(table, start) <= best + 1e-9


def test_figure_8_gives_the_gain_that_a_study_does(monkeypatch):
    monkeypatch.setattr(result, "POWERS_DBM", (25,))
    hall, settings = read_venue(SAMPLES["Lecture hall"]), Settings()
    claim = claim_table(run_experiments(hall, settings, 3, [8], workers=1)).records()[0]
    plan = StudyPlan(3, ("tdma", "paper"))
    study = run_study(hall, replace(settings, total_power_dbm=25), plan, workers=1)
    gain = study.summary(0, "paper").gain_percent
    assert (claim["as_served"], claim["as_served_ci95"]) == pytest.approx(
        (gain.mean, gain.half_width)
    )


def test_the_command_writes_every_figure(capsys, tmp_path, monkeypatch):
    monkeypatch.setattr(result, "STAGE_1_CASES", ((5, 3, 1), (5, 2, 2)))
    monkeypatch.setattr(result, "SMALL_POWERS_DBM", (10,))
    words = ["--runs", "1", "--workers", "1", "--effort", "0.02", "--json", "-o", str(tmp_path)]
    assert main(["experiments", *words]) == 0
    claims = json.loads(capsys.readouterr().out)["claims"]
    assert {claim["figure"] for claim in claims} == set(result.FIGURES)
    assert {97.7, 13, 23, 30.5, 9.2, 3, -11.4} <= {claim["paper"] for claim in claims}
    assert 80 < claims[0]["found"] <= 100 + 1e-9
    assert len(list(tmp_path.glob("figure-*.png"))) == 12


def test_a_venue_with_too_few_aps_is_refused(capsys):
    assert main(["experiments", str(SAMPLES["Classroom"])]) == 2
    assert "3 APs" in capsys.readouterr().err
