import json
import os
import shutil
import signal
import subprocess
import sys

import numpy as np
import pytest

from venueplanner import Settings, coverage, read_venue
from venueplanner.cli.main import main
from venueplanner.core.assets import SAMPLES
from venueplanner.core.declared import specs

ROOM, THEATRE = str(SAMPLES["Classroom"]), str(SAMPLES["Theatre"])


@pytest.fixture
def result(capsys):
    def run(*words):
        assert main([*map(str, words), "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    return run


@pytest.fixture
def refusal(capsys):
    def run(*words):
        assert main(list(map(str, words))) == 2
        printed = capsys.readouterr()
        assert printed.out == ""
        return printed.err

    return run


def test_los_gives_arcs_whose_lengths_are_the_uniform_probabilities(result):
    record = result("los", THEATRE, "--orientation", "uniform", "--causes")
    assert [seat["id"] for seat in record["seats"]] == read_venue(THEATRE).seats.id.tolist()
    assert record["mean_p_any"] == pytest.approx(np.mean([s["p_any"] for s in record["seats"]]))
    causes = set()
    for seat in record["seats"]:
        for p_los, clear, blocked in zip(
            seat["p_los"], seat["clear_arcs_deg"], seat["blocked_arcs"], strict=True
        ):
            assert all(0 <= low < high <= 360 for low, high in clear)
            assert np.diff(clear).sum() / 360 == pytest.approx(p_los, abs=1e-6)
            assert np.diff([arc["arc_deg"] for arc in blocked]).sum() / 360 == pytest.approx(
                1 - p_los, abs=1e-5
            )
            causes |= {
                arc["name"] if arc["cause"] == "obstacle" else arc["cause"] for arc in blocked
            }
    assert {"self", "seat", "Balcony slab", "Pillar 2"} <= causes


def test_los_summary_and_a_venue_without_aps(result, capsys, tmp_path):
    assert main(["los", ROOM]) == 0
    assert f"{coverage(read_venue(ROOM)).mean_p_any:.3f}" in capsys.readouterr().out
    (tmp_path / "bare.csv").write_text("x,y\n0,1\n0.6,1\n")
    assert result("los", tmp_path / "bare.csv")["seats"][0] == {
        "id": "1",
        "p_any": 0,
        "p_los": [],
        "clear_arcs_deg": [],
    }


def test_place_keeps_to_its_region_and_saves_what_it_promises(result, tmp_path):
    out = tmp_path / "placed.csv"
    record = result("place", ROOM, "--count", 2, "--height", 3.5, "--region=-3,0,-1,2", "-o", out)
    assert all(-3 <= ap["x"] <= -1 and 0 <= ap["y"] <= 2 and ap["z"] == 3.5 for ap in record["aps"])
    assert result("los", out)["mean_p_any"] == pytest.approx(record["mean_p_any"])


def test_place_with_a_target_pins_and_rates(result):
    record = result(
        "place", ROOM, "--target", 0.9, "--pin", "--line=-3,4,3,4", "--rate-runs", 2, "--users", 6
    )
    assert record["reached"]
    assert record["mean_p_any"] >= 0.9
    assert [(ap["pinned"], ap["y"]) for ap in record["aps"][:3]] == [
        (True, 1.5),
        (True, 3.5),
        (False, 4),
    ]
    assert all(point["mean_sum_rate"] > 0 for point in record["curve"])


def test_report_needs_no_display_and_agrees_with_allocate(result, tmp_path):
    bare = {
        k: v
        for k, v in os.environ.items()
        if k not in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    }
    flags = ["--users", "9", "--seed", "4"]
    words = [
        sys.executable,
        "-m",
        "venueplanner",
        "report",
        THEATRE,
        "-o",
        tmp_path / "r.pdf",
        "--json",
        *flags,
    ]
    printed = subprocess.run(words, env=bare, capture_output=True, check=True).stdout
    assert json.loads(printed)["sum_rate"] == result("allocate", THEATRE, *flags)["sum_rate"]
    assert (tmp_path / "r.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize("value", ["-1e9", "nan", "inf", "1e30", "x"])
def test_every_setting_refuses_nonsense_and_names_its_flag(refusal, value):
    for name, spec in specs(Settings).items():
        assert spec.flag_for(name) in refusal("los", ROOM, f"{spec.flag_for(name)}={value}")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["los", "missing.csv"], "missing.csv"),
        (["lso"], "neither a file nor a command"),
        (["allocate", ROOM, "--users", 0], "--users"),
        (["allocate", ROOM, "--body-height-m", 3, "--body-radius-m", 1], "inside the person"),
        (["los", ROOM, "--body-height-m", 3, "--body-radius-m", 1], "inside the person"),
        (["place", ROOM], "either a number of APs or a target"),
        (["place", ROOM, "--count", 9999], "--count"),
        (["place", ROOM, "--count", 1, "--height", "nan"], "--height"),
        (["place", ROOM, "--count", 1, "--region=1,2,3"], "four numbers"),
        (["place", ROOM, "--count", 1, "--region=0,0,nan,1"], "--region"),
        (["place", ROOM, "--count", 1, "-o", ROOM], "being read"),
        (["report", ROOM, "-o", ROOM], "being read"),
        (["report", ROOM, "-o", "r.docx"], ".pdf"),
        (["report", ROOM, "-o", "no/such/r.pdf"], "folder does not exist"),
        (["report", ROOM, "-o", "r.pdf", "--compare", "best"], "best"),
    ],
)
def test_bad_input_exits_2_with_its_cause(refusal, words, cause):
    assert cause in refusal(*words)


@pytest.mark.parametrize(
    "words",
    [
        *(
            f"study FILE --runs 1 --users 2 --workers 1 {flag} FILE"
            for flag in ("--csv", "--runs-csv", "--seats-csv", "--png", "--rates-png")
        ),
        "study ROOM --runs 1 --users 2 --workers 1 --aps FILE --csv FILE",
        "allocate FILE --users 2 --save-channel FILE",
        "allocate ROOM --users 2 --aps FILE --save-channel FILE",
        "allocate --channel FILE --save-channel FILE",
        "experiments FILE -o FOLDER",
    ],
)
def test_no_output_replaces_an_input(refusal, tmp_path, words):
    file = tmp_path / "points.csv"  # a name that `experiments` writes
    shutil.copy(ROOM, file)
    before, paths = file.read_bytes(), {"FILE": file, "FOLDER": tmp_path, "ROOM": ROOM}
    assert "being read" in refusal(*(paths.get(word, word) for word in words.split()))
    assert file.read_bytes() == before


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_ctrl_c_stops_a_command_cleanly(tmp_path):
    words = ["place", SAMPLES["Arena"], "--count", "40", "-o", tmp_path / "out.csv"]
    with subprocess.Popen(
        [sys.executable, "-m", "venueplanner", *words], stderr=subprocess.PIPE, text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a shell's & ignores it
    ) as child:  # fmt: skip
        assert any("%" in line for line in child.stderr)
        child.send_signal(signal.SIGINT)
        assert "Traceback" not in child.stderr.read()
    assert child.returncode == 130
    assert list(tmp_path.iterdir()) == []


def test_the_window_starts_without_the_heavy_libraries():
    code = "import sys, venueplanner.cli.window, venueplanner.gui.app; print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    ).stdout.split()
    assert not {"numba", "scipy", "cvxpy", "shapely", "pyqtgraph", "ezdxf"} & set(loaded)
