"""The convert command, on our fixtures and on other people's files."""

import csv
import json
import subprocess
import sys

import pytest

from tests.files.helpers import FIXTURES, text_of
from venueplanner.cli.main import main
from venueplanner.core.assets import SAMPLE_PROJECTS, SAMPLES
from venueplanner.files.project.file import read_project

PITCH = ["--seat-pitch", "0.55"]


@pytest.fixture
def convert(tmp_path, capsys):
    def run(source, *flags, target="out.csv"):
        code = main(["convert", str(source), str(tmp_path / target), "--json", *map(str, flags)])
        out, err = capsys.readouterr()
        return code, json.loads(out) if out else None, err

    return run


@pytest.mark.parametrize(
    ("name", "flags", "seats"),
    [
        ("arena_hurricanes_sec101.csv", PITCH, 265),
        ("lecture_hall_clough152.xlsx", ["--units", "in"], 199),
        ("chapel_camera_pixels_noheader.csv", PITCH, 183),
        ("grid_columbia_havemeyer309.txt", [], 319),
        ("arena_ots_no_coords.csv", [], 13_660),
        ("pretix_show_polygon.json", PITCH, 1132),
        ("campus_udg_cut_r12.dxf", [], 79),
        ("auditorium_synthetic_3dface.dxf", [], 616),
        ("hall_paths_in_rows.svg", PITCH, 456),
        ("theatre_rects.svg", PITCH, 31),
        ("stadium_keyed_by_id.json", PITCH, 16_054),
        ("pretix_floors_overlap.json", PITCH, 738),
    ],
)
def test_other_peoples_files(shared, convert, name, flags, seats):
    if flags:
        code, _, err = convert(shared / "venues" / name)
        assert code == 2 and "--seat-pitch" in err
    code, result, _ = convert(shared / "venues" / name, *flags)
    assert (code, result["seats"]) == (0, seats)


@pytest.mark.parametrize(
    ("name", "sections", "rows", "stage_is_below"),
    [("hall_paths_in_rows.svg", 4, 24, True), ("theatre_rects.svg", 2, 3, False)],
)
def test_other_peoples_seat_maps(shared, convert, tmp_path, name, sections, rows, stage_is_below):
    convert(shared / "venues" / name, *PITCH, target="out.venue.json")
    venue = read_project(tmp_path / "out.venue.json").venue
    assert (len(set(venue.seats.section)), len(set(venue.seats.row))) == (sections, rows)
    assert set(venue.seats.xy_m[:, 1] > venue.stage_m[1]) == {stage_is_below}


def test_a_map_of_sections_is_offered_as_a_backdrop(shared, convert):
    code, _, err = convert(shared / "venues" / "arena_sections_only.svg", *PITCH)
    assert code == 2 and "No seats" in err and "backdrop" in err


def test_boxes_in_one_cell_are_refused(shared, convert, tmp_path):
    code, _, err = convert(shared / "venues" / "room_bbox_in_cell.csv", *PITCH)
    assert code == 2 and "Line 2" in err and "4 numbers in one cell" in err
    assert not (tmp_path / "out.csv").exists()


@pytest.mark.parametrize(("name", "seats"), [("ticketing.csv", 8), ("workbook.xlsx", 8)])
def test_the_table_fixtures(convert, tmp_path, name, seats):
    _, result, err = convert(FIXTURES / name, target="out.venue.json")
    venue = read_project(tmp_path / "out.venue.json").venue
    assert result["seats"] == seats and venue.seats.xy_m[-1].tolist() == [1.575, 3.95]
    assert venue.seats.section[0] == "Parkett Süd"
    assert err.splitlines() == [f"note: {text}" for text in result["notes"]]


def test_a_sample_converts_to_itself_through_a_project(convert, tmp_path):
    convert(SAMPLES["Lecture hall"], target="hall.venue.json")
    assert convert(tmp_path / "hall.venue.json")[2] == ""
    assert (tmp_path / "out.csv").read_text() == SAMPLES["Lecture hall"].read_text()


