"""Help, and the streams, shortcuts and first launches of other people's machines."""

import configparser
import io
import os
import re
import shlex
import subprocess
import sys
import time

import pytest

from venueplanner.cli import desktop, launcher, los, output
from venueplanner.cli.help_pages import COMMANDS, command_parser
from venueplanner.cli.main import main
from venueplanner.core.assets import SAMPLES
from venueplanner.core.declared import specs
from venueplanner.core.progress import compiling
from venueplanner.core.settings import Settings

ROOM = str(SAMPLES["Classroom"])


def printed(capsys, *words):
    assert main(words) == 0
    return capsys.readouterr().out


def test_bare_help_fits_one_screen_and_leads_with_the_commands(capsys):
    lines = printed(capsys, "--help").splitlines()
    assert len(lines) < 40 and max(map(len, lines)) <= 90
    assert set(COMMANDS) <= {line.split()[0] for line in lines[:20] if line}
    assert "--power-dbm" in printed(capsys, "--help-all")


@pytest.mark.parametrize("command", COMMANDS)
def test_a_commands_help_is_short_and_help_all_has_every_flag(capsys, command):
    short, whole = (printed(capsys, command, flag) for flag in ("--help", "--help-all"))
    assert len(short.splitlines()) < 150
    assert all(f"  {flag} " in short for flag in COMMANDS[command].settings.split())
    if COMMANDS[command].settings:
        assert all(spec.flag_for(name) in whole for name, spec in specs(Settings).items())


@pytest.mark.parametrize("page", ["", *COMMANDS])
def test_every_example_in_the_help_parses(capsys, page):
    examples = re.findall(r"^  venueplanner (.*)", printed(capsys, *page.split(), "-h"), re.M)
    assert examples or not COMMANDS[page].needs
    for command, *words in map(shlex.split, examples):
        module = __import__(f"venueplanner.cli.{command}", fromlist=["run"])
        module.add_arguments(parser := command_parser(command, module))
        parser.parse_args(words)


def test_a_mistyped_command_gets_a_suggestion(capsys):
    assert main(["alocate", ROOM]) == 2
    assert "Did you mean allocate?" in capsys.readouterr().err


@pytest.mark.parametrize("encoding", ["cp1252", "cp437", "ascii"])
def test_a_narrow_code_page_takes_all_output(monkeypatch, tmp_path, encoding):
    for name in ("stdout", "stderr"):
        monkeypatch.setattr(sys, name, io.TextIOWrapper(io.BytesIO(), encoding))
    for words in [["--help"], ["--help-all"], *([name, "--help-all"] for name in COMMANDS)]:
        assert main(words) == 0
    assert b"\\u" not in sys.stdout.buffer.getvalue()  # each of our own signs has a plain form
    (tmp_path / "v.csv").write_text("kind,id,x,y,z\nseat,Ő席,0,3,0\nap,A,0,0,3\n", encoding="utf-8")
    assert main(["los", str(tmp_path / "v.csv")]) == 0
    assert b"O\\u5e2d" in sys.stdout.buffer.getvalue()
    assert main(["los", "席.csv"]) == 2
    assert sys.stdout.errors == "strict"


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full and a POSIX shell")
@pytest.mark.parametrize(
    ("line", "code", "said"),
    [
        ("--help >/dev/full", 2, "Cannot write the output: No space left on device."),
        ("convert {room} out.csv --json >/dev/full", 2, "Cannot write the output: No space"),
        ("convert {room} out.csv --units ft --stage top 2>/dev/full", 0, ""),
        ("convert missing.csv out.csv 2>/dev/full", 2, ""),
        ("convert {room} out.csv >&- 2>&-", 0, ""),
    ],
)
def test_a_full_or_closed_stream_gives_no_traceback(tmp_path, line, code, said):
    words = line.format(room=shlex.quote(ROOM))
    command = f"{shlex.quote(sys.executable)} -m venueplanner {words}"
    done = subprocess.run(command, shell=True, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == code
    assert said in done.stderr and done.stderr.count("\n") == bool(said)


@pytest.mark.skipif(os.name != "posix", reason="needs symbolic links")
@pytest.mark.parametrize(
    "line",
    [
        "convert ROOM LOOP",
        "convert LOOP out.csv",
        "report ROOM -o LOOP",
        "place ROOM --count 1 -o LOOP",
        "allocate ROOM --save-channel LOOP",
        "study ROOM --runs 1 --csv LOOP",
        "study ROOM --runs 1 --checkpoint LOOP",
        "experiments -o LOOP",
        "LOOP",
    ],
)
def test_a_loop_of_links_is_refused_by_name(capsys, tmp_path, monkeypatch, line):
    monkeypatch.chdir(tmp_path)
    os.symlink("loop.csv", "loop.csv")  # noqa: PTH211
    assert main([{"ROOM": ROOM, "LOOP": "loop.csv"}.get(w, w) for w in line.split()]) == 2
    assert "loop.csv" in capsys.readouterr().err


@pytest.mark.parametrize("compiles", [True, False])
def test_a_command_says_once_that_it_is_compiling(capsys, monkeypatch, compiles):
    def run(args):
        if compiles:
            compiling.set()
        time.sleep(0.3)
        compiling.clear()

    monkeypatch.setattr(output, "_COMPILING_POLL_S", 0.01)
    monkeypatch.setattr(los, "run", run)
    assert main(["los", ROOM]) == 0
    assert capsys.readouterr().err.count("Compiling") == compiles


@pytest.mark.skipif(sys.platform != "linux", reason="the menu is Linux's")
def test_the_desktop_entry_is_added_and_removed(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    monkeypatch.setattr(desktop.sys, "executable", '/opt/my "hall" $5 100%/python')
    assert main(["desktop"]) == 0
    (path,) = (tmp_path / "applications").iterdir()
    (entries := configparser.ConfigParser(interpolation=None)).read(path)
    entry = entries["Desktop Entry"]
    assert entry["Exec"] == r'"/opt/my \\"hall\\" \\$5 100%%/python" -P -m venueplanner %f'
    assert os.path.isfile(entry["Icon"])  # noqa: PTH113
    assert main(["desktop", "--remove"]) == main(["desktop", "--remove"]) == 0
    assert not path.exists()


def test_with_no_console_a_refusal_is_shown_in_a_box(qapp, monkeypatch):
    from PySide6.QtWidgets import QMessageBox

    shown = []
    monkeypatch.setattr(QMessageBox, "exec", lambda box: shown.append(box.text()))
    monkeypatch.setattr(sys, "argv", ["venueplanner-window", "missing.csv"])
    monkeypatch.setattr(sys, "stdout", None)
    monkeypatch.setattr(sys, "stderr", None)
    assert launcher.launch() == 2
    assert shown[0].startswith("missing.csv is neither a file")
