"""The project file and the venue CSV give back exactly what was written."""

import csv
import json
import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests.files.helpers import FIXTURES, XYZ
from venueplanner.allocation.run import allocate, replay
from venueplanner.core.assets import SAMPLES
from venueplanner.core.errors import InputError
from venueplanner.core.settings import Settings
from venueplanner.files.layouts.importer import import_layout
from venueplanner.files.project.file import read_project, save_project
from venueplanner.files.project.model import Project
from venueplanner.files.venue_csv import write_venue_csv
from venueplanner.venue.backdrop import Backdrop
from venueplanner.venue.model import AccessPoint, Mount, Obstacle, Venue
from venueplanner.venue.seats import Seats

VERSION_1 = FIXTURES / "version1.venue.json"
SMALL = Settings(users=5, rf_chains=2, antennas=12, cooling=0.1, seed=3)
VENUE = Venue(
    Seats.at(XYZ, facing_deg=[270, *[math.nan] * 23], picked=XYZ[:, 0] > 1, section="Süd"),
    (AccessPoint("AP1", -2, 2, 4), AccessPoint("=AP", 2, 2, 4, 90, pinned=True)),
    (Obstacle("Pillar", ((2, 4), (2.4, 4), (2.4, 4.4)), 0, 5, "pillar"),),
    (0, 1, 0.5),
    (Mount("Truss", ((-3, 3), (3, 3)), 4, 5, "truss"),),
    "Studio",
)

labels = st.text(st.sampled_from("=+-@'\" ,;\t\n\r#aé\u0301座10."), max_size=4)
numbers = st.floats(-1e6, 1e6) | st.integers(-9, 9).map(float)
points = st.tuples(numbers, numbers, numbers)
facings = st.none() | st.floats(-720, 720)


@st.composite
def venues(draw):
    places = draw(st.lists(points, max_size=15))

    def each(values):
        return [draw(values) for _ in places]

    seats = Seats.at(
        places,
        facing_deg=each(facings),
        occupied=each(st.booleans()),
        picked=each(st.booleans()),
        id=each(labels.filter(bool)),
        section=each(labels),
        row=each(labels),
        number=each(labels),
    )
    ap = st.builds(
        AccessPoint, labels.filter(bool), numbers, numbers, numbers, facings, st.booleans()
    )
    return Venue(seats, draw(st.lists(ap, max_size=3)), stage_m=draw(points), name="venue")


@given(venues())
@settings(max_examples=150, suppress_health_check=list(HealthCheck))
def test_any_venue_survives_both_formats(tmp_path, venue):
    save_project(Project(venue), tmp_path / "venue.venue.json")
    assert read_project(tmp_path / "venue.venue.json").venue == venue
    assert write_venue_csv(venue, tmp_path / "venue.csv") == ()
    assert import_layout(tmp_path / "venue.csv").project.venue == venue


@pytest.mark.parametrize("pitch_m", [0.01, 0.55, 2, 30])
def test_a_csv_keeps_any_spacing(tmp_path, pitch_m):
    venue = Venue(Seats.at(XYZ * pitch_m / 0.55), name="venue")
    write_venue_csv(venue, tmp_path / "venue.csv")
    assert import_layout(tmp_path / "venue.csv").project.venue == venue


def test_a_csv_has_the_documented_form_and_says_what_it_leaves_out(tmp_path):
    left_out = write_venue_csv(VENUE, tmp_path / "venue.csv")
    assert ["1 obstacle" in left_out[0], "1 mounting place" in left_out[1]] == [True, True]
    with (tmp_path / "venue.csv").open(encoding="utf-8") as file:
        rows = list(csv.reader(file))
    assert ",".join(rows[0]) == "kind,id,section,row,seat,x,y,z,facing_deg,picked,pinned"
    assert ",".join(rows[2]) == "seat,1,Süd,,,-1.35,4.1,0,270,0,"
    assert ",".join(rows[-1]) == "ap,'=AP,,,,2,2,4,90,,1"


@pytest.mark.parametrize("name", SAMPLES)
def test_the_samples_open_with_nothing_to_say(name):
    imported = import_layout(SAMPLES[name])
    assert imported.notes == () and imported.project.venue.aps


