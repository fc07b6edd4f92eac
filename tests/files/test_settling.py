"""Scale, axes, stage and rake: what is assumed, and that it is always said."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial import KDTree

from tests.files.helpers import FLAT, XYZ, assert_at, notes, positions, read, text_of
from venueplanner.core.errors import InputError
from venueplanner.files.import_log import AssumptionWarning, NeedsChoice
from venueplanner.files.layouts.importer import import_layout, read_aps, read_venue
from venueplanner.files.layouts.options import METRES_PER_UNIT, ImportOptions
from venueplanner.files.layouts.plan.spacing import neighbour_distances
from venueplanner.files.venue_csv import write_venue_csv

OWN = "kind,x,y,z\nstage,0,0,0\n"


def table(points, header="x,y"):
    return "\n".join([header, *(",".join(map(str, point)) for point in points)])


@pytest.mark.parametrize("units", ["cm", "mm", "ft", "in"])
@pytest.mark.parametrize("header", ["kind,x,y,z", "Type,Pos X,Pos Y,Pos Z"])
def test_other_units_are_never_taken_for_metres(tmp_path, header, units):
    scale = 1 / METRES_PER_UNIT[units]
    text = text_of(header, "seat,{x},{y},{z}", scale) + f"ap,0,0,{4 * scale}\n"
    with pytest.raises(NeedsChoice, match=r"--units.*--seat-pitch") as refusal:
        read(tmp_path, text)
    assert refusal.value.proposal == {"units": units}
    for imported in (read(tmp_path, text, units=units), read(tmp_path, text, seat_pitch_m=0.55)):
        assert_at(imported, XYZ)
        assert imported.project.venue.aps[0].z_m == pytest.approx(4)


@pytest.mark.parametrize(
    "seats",
    [
        [(3, 4, 0)],
        [(0, 5, 0), (60, 5, 0)],
        [(0, 5, 0), (0.1, 5, 0), (0.2, 5, 0)],
        [(0, 5, 0), (0, 5, 4)],
        [(0, 5, 0), (40, 5, 0), (80, 5, 0), (0, 45, 0)],
        [(x, 5 + 0.1 * z, z) for x in np.arange(20) * 0.6 for z in (0, 4, 8)],
        np.random.default_rng(1).uniform(0, [30, 30, 1], (40, 3)).tolist(),
        [],
    ],
)
def test_small_hand_written_venues_are_in_metres(tmp_path, seats):
    lines = "".join(f"seat,{x},{y},{z}\n" for x, y, z in seats)
    imported = read(tmp_path, OWN + lines + "ap,0,1,5\n")
    assert_at(imported, np.reshape(seats, (-1, 3)))
    assert not imported.needs_review


def test_a_few_seats_in_millimetres_still_stop(tmp_path):
    with pytest.raises(NeedsChoice):
        read(tmp_path, OWN + "seat,0,4000,0\nseat,550,4000,0\nap,0,0,5000\n")


def test_a_header_whose_units_cannot_be_right_is_questioned(tmp_path):
    text = text_of("X (mm),Y (mm)", "{x},{y}")
    with pytest.raises(NeedsChoice, match="says millimetres"):
        read(tmp_path, text)
    assert_at(read(tmp_path, text, units="m"), FLAT)


def test_pixels_run_down_the_page(tmp_path):
    text = table([(100 + 20 * i, 50 + 30 * r) for r in range(3) for i in range(6)], "")
    down = read(tmp_path, text, seat_pitch_m=0.5)
    assert positions(down)[[0, -1], 1].tolist() == [-1.25, -2.75]
    assert "y runs down" in notes(down)
    assert positions(read(tmp_path, text, seat_pitch_m=0.5, y_direction="up"))[0, 1] == 1.25


def test_flipping_y_turns_the_facings_too(tmp_path):
    venue = read(tmp_path, "x,y,facing_deg\n1,2,90\n2,2,\n", y_direction="down").project.venue
    assert venue.seats.facing_deg[0] == 270 and np.isnan(venue.seats.facing_deg[1])


@pytest.mark.parametrize(
    ("header", "line", "side", "stage"),
    [
        ("x,y", "{x},{y}", "bottom", (0.025, 1.1)),
        ("x,y,z", "{y},{x},{z}", "left", (1.1, 0.025)),
        ("row,x,y", "{row},{x},-{y}", "top", (0.025, -1.1)),
        ("x,y,facing", "{x},{y},0", "right", (4.4, 5.45)),
    ],
)
def test_a_missing_stage_is_put_where_the_evidence_points(tmp_path, header, line, side, stage):
    imported = read(tmp_path, text_of(header, line))
    assert imported.project.venue.stage_m[:2] == pytest.approx(stage)
    assert f"no stage. It was put at the {side}" in notes(imported)


def test_a_bowl_has_its_stage_in_the_middle(tmp_path):
    ring = 30 + 10 * np.exp(2j * np.pi * np.arange(100) / 100)
    imported = read(tmp_path, table(zip(ring.real, ring.imag, strict=True)))
    assert imported.project.venue.stage_m == pytest.approx((30, 0, 0), abs=1e-6)


def test_the_stage_and_the_rake_can_be_chosen(tmp_path):
    text = text_of("x,y", "{x},{y}")
    assert "floor is flat" in notes(read(tmp_path, text))
    assert_at(read(tmp_path, text, rake_m=0.15), XYZ)
    imported = read(tmp_path, text, rake_m=0.15, stage="0,12")
    assert imported.project.venue.stage_m == (0, 12, 0)
    assert positions(imported)[:, 2] == pytest.approx(0.45 - XYZ[:, 2])
    assert imported.notes == ()


def test_duplicates_are_reported_and_may_be_dropped(tmp_path):
    text = text_of("id,x,y,z", "{row}{seat},{x},{y},{z}") + "A1,-1.35,4.1,0\n"
    imported = read(tmp_path, text)
    assert len(positions(imported)) == 25
    assert "earlier one (line 26)" in notes(imported) and 'seat id: "A1"' in notes(imported)
    assert_at(read(tmp_path, text, drop_duplicates=True), XYZ)


def test_missing_heights_are_reported(tmp_path):
    imported = read(tmp_path, OWN + "seat,0,4,1\nseat,1,4,\nap,0,3,\n")
    assert imported.project.venue.aps[0].z_m == 5
    assert "1 seat had no height (line 4)" in notes(imported)
    assert "1 AP had no height (line 5)" in notes(imported)


def test_a_choice_that_does_not_apply_is_reported(tmp_path):
    assert "layers was ignored" in notes(read(tmp_path, "x,y\n1,2\n", layers=["CHAIR"]))


@pytest.mark.parametrize(
    "options",
    [
        {"units": "yd"},
        {"seat_pitch_m": 0},
        {"seat_pitch_m": float("nan")},
        {"stage": "middle"},
        {"stage": (1, float("inf"))},
        {"encoding": "rot13"},
        {"columns": {"w": 1}},
    ],
)
def test_bad_options_are_refused(options):
    with pytest.raises(InputError):
        ImportOptions(**options)


def test_the_public_reader_warns_of_each_assumption(tmp_path):
    (tmp_path / "hall.csv").write_text(text_of("x,y", "{x},{y}", 1000))
    with pytest.warns(AssumptionWarning) as caught:
        venue = read_venue(tmp_path / "hall.csv", units="mm")
    np.testing.assert_allclose(venue.seats.xyz_m, FLAT)
    assert [warning.filename for warning in caught] == [__file__] * 2


@pytest.mark.filterwarnings("ignore::venueplanner.files.import_log.AssumptionWarning")
def test_aps_come_from_a_second_file(tmp_path):
    venue = read(tmp_path, OWN + "seat,0,4,0\nap,0,1,5\n").project.venue
    path = tmp_path / "aps.csv"
    path.write_text("AP name;X;Y;Mounting height;Facing\nLeft;-4;2,5;3;45\n;4;2,5;3;\n")
    added = read_aps(path, venue)
    assert added.seats == venue.seats
    assert [(ap.name, *ap.xyz_m, ap.facing_deg) for ap in added.aps] == [
        ("AP1", 0, 1, 5, None),
        ("Left", -4, 2.5, 3, 45),
        ("AP2", 4, 2.5, 3, None),
    ]
    path.write_text("x,y,z\n-4000,2500,3000\n")
    with pytest.raises(NeedsChoice, match="fits millimetres"):
        read_aps(path, venue)
    assert read_aps(path, venue, units="mm").aps[1].xyz_m == (-4, 2.5, 3)
    path.write_text("kind,x,y\nseat,1,2\n")
    with pytest.raises(InputError, match="No APs"):
        read_aps(path, venue)


@given(st.lists(st.tuples(*[st.integers(-6, 6)] * 3), min_size=2, max_size=80, unique=True))
def test_spacing_agrees_with_a_tree(points):
    points = np.array(points) * 0.3
    expected = KDTree(points).query(points, 2)[0][:, 1]
    assert np.sort(neighbour_distances(points)) == pytest.approx(np.sort(expected))


def test_tilts_and_channels_are_read_and_written_only_where_set(tmp_path):
    text = "kind,x,y,z,tilt_deg,channel\nseat,0,4,0,,web\nap,0,1,5,22.5,2\nap,3,1,5,,\n"
    venue = read(tmp_path, text).project.venue
    assert [(ap.tilt_deg, ap.channel) for ap in venue.aps] == [(22.5, 2), (None, None)]
    write_venue_csv(venue, tmp_path / "hall.csv")
    assert import_layout(tmp_path / "hall.csv").project.venue == venue
    write_venue_csv(replace(venue, aps=venue.aps[1:]), tmp_path / "hall.csv")
    assert (tmp_path / "hall.csv").read_text().splitlines()[0].endswith("z,facing_deg")


@pytest.mark.parametrize("cells", ["91,1", "down,1", "10,0", "10,1.5"])
def test_a_bad_tilt_or_channel_names_its_line(tmp_path, cells):
    with pytest.raises(InputError, match=r"Line 3: the (tilt|channel)"):
        read(tmp_path, f"kind,x,y,z,tilt_deg,channel\nseat,0,4,0,,\nap,0,1,5,{cells}\n")


@pytest.mark.parametrize(("width_m", "depth_m", "rows"), [(5, 6, 2), (10, 10, 12), (4, 5, 1)])
def test_the_stage_is_inside_a_narrow_or_a_deep_u(tmp_path, width_m, depth_m, rows):
    along_m, across_m = np.arange(0, depth_m, 0.55), np.arange(-width_m / 2, width_m / 2, 0.55)
    back_m = 0.9 * np.arange(rows)
    sides = [(side * (width_m / 2 + b), -y) for side in (-1, 1) for b in back_m for y in along_m]
    end = [(x, -depth_m - 0.5 - b) for b in back_m for x in across_m]
    x_m, y_m, _ = read(tmp_path, table(sides + end)).project.venue.stage_m
    assert abs(x_m) < 0.5 and -depth_m + 1 < y_m < 0
