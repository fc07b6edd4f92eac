"""`capacity` and `place --for capacity`."""

import json
from dataclasses import replace

import pytest

from tests.propagation import rooms
from venueplanner import Project, read_project, save_project
from venueplanner.cli.main import main

AP_KEYS = {"x", "y", "z", "facing_deg", "tilt_deg", "channel"}


@pytest.fixture
def run(tmp_path, capsys):
    seats = rooms.rows()
    path = tmp_path / "hall.venue.json"
    save_project(Project(rooms.hall(replace(seats, occupied=seats.id != "1"))), path)

    def run(command, *flags, code=0, venue=path):
        assert main([command, str(venue), *map(str, flags)]) == code
        printed = capsys.readouterr()
        return (
            printed.err if code else json.loads(printed.out) if "--json" in flags else printed.out
        )

    return run


def test_capacity(run):
    flags = ("--active-share", 0.5, "--demand-mbps", 150, "--channels", 2)
    found = run("capacity", *flags, "--json")
    assert found.keys() >= {"satisfied", "satisfied_ci95", "mean_mbps", "p5_mbps", "outage"}
    assert all(ap.keys() >= AP_KEYS and ap["channel"] in (1, 2) for ap in found["aps"])
    empty, *seats = found["seats"]
    assert (empty["id"], empty["mean_mbps"], empty["satisfied"]) == ("1", None, None)
    assert all(seat["mean_mbps"] > 0 and 0 <= seat["satisfied"] <= 1 for seat in seats)
    text = run("capacity", *flags)
    assert f"{found['satisfied']:.1%}" in text and "Why users fall short" in text


def test_one_snapshot(run):
    flags = ("--snapshot", "--active-share", 0.2, "--max-clients", 3)
    users = run("capacity", *flags, "--json")["users"]
    left_out = [user for user in users if user["ap"] is None]
    assert (len(users), len(left_out)) == (16, 7)
    assert all((u["signal_dbm"], u["sinr_db"], u["mbps"]) == (None, None, 0) for u in left_out)
    assert all(u["mbps"] == u["phy_mbps"] / 6 and 0 <= u["orientation_deg"] < 360 for u in users)
    assert "No room on an AP" in run("capacity", *flags)


def test_a_saved_design_gives_what_it_promised(run, tmp_path, hasty):
    out = tmp_path / "designed.venue.json"
    flags = ("--active-share", 0.3, "--height", 4, "--region=-3,2,3,9")
    found = run("place", "--satisfied", 0.8, *flags, "-o", out, "--json")
    assert found["met"] and found["satisfied"] >= 0.8 and len(found["aps"]) == 2
    assert all(ap.keys() >= AP_KEYS and ap["z"] == 4 for ap in found["aps"])
    assert read_project(out).settings.required_share == 0.8
    judged = run("capacity", "--json", venue=out)
    assert judged["satisfied"] == pytest.approx(found["satisfied"], abs=0.015)
    text = run("place", "--for", "capacity", "--count", 1, *flags)
    assert "Not met" in text and "takes at least 2 APs" in text


@pytest.mark.parametrize("flags", [[], ["--snapshot"]])
def test_a_channel_beyond_those_allowed_is_kept_and_noted(tmp_path, capsys, flags):
    hall, path = rooms.hall(), tmp_path / "fixed.venue.json"
    save_project(Project(replace(hall, aps=[replace(hall.aps[0], channel=6)])), path)
    assert main(["capacity", str(path), "--json", *flags]) == 0
    printed = capsys.readouterr()
    assert json.loads(printed.out)["aps"][0]["channel"] == 6 and "Only 4 channels" in printed.err


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("place --for capacity --target 0.9", "--target is for line of sight"),
        ("place --for coverage --count 2 --satisfied 0.9", "leave out --for coverage"),
        ("place --reaim --count 2", "takes no number"),
        ("place --satisfied 90", "from 0 to 1"),
        ("capacity --active-share 0", "nobody to serve"),
        ("capacity --interval 0", "interval must be"),
    ],
)
def test_refusals(run, words, message):
    assert message in run(*words.split(), code=2)
