"""Finished runs are kept, and are only ever taken for those of their own study."""

from dataclasses import replace

import numpy as np
import pytest

from tests.studies.test_study import HALL, PLAN, SETTINGS, run_here
from venueplanner.core.declared import specs
from venueplanner.core.errors import Cancelled, InputError
from venueplanner.core.settings import FULL_HOUSE, Settings
from venueplanner.planning.studies import checkpoint, runner, trial
from venueplanner.planning.studies.checkpoint import usual_checkpoint
from venueplanner.planning.studies.fingerprint import fingerprint
from venueplanner.planning.studies.house_result import HouseStudy
from venueplanner.planning.studies.plan import StudyPlan
from venueplanner.planning.studies.result import Study
from venueplanner.venue.model import Obstacle


@pytest.fixture(scope="module")
def study():
    return run_here()


def cancel_after(count):
    def progress(step):
        if len(step.partial.trials) >= count:
            raise Cancelled

    return progress


def count_trials(monkeypatch):
    tasks = []
    monkeypatch.setattr(runner, "run_trial", lambda *a: tasks.append(a[3]) or trial.run_trial(*a))
    return tasks


def test_a_cancelled_study_resumes_and_can_grow(study, tmp_path, monkeypatch):
    path = tmp_path / "kept.study"
    with pytest.raises(Cancelled):
        run_here(plan=replace(PLAN, runs=5), checkpoint=path, progress=cancel_after(7))
    tasks = count_trials(monkeypatch)
    resumed = run_here(checkpoint=path)
    assert resumed == study
    assert resumed.notes == ("Resumed with 7 of 24 snapshots done.",)
    assert run_here(plan=replace(PLAN, runs=2), checkpoint=path).trials == study.trials[:4]
    assert len(tasks) == 17


def test_damaged_lines_of_a_checkpoint_are_run_again(study, tmp_path):
    path, rng = tmp_path / "kept.study", np.random.default_rng(0)
    run_here(checkpoint=path)
    for _ in range(10):
        content = bytearray(path.read_bytes()[: -rng.integers(1, 900)])
        content[rng.integers(60, len(content))] = rng.choice(list(b"0123456789\n\xff"))
        path.write_bytes(content)
        assert run_here(checkpoint=path) == study


def test_another_file_is_refused_and_left_alone(tmp_path):
    path, notes = tmp_path / "kept.study", tmp_path / "notes.txt"
    run_here(plan=StudyPlan(1), checkpoint=path)
    notes.write_text("mine")
    moved = replace(HALL, aps=(replace(HALL.aps[0], x_m=0), HALL.aps[1]))
    for changes in ({"venue": moved}, {"settings": replace(SETTINGS, seed=4)}, {"plan": PLAN}):
        with pytest.raises(InputError, match="another venue, settings"):
            run_here(**{"plan": StudyPlan(1)} | changes, checkpoint=path)
    with pytest.raises(InputError, match="not a study checkpoint"):
        run_here(checkpoint=notes)
    assert notes.read_text() == "mine"


def test_a_full_disk_costs_the_checkpoint_and_not_the_study(study, tmp_path, monkeypatch):
    def full(path, trial):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(checkpoint, "append", full)
    finished = run_here(checkpoint=tmp_path / "kept.study")
    assert finished == study
    assert "No space left" in finished.notes[0]


def run_as_usual(runs, **options):
    """As the command and the panel do. Gives the study and its file."""
    with usual_checkpoint(Study(HALL, SETTINGS, StudyPlan(runs))) as path:
        return run_here(plan=StudyPlan(runs), checkpoint=path, **options), path


@pytest.mark.parametrize("done", [2, 5])
def test_a_short_study_leaves_the_checkpoint_of_an_unfinished_long_one(done):
    with pytest.raises(Cancelled):
        run_as_usual(8, progress=cancel_after(done))
    short, path = run_as_usual(3)
    assert short.is_complete and path.exists()
    long, _ = run_as_usual(8)
    assert long.notes == (f"Resumed with {max(done, 3)} of 8 snapshots done.",)
    assert not path.exists()


def test_a_checkpoint_that_names_no_length_is_kept_while_it_holds_more_runs():
    _, path = run_as_usual(1)
    run_here(plan=StudyPlan(4), checkpoint=path)  # which writes it as 1.0.0 did
    path.write_bytes(path.read_bytes().replace(b"[2,0,", b"[damaged,"))
    assert run_as_usual(2)[1].exists()


def test_the_usual_file_never_stands_in_the_way(monkeypatch, tmp_path):
    _, path = run_as_usual(1)
    path.write_bytes(b"damaged")
    assert run_as_usual(1)[0].is_complete
    with pytest.raises(InputError, match="Workers"), usual_checkpoint(Study(HALL, SETTINGS, PLAN)):
        runner.run_study(HALL, SETTINGS, PLAN, workers=0)
    assert list(path.parent.iterdir()) == []
    (tmp_path / "file").touch()
    monkeypatch.setenv("VENUEPLANNER_HOME", str(tmp_path / "file"))
    study, path = run_as_usual(1)
    assert study.is_complete and path is None


def test_all_that_changes_a_run_changes_the_fingerprint():
    first, wall = HALL.aps[0], Obstacle("Wall", ((0, 0), (1, 0), (1, 1)), 0, 3)
    venues = [
        *(
            replace(HALL, aps=(replace(first, **change), *HALL.aps[1:]))
            for change in ({}, {"tilt_deg": 0}, {"tilt_deg": 30}, {"channel": 2}, {"facing_deg": 9})
        ),
        *(replace(HALL, obstacles=(replace(wall, material=m),)) for m in ("concrete", "glass")),
    ]
    plan = StudyPlan()
    studies = [kind(venue, Settings(), plan) for venue in venues for kind in (Study, HouseStudy)]
    for name, spec in specs(Settings).items():
        value = getattr(Settings, name)
        other = spec.choices[1] if spec.choices else spec.kind(value * 1.001 if value else 1)
        changed = Settings(**{name: other + (other == value) if spec.kind is int else other})
        if spec.group != FULL_HOUSE:
            studies.append(Study(HALL, changed, plan))
        elif name != "required_share":
            studies.append(HouseStudy(HALL, changed, plan))
            assert fingerprint(Study(HALL, changed, plan)) == fingerprint(studies[0])
    assert len(set(map(fingerprint, studies))) == len(studies)
