"""A program written against any release keeps working, and gets the same answers."""

import pytest

from tests.api import surface
from tests.api.answers import differences
from tests.api.calls import CALLS, answer
from tests.api.record import releases

RELEASES = releases()


@pytest.mark.parametrize("release", RELEASES)
def test_released_calls_still_bind_with_the_same_defaults(release):
    broken = surface.broken_signatures(RELEASES[release]["signatures"], surface.signatures())
    assert list(broken) == []


@pytest.mark.parametrize("release", RELEASES)
def test_released_flags_are_still_read_the_same_way(release):
    assert list(surface.broken_flags(RELEASES[release]["flags"], surface.flags())) == []


@pytest.mark.usefixtures("qapp")
@pytest.mark.parametrize("call", CALLS, ids=lambda call: call[:70])
def test_released_answers_are_still_given(call, tmp_path):
    pinned = [each["answers"][call] for each in RELEASES.values() if call in each["answers"]]
    assert pinned, "Record this call: see tests/api/record.py."
    today = answer(call, tmp_path)
    assert [line for released in pinned for line in differences(released, today)] == []
