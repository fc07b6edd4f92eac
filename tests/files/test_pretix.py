"""pretix seating plans."""

import json

import pytest

from tests.files.helpers import FIXTURES, notes, positions, read
from venueplanner.core.errors import InputError
from venueplanner.files.import_log import NeedsChoice


@pytest.fixture
def plan():
    return json.loads((FIXTURES / "pretix.json").read_bytes())


def read_plan(folder, plan, **options):
    return read(folder, json.dumps(plan), "plan.json", **options)


def test_a_position_is_zone_plus_row_plus_seat_with_y_down(tmp_path, plan):
    project = read_plan(tmp_path, plan, seat_pitch_m=0.5).project
    seats = project.venue.seats
    assert seats.xy_m[[0, 5, 7]].tolist() == [[2, -3], [3, -3.8], [2.75, -6]]
    labels = (seats.id[7], seats.section[7], seats.row[7], seats.number[7])
    assert labels == ("gallery-A-2", "Gallery", "A", "2")
    assert project.venue.stage_m == (2.5, -1.4, 0)
    assert [3.5, -1, 1.5, -1] in project.backdrop.lines.tolist()


def test_pixels_are_never_taken_for_metres(tmp_path, plan):
    with pytest.raises(NeedsChoice, match="--seat-pitch"):
        read_plan(tmp_path, plan)


def test_a_turned_stage_and_a_plan_with_no_shapes(tmp_path, plan):
    plan["zones"][0]["areas"][0]["rotation"] = 90
    venue = read_plan(tmp_path, plan, seat_pitch_m=0.5).project.venue
    assert venue.stage_m == pytest.approx((1.1, -2, 0))
    del plan["zones"][0]["areas"]
    imported = read_plan(tmp_path, plan, seat_pitch_m=0.5)
    assert imported.project.backdrop is None and "no stage" in notes(imported)


def test_a_damaged_shape_costs_no_seat(tmp_path, plan):
    plan["zones"][0]["areas"][1]["circle"] = {}
    imported = read_plan(tmp_path, plan, seat_pitch_m=0.5)
    assert len(positions(imported)) == 8 and "1 damaged shape" in notes(imported)


@pytest.mark.parametrize(
    "position", [None, [1, 2], {"x": 1}, {"x": "left", "y": 1}, {"x": float("nan"), "y": 1}]
)
def test_a_bad_position_names_its_seat(tmp_path, plan, position):
    plan["zones"][1]["rows"][0]["seats"][1]["position"] = position
    with pytest.raises(InputError, match=r"zones\[1\].rows\[0\].seats\[1\]"):
        read_plan(tmp_path, plan, seat_pitch_m=0.5)
