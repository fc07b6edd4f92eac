"""The pins themselves: each kind of break is noticed, and additions are not."""

import pytest

import venueplanner as vp
from tests.api import surface
from tests.api.answers import differences, file_content, keys_of
from tests.api.record import releases
from venueplanner.cli import los

FIRST = releases()["1.0.0"]


def test_a_changed_default_and_a_lost_options_are_noticed(monkeypatch):
    monkeypatch.setitem(vp.PlacementGoal.__init__.__kwdefaults__, "favour", "worst")
    monkeypatch.setitem(vars(vp), "read_aps", lambda path, into: into)
    assert list(surface.broken_signatures(FIRST["signatures"], surface.signatures())) == [
        "PlacementGoal no longer has *favour='mean'",
        "read_aps no longer has **options",
    ]


@pytest.mark.parametrize(
    ("now", "breaks"),
    [
        (["a", "b=1", "c=2", "*d=3", "**more"], False),
        (["a", "c=2", "b=1"], True),
        (["a", "*b=1"], True),
        (["a", "b=1", "*c"], True),
    ],
)
def test_parameters_may_only_be_added_at_the_end_with_a_default(now, breaks):
    assert any(surface.broken_signatures({"f": ["a", "b=1"]}, {"f": now})) == breaks


def test_a_flag_that_starts_to_need_a_value_is_noticed(monkeypatch):
    def add_arguments(parser):
        parser.conflict_handler = parser._optionals.conflict_handler = "resolve"
        as_released(parser)
        parser.add_argument("--json")
        parser.add_argument("--harmless")

    as_released = los.add_arguments
    monkeypatch.setattr(los, "add_arguments", add_arguments)
    (broken,) = surface.broken_flags(FIRST["flags"], surface.flags())
    assert broken.startswith("los --json was {'values': 0")


@pytest.mark.parametrize(
    ("today", "breaks"),
    [
        ({"users": [{"rate": 1.00000001, "ap": None, "new": 2}], "new": 3}, False),
        ({"users": [{"speed": 1.0, "ap": None}]}, True),
        ({"users": [{"rate": 1.001, "ap": None}]}, True),
        ({"users": [{"rate": True, "ap": None}]}, True),
        ({"users": [{"rate": 1.0, "ap": -1}]}, True),
        ({"users": []}, True),
    ],
)
def test_keys_may_be_added_but_not_renamed_or_changed(today, breaks):
    assert any(differences({"users": [{"rate": 1.0, "ap": None}]}, today)) == breaks


@pytest.mark.parametrize(
    ("users", "breaks"), [([{"rate": 2}, {"rate": 3}], False), ([{"speed": 1}], True), ([], True)]
)
def test_a_pin_of_keys_leaves_the_figures_free(users, breaks):
    assert any(differences(keys_of({"users": [{"rate": 1}]}), {"users": users})) == breaks


@pytest.mark.parametrize(("text", "breaks"), [("a,b,c\n1,2,3", False), ("a,c,b\n1,3,2", True)])
def test_columns_may_only_be_added_at_the_end(tmp_path, text, breaks):
    (tmp_path / "before.csv").write_text("a,b\n1,2")
    (tmp_path / "now.csv").write_text(text)
    before, now = (file_content(tmp_path / name) for name in ("before.csv", "now.csv"))
    assert any(differences(before, now)) == breaks