def test_what_a_csv_cannot_hold_is_said(convert):
    err = convert(FIXTURES / "version1.venue.json")[2]
    assert all(part in err for part in ("obstacle", "backdrop", "settings", "last run"))


def test_an_ap_under_the_floor_is_noted_in_a_layout_and_in_a_project(convert, tmp_path):
    (tmp_path / "in.csv").write_text("kind,x,y,z\nseat,0,4,0\nap,0,4,-2\n")
    for source in ("in.csv", "in.venue.json"):
        err = convert(tmp_path / source, target="in.venue.json" if source == "in.csv" else "o.csv")[
            2
        ]
        assert err.count("AP1 is under the floor") == 1


def test_flags_reach_the_reader(convert, tmp_path):
    (tmp_path / "in.txt").write_text(text_of("a;b;c", "{i};{y:g};{x:g}", 100))
    flags = "--column x=c --column y=2 --units cm --y-direction down --stage=0,-1 --rake 0.2"
    assert convert(tmp_path / "in.txt", *flags.split())[0] == 0
    assert (tmp_path / "out.csv").read_text().splitlines()[-1] == "seat,24,,,,1.4,-6.8,0.6,"


@pytest.mark.parametrize(
    ("aps", "flags"),
    [
        ("x,y,z\n1000,2000,4000\n", []),
        ("x_m,y_m,z_m\n1,2,4\n", []),
        ("x,y,z\n1,2,4\n", ["--aps-units", "m"]),
    ],
)
def test_aps_share_the_units_of_the_seats_or_have_their_own(convert, tmp_path, aps, flags):
    (tmp_path / "seats.csv").write_text(text_of("x,y", "{x},{y}", 1000))
    (tmp_path / "aps.csv").write_text(aps)
    source = [tmp_path / "seats.csv", "--units", "mm", "--aps", tmp_path / "aps.csv"]
    if flags:
        assert "--aps-units" in convert(*source)[2]
    assert convert(*source, *flags)[0] == 0
    last = list(csv.reader((tmp_path / "out.csv").read_text().splitlines()))[-1]
    assert (last[0], last[5:8]) == ("ap", ["1", "2", "4"])


@pytest.mark.parametrize(
    ("flags", "target", "cause"),
    [
        ([], "out.pdf", "must end in"),
        ([], "nowhere/out.csv", "does not exist"),
        ([], "in.csv", "being read"),
        (["--seat-pitch", "-1"], "out.csv", "--seat-pitch"),
        (["--units", "m", *PITCH], "out.csv", "only one"),
        (["--column", "x"], "out.csv", "ROLE=NAME"),
        (["--aps", "missing.csv"], "out.csv", "missing.csv: No such file"),
    ],
)
def test_bad_arguments_exit_2_and_lose_nothing(convert, tmp_path, flags, target, cause):
    (tmp_path / "in.csv").write_text("x,y\n1,2\n")
    code, _, err = convert(tmp_path / "in.csv", *flags, target=target)
    assert code == 2 and cause in err
    assert [path.read_text() for path in tmp_path.iterdir()] == ["x,y\n1,2\n"]


def test_opening_our_own_files_imports_nothing_heavy():
    script = (
        "import sys; from venueplanner.files.layouts.importer import import_layout;"
        "[import_layout(path) for path in sys.argv[1:]]; print(*sys.modules)"
    )
    paths = [*SAMPLE_PROJECTS.values(), SAMPLES["Lecture hall"]]
    command = [sys.executable, "-c", script, *map(str, paths)]
    loaded = set(subprocess.run(command, capture_output=True, text=True, check=True).stdout.split())
    assert not loaded & {"scipy", "numba", "ezdxf", "shapely", "charset_normalizer", "PySide6"}
