import json

import pytest

from venueplanner.cli.main import main
from venueplanner.core.assets import SAMPLES

HALL = str(SAMPLES["Lecture hall"])


def printed(capsys, *words):
    assert main(["allocate", *map(str, words), "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def test_json_has_the_promised_keys(capsys):
    result = printed(capsys, HALL)
    users = result["users"]
    assert (result["method"], result["feasible"]) == ("paper", True)
    assert [user["user"] for user in users] == list(range(43))
    assert result["sum_rate"] == pytest.approx(sum(user["rate"] for user in users))
    assert result["sum_rate"] == pytest.approx(result["stage_sum_rates"][2])
    assert 0.5 < sum(user["power_w"] for user in users) <= 1
    assert {user["ap"] for user in users} == {0, 1, 2}
    assert all(user["seat"] and user["chain"] < 12 and user["antennas"] >= 20 for user in users)


@pytest.mark.parametrize("method", ["paper", "refined", "tdma"])
@pytest.mark.parametrize("users", [20, 50])
def test_a_saved_channel_replays_exactly(capsys, tmp_path, method, users):
    flags = ["--method", method, "--rf-chains", 4, "--seed", 7, "--effort", 0.02, "--users", users]
    first = printed(capsys, HALL, "--save-channel", tmp_path / "s.npz", *flags)
    again = printed(capsys, "--channel", tmp_path / "s.npz", *flags)
    assert again["users"] == [user | {"seat": None} for user in first["users"]]
    assert again["sum_rate"] == first["sum_rate"]


def test_the_objective_and_round_size_are_flags(capsys):
    result = printed(capsys, HALL, "--objective", "max-min", "--round-size", 20)
    assert (result["objective"], result["propagation"]) == ("max-min", "statistical")
    assert (result["rounds"], result["users_per_round"]) == (3, 15)
    assert result["min_rate"] > 0.8 * result["geometric_mean_rate"]
    assert main(["allocate", HALL, "--round-size", "auto"]) == 0
    assert "after each stage: MWCS" in capsys.readouterr().out


def test_an_infeasible_snapshot_is_a_result(capsys):
    result = printed(capsys, HALL, "--min-rate", 9)
    unserved = [user for user in result["users"] if user["ap"] is None]
    assert not result["feasible"]
    assert 0 < len(unserved) < 43
    assert all(user["rate"] == 0 and user["fault"] for user in unserved)
    assert any(unserved[0]["seat"] in problem for problem in result["problems"])


def test_the_summary_warns_above_the_eirp_limit(capsys):
    for power_dbm, warns in (("10", False), ("45", True)):
        assert main(["allocate", HALL, "--power-dbm", power_dbm]) == 0
        output = capsys.readouterr()
        assert all(text in output.out for text in ("Sum rate", "Jain", "Peak EIRP"))
        assert ("over the 40 dBm limit" in output.err) == warns


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ([], "required"),
        ([HALL, "--channel", "s.npz"], "not allowed"),
        (["--channel", HALL], "not an .npz"),
        ([HALL, "--users", "9999"], "occupied seats"),
        ([HALL, "--method", "exhaustive"], "cannot finish"),
        ([HALL, "--save-channel", "absent/s.npz"], "Cannot write"),
    ],
)
def test_bad_input_exits_2(capsys, words, cause):
    assert main(["allocate", *words]) == 2
    output = capsys.readouterr()
    assert cause in output.err
    assert not output.out
