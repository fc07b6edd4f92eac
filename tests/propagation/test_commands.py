import json
import math

import numpy as np
import pytest

from tests.propagation import plain, rooms
from venueplanner import Project, Settings, save_project
from venueplanner.cli import paths as paths_command
from venueplanner.cli.main import main
from venueplanner.propagation.tracker import signal_map


@pytest.fixture
def hall(tmp_path):
    path = tmp_path / "hall.venue.json"
    save_project(Project(rooms.hall()), path)
    return str(path)


def printed(capsys, *words):
    assert main([*words, "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def test_paths_gives_the_seats_asked_for_at_their_turn(hall, capsys):
    venue = rooms.hall()
    seats = printed(capsys, "paths", hall, "--seat", "42", "--seat", "7", "--turn-deg", "-70")[
        "seats"
    ]
    assert [seat["id"] for seat in seats] == ["42", "7"]
    psi = venue.seat_facings_rad()[41] - math.radians(70)
    expected = plain.Room(venue, Settings()).paths(41, psi)
    ours, expected = (
        sorted(each, key=lambda p: p["length_m"]) for each in (seats[0]["paths"], expected)
    )
    for path, plainly in zip(ours, expected, strict=True):
        via = plainly["via"]
        assert path.pop("via") == (None if via is None else venue.obstacles[via].name)
        assert set(path) == {"ap", "length_m", "gain_db", "body_loss_db", "signal_dbm"}
        assert path == pytest.approx({key: plainly[key] for key in path}, abs=0.01)


def test_paths_of_every_seat_are_one_object_however_they_are_printed(hall, capsys, monkeypatch):
    whole = printed(capsys, "paths", hall)
    monkeypatch.setattr(paths_command, "_LINKS_AT_ONCE", 60)
    assert printed(capsys, "paths", hall) == whole and len(whole["seats"]) == 80
    assert main(["paths", hall]) == 0
    assert "These are the first" in capsys.readouterr().out


def test_signal_prints_the_map(hall, capsys):
    seats = printed(capsys, "signal", hall, "--eirp-limit-dbm", "25")["seats"]
    found = signal_map(rooms.hall(), Settings(eirp_limit_dbm=25))
    for key in ("median_dbm", "rate_mbps", "outage"):
        assert np.array_equal([seat[key] for seat in seats], getattr(found, key))
    assert main(["signal", hall]) == 0
    assert "The weakest seats" in capsys.readouterr().out


def test_no_link_is_null(tmp_path, capsys):
    (venue := tmp_path / "seats.csv").write_text("id,x,y\nA1,0,3\nA2,0.6,3\nB1,0,4\n")
    assert printed(capsys, "signal", str(venue))["seats"][0] == {
        "id": "A1", "median_dbm": None, "rate_mbps": 0, "outage": 1, "ap": None
    }  # fmt: skip
    assert printed(capsys, "paths", str(venue))["seats"][1] == {"id": "A2", "paths": []}


@pytest.mark.parametrize(
    ("flags", "message"),
    [(["--seat", "Z9"], "No seat has the id Z9"), (["--turn-deg", "nan"], "finite number")],
)
def test_bad_flags_are_refused_with_nothing_printed(hall, capsys, flags, message):
    assert main(["paths", hall, "--json", *flags]) == 2
    output = capsys.readouterr()
    assert message in output.err and not output.out


def test_a_saved_traced_channel_replays_exactly(hall, capsys, tmp_path):
    saved, quick = (
        str(tmp_path / "channel.npz"),
        ["--steps-per-temperature", "1", "--rf-chains", "3"],
    )
    flags = ["--propagation", "traced", "--users", "14", "--save-channel", saved]
    run = printed(capsys, "allocate", hall, *flags, *quick)
    again = printed(capsys, "allocate", "--channel", saved, *quick)
    assert [user["rate"] for user in again["users"]] == [user["rate"] for user in run["users"]]
    assert run["sum_rate"] > 0
