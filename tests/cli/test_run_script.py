"""`./run`, with a stand-in for its environment's Python that only logs what it is asked."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs bash")

STAND_IN = """#!/bin/sh
[ "$1" = -c ] || echo "$*" >>"$(dirname "$0")/log"
[ "$3" != compile ] || exit "${COMPILE_EXIT:-0}"
"""


@pytest.fixture
def run(tmp_path):
    """Gives the calls that one use makes."""
    shutil.copy(Path(__file__).parents[2] / "run", tmp_path)
    (tmp_path / "pyproject.toml").touch()
    (python := tmp_path / ".venv/bin/python").parent.mkdir(parents=True)
    python.write_text(STAND_IN)
    python.chmod(0o755)

    def use(*words, **variables):
        (log := python.with_name("log")).write_text("")
        subprocess.run(["bash", tmp_path / "run", *words], env=os.environ | variables)
        return [line.removeprefix("-m venueplanner ") for line in log.read_text().splitlines()]

    return use


def test_it_installs_wheels_and_compiles_once_for_each_install(run, tmp_path):
    install, *rest = run("los", "hall.csv")
    assert install.startswith("-m pip install") and "--prefer-binary" in install
    assert rest == ["compile", "los hall.csv"]
    assert run("los", "hall.csv") == ["los hall.csv"]
    (tmp_path / "pyproject.toml").write_text("# changed")
    assert run("los", "hall.csv")[1:] == rest


def test_help_does_not_wait_for_the_compiler(run):
    assert run("los", "--help")[1:] == ["los --help"]


def test_ctrl_c_while_it_compiles_stops_it_and_a_failure_does_not(run):
    assert run("los", COMPILE_EXIT="130")[1:] == ["compile"]
    assert run("los", COMPILE_EXIT="1") == ["compile", "los"]
