"""What has been released keeps working. Add to released.json, and never take from it."""

import json
from pathlib import Path

import pytest

import venueplanner as vp
from tests.api.surface import surface
from venueplanner.core.assets import SAMPLES

RELEASED = json.loads((Path(__file__).parent / "released.json").read_text())


def positional(parameters):
    return [name for name in parameters if not name.startswith("*")]


def test_the_public_names_are_the_pinned_ones():
    assert set(surface()["python"]) == set(RELEASED["python"])


def test_released_calls_still_bind():
    today = surface()["python"]
    for name, released in RELEASED["python"].items():
        assert positional(today[name])[: len(positional(released))] == positional(released), name
        assert set(released) <= set(today[name]), name
        assert all(new.endswith("=") for new in set(today[name]) - set(released)), name


@pytest.mark.parametrize(
    "command", ["window", "los", "allocate", "convert", "place", "study", "report", "experiments"]
)
def test_released_flags_and_choices_remain(command):
    today = surface()["commands"][command]
    for group in RELEASED["commands"][command]:
        for flag, choices in RELEASED["flags"][group].items():
            assert set(choices) <= set(today[flag]), flag


def test_results_keep_their_documented_attributes():
    venue, settings = vp.read_venue(SAMPLES["Classroom"]), vp.Settings(users=3)
    run, study = (
        vp.allocate(venue, settings),
        vp.run_study(venue, settings, vp.StudyPlan(1), workers=1),
    )
    results = {
        "coverage": vp.coverage(venue),
        "run": run,
        "allocation": run.allocation,
        "placement": vp.place_aps(venue, settings, vp.PlacementGoal(count=1)),
        "study": study,
        "summary": study.summaries[0],
    }
    for kind, names in RELEASED["results"].items():
        assert [name for name in names if not hasattr(results[kind], name)] == []
