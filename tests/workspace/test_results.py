"""What each kind of result depends on, and that the project file keeps the stored ones."""

import json
from dataclasses import replace

import pytest

import venueplanner as vp
from venueplanner.core.assets import SAMPLES
from venueplanner.core.declared import specs
from venueplanner.planning.placement.rates import study_layouts
from venueplanner.venue.edits import with_items, with_seats
from venueplanner.workspace import kinds
from venueplanner.workspace.kinds import PLACEMENT, PLACEMENT_RATES, STUDY
from venueplanner.workspace.results import Kept

SMALL = vp.Settings(users=5, rf_chains=2, antennas=12, cooling=0.1)


def keeping(project, kind, value):
    return replace(project, results=project.results.keeping(Kept(kind, project.inputs, value)))


def out_of_date(project):
    return [kept.kind for kept in project.results.kept if project.current(kept.kind) is None]


def with_settings(project, **values):
    return replace(project, settings=replace(project.settings, **values))


@pytest.fixture(scope="module")
def project():
    venue = vp.read_venue(SAMPLES["Classroom"])
    placement = vp.place_aps(venue, SMALL, vp.PlacementGoal(count=1))
    plan = vp.StudyPlan(2, ("paper", "tdma"), "total_power_dbm", (20, 30))
    project = vp.Project(venue, SMALL, run=vp.allocate(venue, SMALL))
    project = keeping(project, STUDY, vp.run_study(venue, SMALL, plan, workers=1))
    project = keeping(project, PLACEMENT, placement)
    return keeping(project, PLACEMENT_RATES, study_layouts(venue, SMALL, placement, 1))


def test_another_method_outdates_the_curves_sum_rates(project):
    changed = with_settings(project, method="tdma-rounds")
    assert changed.current(PLACEMENT_RATES) is None
    assert out_of_date(changed) == [PLACEMENT_RATES]
    assert (changed.placement, changed.study) == (project.placement, project.study)


def test_another_snapshot_outdates_only_the_run(project):
    changed = with_settings(project, seed=1)
    assert (changed.current_run, out_of_date(changed)) == (None, [])


def test_accepting_a_placement_keeps_its_curve_but_not_the_study(project):
    accepted = replace(project, venue=replace(project.venue, aps=project.placement.aps))
    assert out_of_date(accepted) == [STUDY]
    pinned = replace(project, venue=with_items(project.venue, "aps", [0], pinned=True))
    assert pinned.placement is pinned.current(PLACEMENT_RATES) is None


def test_a_new_curve_ends_the_rates_of_the_old_one(project):
    assert keeping(project, PLACEMENT, project.placement).results.latest(PLACEMENT_RATES) is None


def other_value(name, spec):
    value = getattr(SMALL, name)
    if spec.choices:
        return next(choice for choice in spec.choices if choice != value)
    if value is None:
        return {"device_offset_m": 0.4, "min_antennas": 3}[name]
    return value + 1 if spec.kind is int else value * 0.75


@pytest.mark.parametrize("name", sorted(set(specs(SMALL)) - kinds.RUN.settings))
def test_a_run_is_the_same_under_any_setting_that_it_does_not_depend_on(project, name):
    changed = with_settings(project, **{name: other_value(name, specs(SMALL)[name])})
    assert changed.current_run.allocation == vp.allocate(changed.venue, changed.settings).allocation


def test_a_curve_is_the_same_under_all_the_settings_that_it_does_not_depend_on(project):
    unused = set(specs(SMALL)) - PLACEMENT.dependence.settings - {"seed"}
    changed = with_settings(project, **{n: other_value(n, specs(SMALL)[n]) for n in unused})
    fresh = vp.place_aps(changed.venue, changed.settings, vp.PlacementGoal(count=1))
    assert changed.placement == fresh


def test_results_are_saved_whether_current_or_not(project, tmp_path):
    path = tmp_path / "a.venue.json"
    raised = replace(project, venue=with_seats(project.venue, [0], z_m=0.3))
    for saved, copies_of_the_seats in ((project, 1), (raised, 7)):
        vp.save_project(saved, path)
        assert vp.read_project(path) == saved
        assert path.read_text().count('"xyz_m"') == copies_of_the_seats
    undone = replace(vp.read_project(path), venue=project.venue)
    assert undone.study.summary(1, "tdma").sum_rate == project.study.summary(1, "tdma").sum_rate


@pytest.mark.parametrize(
    ("keys", "value", "cause"),
    [
        ("study.value.trials.0.seat.0", 40, "seat holds 40"),
        ("study.value.trials.1.point", 2, "point holds 2"),
        ("study.value.trials.0.rate", [[1.0]], "rate has the shape"),
        ("study.value.plan.methods", [], "no method"),
        ("placement.value.curve.0.aps.0.z_m", "high", "Expected a number"),
        ("placement.inputs", 3, "Expected an object"),
        ("studdy", {}, "unknown key"),
    ],
)
def test_a_damaged_result_is_named(project, tmp_path, keys, value, cause):
    vp.save_project(project, path := tmp_path / "a.venue.json")
    record = json.loads(path.read_bytes())
    part = record["results"]
    *parents, last = [int(key) if key.isdigit() else key for key in keys.split(".")]
    for key in parents:
        part = part[key]
    part[last] = value
    path.write_text(json.dumps(record))
    with pytest.raises(vp.InputError, match=f"project.results.*{cause}"):
        vp.read_project(path)