@pytest.fixture(scope="module")
def project():
    backdrop = Backdrop(b"\x89PNG", np.array([[0.0, 1, 2, 3]]), (1, 2), 0.01, 0.5)
    return Project(VENUE, SMALL, backdrop, allocate(VENUE, SMALL))


def test_a_project_keeps_everything(tmp_path, project):
    path = tmp_path / "studio.venue.json"
    stale = replace(project, venue=replace(VENUE, aps=VENUE.aps[:1]), settings=Settings())
    replayed = replace(project, run=replay(project.run.channel, replace(SMALL, method="tdma")))
    for saved, own_venue in ((project, False), (stale, True), (replayed, True)):
        save_project(saved, path)
        assert read_project(path) == import_layout(path).project == saved
        assert ("venue" in json.loads(path.read_bytes())["run"]) == own_venue
    save_project(Project(), path)
    assert read_project(path) == Project()


def test_version_1_always_opens():
    project = read_project(VERSION_1)
    assert (project.venue, project.settings.seed) == (VENUE, 3)
    assert project.backdrop.image.startswith(b"\x89PNG") and len(project.backdrop.lines) == 4
    assert project.run.is_current(project.venue, project.settings)
    stored = json.loads(VERSION_1.read_bytes())["run"]["allocation"]["rate"]
    assert project.run.allocation.rate.tolist() == stored and min(stored) > 0


@pytest.mark.parametrize(
    ("keys", "value", "cause"),
    [
        ("version", 3, "newer venueplanner"),
        ("version", "one", "its version"),
        ("format", "other", "not a project"),
        ("venue.seats.xyz_m.0", [1, 2], "xyz_m"),
        ("venue.seats.xyz_m.0.1", None, "Seat 1 has the coordinate nan"),
        ("venue.seats.xyz_m", [[1, 2]] * 24, "xyz_m has the shape"),
        ("venue.seats.occupied.0", "no", "occupied: Each entry must be true or false"),
        ("venue.seats.id", ["1"], "differ in length"),
        ("venue.aps.0.z_m", "high", r"aps\[0\].z_m: Expected a number, got text"),
        ("venue.obstacles.0.top_m", -1, "top of Pillar"),
        ("settings.antennas", 0, "Antennas per AP"),
        ("settings.antenas", 8, 'unknown key "antenas"'),
        ("backdrop.image", "?", "base64"),
        ("run.seat.0", 24, "seat holds 24"),
        ("run.allocation.ap.0", 2, "ap holds 2"),
        ("run.allocation.rate", [1.0], "rate has the shape"),
        ("run.allocation.slots.0.schedule.user.0.0.0", 9, "user holds 9"),
        ("run.channel.gain.imag", [], "differ in shape"),
    ],
)
def test_damage_is_named(tmp_path, keys, value, cause):
    record = part = json.loads(VERSION_1.read_bytes())
    *parents, last = [int(key) if key.isdigit() else key for key in keys.split(".")]
    for key in parents:
        part = part[key]
    part[last] = value
    (tmp_path / "bad.venue.json").write_text(json.dumps(record))
    with pytest.raises(InputError, match=f"bad.venue.json: .*{cause}"):
        read_project(tmp_path / "bad.venue.json")


def test_a_file_cut_short_names_its_last_line(tmp_path):
    lines = VERSION_1.read_bytes().splitlines()[:7]
    (tmp_path / "cut.venue.json").write_bytes(b"\n".join(lines))
    with pytest.raises(InputError, match=r"Line 7: .* cut short"):
        import_layout(tmp_path / "cut.venue.json")


def test_half_a_character_does_not_stop_the_next_save(tmp_path):
    path = tmp_path / "odd.venue.json"
    path.write_bytes(VERSION_1.read_bytes().replace(b'"Studio"', rb'"Studio\ud800"'))
    save_project(read_project(path), path)
    assert read_project(path).venue.name == "Studio?"


def test_a_failed_save_leaves_the_old_file(tmp_path, monkeypatch):
    path = tmp_path / "studio.venue.json"
    save_project(Project(), path)
    monkeypatch.setattr("venueplanner.files.project.file.MAX_FILE_MB", 0.001)
    with pytest.raises(InputError, match="limit"):
        save_project(Project(VENUE), path)
    assert read_project(path) == Project() and list(tmp_path.iterdir()) == [path]
