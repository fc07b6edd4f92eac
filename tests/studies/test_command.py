import json
import os
import signal
import subprocess
import sys
import time
from contextlib import suppress

import pytest

from venueplanner.cli.main import main
from venueplanner.core.assets import SAMPLES, state_folder
from venueplanner.planning.studies import runner

STUDY = ["study", str(SAMPLES["Lecture hall"]), "--users", "20", "--rf-chains", "6"]


def printed(capsys, *words, code=0):
    assert main([*STUDY, "--workers", "1", "--json", *map(str, words)]) == code
    return json.loads(capsys.readouterr().out)


def test_json_has_the_promised_keys_and_nothing_is_left_behind(capsys):
    result = printed(capsys, "--runs", 3)
    assert (result["runs"], result["infeasible_share"]) == (3, 0)
    assert result["mean_sum_rate"] == result["mean_served_sum_rate"] > 0
    assert not list(state_folder().rglob("*.study"))


def test_a_sweep_of_a_setting_and_the_method_is_exported(capsys, tmp_path):
    files = {flag: tmp_path / flag for flag in ("csv", "runs-csv", "seats-csv", "png", "rates-png")}
    sweeps = ["--sweep", "power-dbm=10:30:10", "--sweep", "method=paper,tdma"]
    result = printed(capsys, "--runs", 2, *sweeps, *(f"--{f}={path}" for f, path in files.items()))
    assert [(row["total_power_dbm"], row["method"]) for row in result["results"]] == [
        (power, method) for power in (10, 20, 30) for method in ("paper", "tdma")
    ]
    assert len(files["runs-csv"].read_bytes().splitlines()) == 1 + 2 * 6
    assert files["png"].read_bytes()[:4] == files["rates-png"].read_bytes()[:4] == b"\x89PNG"


def test_a_full_house_is_swept_and_exported(capsys, tmp_path):
    files = {flag: tmp_path / flag for flag in ("csv", "runs-csv", "seats-csv", "png", "rates-png")}
    sweeps = ["--sweep", "active-share=0.1,0.3", "--sweep", "aps=1,3"]
    result = printed(capsys, "--runs", 2, *sweeps, *(f"--{f}={path}" for f, path in files.items()))
    rows = [(row["aps"], row["active_share"], row["users"]) for row in result["results"]]
    assert rows == [(1, 0.1, 31), (1, 0.3, 92), (3, 0.1, 31), (3, 0.3, 92)]
    assert result["results"][1]["short_room"] > 0.5  # one AP takes 20 of the 92
    assert len(files["runs-csv"].read_bytes().splitlines()) == 1 + 2 * 4
    assert files["png"].read_bytes()[:4] == files["rates-png"].read_bytes()[:4] == b"\x89PNG"
    assert main([*STUDY, "--for", "capacity", "--runs", "2", "--workers", "1"]) == 0
    assert capsys.readouterr().out.startswith("Full house · 10% active · 100 Mbit/s each · Traced")


def test_failed_runs_exit_1(capsys, monkeypatch):
    monkeypatch.setattr(runner, "run_trial", lambda *arguments: 1 / 0)
    result = printed(capsys, "--runs", 2, code=1)
    assert (result["runs"], result["mean_sum_rate"], len(result["failures"])) == (0, None, 2)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--runs 0", "Snapshots must be"),
        ("--workers 0", "Workers must be"),
        ("--sweep colour=1", "NAME one of"),
        ("--sweep users=", "from 1 to 100 values"),
        ("--sweep users=1:1000000000000:1", "from 1 to 100 values"),
        ("--sweep power-dbm=nan:1:1", "takes numbers"),
        ("--sweep users=1 --sweep aps=1", "one setting"),
        ("--sweep method=paper --for capacity", "study of allocations"),
        ("--sweep channels=1,2 --for allocation", "study of a full house"),
        ("--sweep users=4 --sweep active-share=0.1", "study of allocations"),
        ("--sweep active-share=10,20", "from 0 to 1"),
        ("--sweep active-share=0,0.5", "active"),
        ("--sweep active-share=0.1 --sweep active-share=0.2", "not as both"),
        ("--design", "only for a sweep over the number of APs"),
        ("--csv same.csv --runs-csv same.csv", "twice"),
        ("--csv absent/out.csv", "Cannot write"),
        ("--checkpoint absent/kept", "Cannot write"),
    ],
)
def test_bad_input_exits_2(capsys, words, cause):
    assert main([*STUDY, *words.split()]) == 2
    assert cause in capsys.readouterr().err


@pytest.mark.skipif(os.name != "posix", reason="needs process groups")
@pytest.mark.parametrize("how", ["Ctrl-C", "kill"])
def test_an_interrupted_study_leaves_no_worker_and_resumes(capsys, tmp_path, how):
    command = [sys.executable, "-m", "venueplanner", *STUDY, "--runs", "100000", "--workers", "2"]
    process = subprocess.Popen(command, stderr=subprocess.PIPE, text=True, start_new_session=True)
    try:
        for _ in range(3000):
            if any(
                path.read_bytes().count(b"\n") > 4 for path in state_folder().rglob("[!.]*.study")
            ):
                break
            time.sleep(0.05)
        if how == "kill":
            process.kill()
        else:
            os.killpg(process.pid, signal.SIGINT)
        errors = process.communicate(timeout=60)[1]  # the pipe is open while any worker lives
    finally:
        if process.returncode is None:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
    if how == "Ctrl-C":
        assert process.returncode == 130
        assert "The finished runs are kept" in errors
        assert "Traceback" not in errors
    resumed = printed(capsys, "--runs", 10)
    assert list(state_folder().rglob("*.study"))  # the long study is still unfinished
    fresh = printed(capsys, "--runs", 10, "--checkpoint", tmp_path / "other")
    assert resumed["notes"][0].startswith("Resumed")
    assert not fresh["notes"]
    assert resumed["results"] == fresh["results"]
