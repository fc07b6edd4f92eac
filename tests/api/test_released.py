"""A program written against any release keeps working, and gets the same answers."""

import json

import pytest

import venueplanner
from tests.api import surface
from tests.api.answers import differences
from tests.api.calls import CALLS, INPUTS, answer
from tests.api.record import releases

RELEASES = releases()


@pytest.mark.parametrize("release", RELEASES)
def test_released_calls_still_bind_with_the_same_defaults(release):
    broken = surface.broken_signatures(RELEASES[release]["signatures"], surface.signatures())
    assert list(broken) == []


@pytest.mark.parametrize("release", RELEASES)
def test_released_flags_are_still_read_the_same_way(release):
    assert list(surface.broken_flags(RELEASES[release]["flags"], surface.flags())) == []


def test_every_public_name_and_flag_is_pinned():
    newest = RELEASES[venueplanner.__version__]
    assert (surface.signatures(), surface.grouped(surface.flags())) == (
        newest["signatures"],
        newest["flags"],
    ), "Before this release is out, record it again: see tests/api/record.py."


@pytest.mark.usefixtures("qapp")
@pytest.mark.parametrize("call", CALLS, ids=lambda call: call[:70])
def test_released_answers_are_still_given(call, tmp_path):
    pinned = [each["answers"][call] for each in RELEASES.values() if call in each["answers"]]
    assert pinned, "Record this call: see tests/api/record.py."
    today = answer(call, tmp_path)
    assert [line for released in pinned for line in differences(released, today)] == []


def test_a_project_of_format_2_opens_whole(tmp_path):
    """It holds a room, aims, a run, report options and every kind of stored result."""
    released, again = INPUTS / "format2.venue.json", tmp_path / "again.venue.json"
    project = venueplanner.read_project(released)
    assert project.out_of_date() == []
    venueplanner.save_project(project, again)
    before, now = (json.loads(path.read_bytes()) for path in (released, again))
    assert len(before["results"]) == 5
    assert list(differences(before | {"version": "..."}, now)) == []
