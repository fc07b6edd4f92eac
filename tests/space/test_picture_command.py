"""`venueplanner picture`."""

import json
import os
import subprocess
import sys
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
from PySide6.QtGui import QImage

from venueplanner import Project, read_venue, save_project
from venueplanner.cli.main import main
from venueplanner.cli.picture_maps import MAPS
from venueplanner.core.assets import SAMPLE_PROJECTS, SAMPLES
from venueplanner.venue import edits
from venueplanner.venue.model import Venue

CLASSROOM, THEATRE = str(SAMPLE_PROJECTS["Classroom"]), str(SAMPLE_PROJECTS["Theatre"])


@pytest.fixture
def picture(qapp, tmp_path):
    def take(*words, venue=CLASSROOM):
        path = tmp_path / "out.png"
        assert main(["picture", venue, "-o", str(path), "--size", "480x300", *words]) == 0
        image = QImage(path).convertToFormat(QImage.Format.Format_RGB888)
        return np.array(image.constBits()).reshape(300, 480, 3).astype(int)

    return take


def test_it_needs_no_display(tmp_path):
    bare = {k: v for k, v in os.environ.items() if "DISPLAY" not in k and k != "QT_QPA_PLATFORM"}
    words = ["picture", CLASSROOM, "-o", str(tmp_path / "a.png"), "--view", "3d", "--json"]
    words += ["--map", "floor", "--size", "1501x903"]
    printed = subprocess.check_output([sys.executable, "-m", "venueplanner", *words], env=bare)
    assert json.loads(printed)["view"] == "3d"
    assert QImage(tmp_path / "a.png").size().toTuple() == (1501, 903)


def test_each_flag_changes_the_picture_and_the_same_flags_give_the_same_one(picture):
    choices = [
        (), ("--view", "3d"), ("--camera", "side"), ("--from-ap", "ap1"),
        ("--from-seat", read_venue(CLASSROOM).seats.id[20]), ("--view", "3d", "--theme", "dark"),
    ]  # fmt: skip
    pictures = [picture(*words) for words in choices]
    assert len({each.tobytes() for each in pictures}) == len(choices)
    assert all((np.ptp(each, axis=2) > 80).mean() > 0.005 for each in pictures)  # coloured seats
    assert pictures[-1].mean() < 128 < pictures[1].mean()
    assert np.array_equal(picture("--view", "3d"), pictures[1])


def test_every_map_is_its_own(picture):
    assert len({picture("--map", name).tobytes() for name in MAPS}) == len(MAPS)


@pytest.mark.parametrize("view", ["plan", "3d"])
def test_a_level_is_chosen_by_name_or_number(picture, view):
    words = ("--view", view, "--map", "floor")
    by_name = picture(*words, "--level", "balcony", venue=THEATRE)
    assert np.array_equal(by_name, picture(*words, "--level", "2", venue=THEATRE))
    assert not np.array_equal(by_name, picture(*words, venue=THEATRE))


@pytest.mark.parametrize("view", ["plan", "3d"])
def test_an_svg_is_well_formed_whatever_the_names(qapp, tmp_path, view):
    venue = edits.with_items(read_venue(SAMPLES["Classroom"]), "aps", [0], name="A\x01\x0b\ufffe<&")
    save_project(Project(replace(venue, name="\x02")), source := tmp_path / "odd.venue.json")
    assert main(["picture", str(source), "-o", str(tmp_path / "a.svg"), "--view", view]) == 0
    root = ElementTree.parse(tmp_path / "a.svg").getroot()
    words = " ".join(root.itertext())
    assert "AP2" in words
    assert "<&" in words
    assert len(root.findall(".//{*}image")) == (view == "3d")


def test_an_empty_venue_has_a_picture_but_no_map(picture, tmp_path, capsys):
    save_project(Project(Venue()), source := tmp_path / "empty.venue.json")
    assert picture("--view", "3d", venue=str(source)).std() > 1
    assert main(["picture", str(source), "-o", str(tmp_path / "a.png"), "--map", "los"]) == 2
    assert "needs seats" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["-o", "a.jpg"], ".png or .svg"),
        (["--size", "90000x100"], "8,000 pixels"),
        (["--size", "large"], "1600x1000"),
        (["--from-ap", "AP99"], "The venue has AP1"),
        (["--from-seat", ""], "nothing is named"),
        (["--view", "plan", "--camera", "top"], "--view 3d"),
        (["--level", "1"], "only one level"),
    ],
)
def test_bad_flags_are_refused_and_write_nothing(tmp_path, monkeypatch, capsys, words, cause):
    monkeypatch.chdir(tmp_path)
    assert main(["picture", CLASSROOM, "-o", "a.png", *words]) == 2
    assert cause in capsys.readouterr().err
    assert not list(tmp_path.iterdir())
