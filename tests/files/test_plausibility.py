"""What no hall could look like is asked about or doubted, whatever the format."""

import json
from itertools import product

import numpy as np
import pytest

from tests.files.helpers import FLAT, XYZ, assert_at, positions, read, text_of
from venueplanner.core.errors import InputError
from venueplanner.files.import_log import NeedsChoice
from venueplanner.files.layouts.importer import import_aps


def table(points, header="x (m),y (m)"):
    return "\n".join([header, *(",".join(map(str, point)) for point in points)])


def doubts(imported):
    return " ".join(str(note) for note in imported.findings.notes if note.doubtful)


def test_a_sound_hall_raises_no_doubt(tmp_path):
    assert not doubts(read(tmp_path, text_of("row,seat,x,y,z", "{row},{seat},{x},{y},{z}")))


@pytest.mark.parametrize(
    ("column", "offset"),
    [*product(["section", "Etage"], [(0, 0), (1, 0), (1, 72)]), ("section", (11, 0))],
)
def test_floors_on_each_other_are_named_and_do_not_set_the_scale(tmp_path, column, offset):
    points = [
        (*(40 * xy + shift), name)
        for name, shift in (("Stalls", (0, 0)), ("Gallery", offset))
        for xy in FLAT[:, :2]
    ]
    imported = read(tmp_path, table(points, f"x,y,{column}"), seat_pitch_m=0.55)
    assert np.ptp(positions(imported)[:24, 0]) == pytest.approx(2.75, rel=0.05)
    assert '"Gallery" overlaps "Stalls"' in doubts(imported)
    assert "--drop-duplicates" not in doubts(imported)


@pytest.mark.parametrize(("again", "advised"), [("A1", True), ("Z9", False), ("", False)])
def test_dropping_is_advised_only_for_a_seat_listed_twice(tmp_path, again, advised):
    text = text_of("id,x,y", "{row}{seat},{x},{y}" if again else ",{x},{y}") + f"{again},-1.35,4.1"
    said = doubts(read(tmp_path, text))
    assert "line 26" in said and ("--drop-duplicates" in said) == advised


@pytest.mark.parametrize(
    ("points", "header", "doubt"),
    [
        (FLAT[:, :2] * 390, "x (mm),y (mm)", "0.214 m apart"),
        (FLAT[:, :2] * 6, "x (m),y (m)", "3.3 m apart"),
        (np.argwhere(np.ones((5, 6))), "XCoord,YCoord", "only count the seats"),
        (XYZ * (1, 1, 1000), "x (m),y (m),height", "floor rises 450 m"),
        (np.outer(np.arange(150), (0.4, 0.4)), "x (m),y (m)", "one straight line"),
        (np.vstack([FLAT[:, :2], FLAT[:, :2] + 600]), "x (m),y (m)", "more than any stadium"),
    ],
)
def test_a_pitch_or_size_that_no_hall_has(tmp_path, points, header, doubt):
    assert doubt in doubts(read(tmp_path, table(points.round(3), header)))


@pytest.mark.parametrize(
    ("header", "line", "stage", "doubt"),
    [
        ("z", "{z}", "0,12,0", "floor rises towards it"),
        ("facing", "270", "0,12,", "face away"),
        ("row", "{row}", "0,12,", "first row is the farthest"),
        ("z", "0", "0,-90,0", "94 m from the nearest seat"),
    ],
)
def test_a_stage_behind_the_audience(tmp_path, header, line, stage, doubt):
    text = text_of(f"type,x,y,{header}", f"seat,{{x}},{{y}},{line}") + f"stage,{stage}"
    assert doubt in doubts(read(tmp_path, text))


@pytest.mark.parametrize("turn_deg", [0, 90, 180, 30])
def test_seats_on_three_sides_have_the_stage_inside(tmp_path, turn_deg):
    front = [complex(x, y) for x in np.arange(-7.7, 7.8, 0.55) for y in (0, -0.9, -1.8)]
    sides = [complex(x, y) for y in np.arange(1.5, 9, 0.55) for x in (-9.9, -9, 9, 9.9)]
    turn = np.exp(1j * np.radians(turn_deg))
    seats = (np.array(front + sides) * turn).round(3)
    x_m, y_m, _ = read(
        tmp_path, table(zip(seats.real, seats.imag, strict=True))
    ).project.venue.stage_m
    assert abs(complex(x_m, y_m) / turn - 5j) < 1


def test_curved_rows_face_their_centre(tmp_path):
    seats = np.array(
        [r * np.exp(-1j * (np.pi / 2 + 0.55 * n / r)) for r in range(8, 14) for n in range(-9, 10)]
    )
    assert (
        read(tmp_path, table(zip(seats.real, seats.imag, strict=True))).project.venue.stage_m[1]
        > -4
    )


def test_an_ap_under_the_floor_and_a_mounting_height(tmp_path):
    seats = text_of("kind,x,y,z", "seat,{x},{y},{z}", 1).replace(",0.45\n", ",3.2\n")
    imported = read(tmp_path, seats + "ap,0,6.8,3\n")
    assert "AP1 is under the floor" in doubts(imported)
    for name, z_m in (("Mounting Height (m)", 6.2), ("Height AFF (m)", 6.2), ("Z (m)", 3)):
        (tmp_path / "aps.csv").write_text(f"AP Name,X (m),Y (m),{name}\nSide,2,6.8,3\n")
        added = import_aps(tmp_path / "aps.csv", imported.project.venue)
        assert added.project.venue.aps[1].z_m == z_m
        assert doubts(added).startswith("Side is under the floor") == (z_m == 3)


def test_much_left_unused(tmp_path):
    seats = [{"x": x, "y": y} for x, y, _ in FLAT]
    imported = read(tmp_path, json.dumps({"seats": seats[:6], "extra": seats[6:]}), "hall.json")
    assert "Much of the file was not used" in doubts(imported)


def manifest(header, line, areas=("North", "South")):
    lines = [line.format(area=a, row=r, n=n) for a in areas for r in "AB" for n in range(1, 5)]
    return "\n".join([header, *lines])


@pytest.mark.parametrize(
    ("header", "line"),
    [
        ("Area Name,Row,Seat", "{area},{row},{n}"),
        ("Katsomo,Row,Seat,Price", "{area},{row},{n},1{n}.50"),
        ("level,section,row,seat", "{area},Left,{row},{n}"),
        ("Ticket,Kerros,section,row,seat", "T{area}{row}{n},{area},Left,{row},{n}"),
    ],
)
def test_an_unused_column_tells_repeats_apart(tmp_path, header, line):
    imported = read(tmp_path, manifest(header, line))
    assert len(set(imported.project.venue.seats.section)) == 2
    assert len(set(map(tuple, positions(imported)))) == 16


def test_a_seat_sold_for_two_nights_is_not_two_seats(tmp_path):
    imported = read(
        tmp_path, manifest("Night,Row,Seat", "{area},{row},{n}", ("2026-01-02", "2026-01-03"))
    )
    assert len(set(map(tuple, positions(imported)))) == 8 and "8 seats on top of" in doubts(
        imported
    )


@pytest.mark.parametrize(
    "spelling", ["Left\xa0 stalls", "Left stalls.", "LEFT STALLS", "Left\u200b stalls"]
)
def test_a_section_typed_two_ways_is_one(tmp_path, spelling):
    text = f"Section,Row,Seats\n{spelling},A,4\nLeft stalls,B,5\nLeft stalls,C,6\n"
    assert set(read(tmp_path, text).project.venue.seats.section) == {"Left stalls"}


def test_rows_that_differ_only_in_case_stay_apart_when_both_are_full(tmp_path):
    assert set(read(tmp_path, "Row,Seats\nA,4\na,4\n").project.venue.seats.row) == {"A", "a"}


def test_prices_are_not_positions(tmp_path):
    text = manifest("", "{area};{row};{n};12.50;9.00").replace("South;B;4;12.50", "South;B;4;7.50")
    with pytest.raises(NeedsChoice, match="column 4 and column 5") as asked:
        read(tmp_path, text)
    assert read(tmp_path, text, **asked.value.proposal).project.venue.seats.id[-1] == "South-B-4"


@pytest.mark.parametrize(
    ("header", "line"), [("x,y", "{x},{y}"), ("id,x,y,z,facing", "S{i},{x},{y},,")]
)
def test_unquoted_decimal_commas_are_joined_again(tmp_path, header, line):
    imported = read(tmp_path, text_of(header, line).replace(".", ","))
    assert_at(imported, FLAT)
    assert "joined again" in doubts(imported)


@pytest.mark.parametrize("line", ["seat,A1,-5,7,4,0,", "seat,A1,1,5,4,25,3,"])
def test_an_unquoted_decimal_comma_that_could_be_anywhere_is_refused(tmp_path, line):
    for others in ("seat,A2,1,4,0,", "seat,A2,1.5,4,0,"):
        with pytest.raises(InputError, match=r"Line 2.*decimal comma"):
            read(tmp_path, f"kind,id,x,y,z,facing_deg\n{line}\n{others}\n")


@pytest.mark.parametrize(
    "text",
    [
        "4\n8\n01111110\n11111111\n11100111\n11100111\n3 2 1 0\n",
        "Screen 2\n.XXXXXX.\nXXXXXXXX\nXXX..XXX\nXXX..XXX\n",
        "A 01111110\nB 11111111\nC 11100111\nD 11100111\n",
    ],
)
def test_a_drawn_chart_among_other_lines(tmp_path, text):
    xy_m = positions(read(tmp_path, text))[:, :2]
    assert len(xy_m) == 26 and np.ptp(xy_m, axis=0) == pytest.approx((7 * 0.55, 2.7))


@pytest.mark.parametrize("gap", ["\t\t", "       "])
def test_a_gap_among_labels_that_do_not_line_up(tmp_path, gap):
    rows = [" ".join(f"{row}{n}" for n in range(1, 15)) for row in "BA"]
    seats = read(
        tmp_path, "\n".join([f"C1 C2 C3{gap}C4 C5 C6", "  " + rows[0], rows[1]])
    ).project.venue.seats
    steps_m = np.diff(seats.xy_m[:, 0])
    assert steps_m[2] > 1 and steps_m[[0, 1, 3, 4, *range(6, 19)]] == pytest.approx(0.55)


def test_a_spreadsheets_error_is_no_label_in_a_manifest(tmp_path):
    with pytest.raises(InputError, match='Line 3: the row is the error "#REF!"'):
        read(tmp_path, "section,row,seat\n1,A,1\n1,#REF!,2\n")


@pytest.mark.parametrize("offset", [(7, 5), (9, 9), (0, 15)])
def test_floors_far_out_of_step_are_told_by_an_unused_column(tmp_path, offset):
    points = [
        (floor, "Centre", 30 * seat + up * offset[0], 40 * row + up * offset[1])
        for up, floor in enumerate(("EG", "OG"))
        for row, seat in product(range(5), range(8))
    ]
    imported = read(tmp_path, table(points, "Etage,section,x,y"), seat_pitch_m=0.6)
    assert np.ptp(positions(imported)[:40, 0]) == pytest.approx(7 * 0.6)
    assert '"OG Centre" overlaps "EG Centre"' in doubts(imported)


def test_a_column_that_only_counts_along_the_rows_is_no_floor(tmp_path):
    points = [(f"K{seat}", 30 * seat, 50 * row) for seat, row in product(range(8), range(12))]
    imported = read(tmp_path, table(points, "Spalte,x,y"), seat_pitch_m=0.6)
    assert np.ptp(positions(imported)[:, 0]) == pytest.approx(7 * 0.6)


@pytest.mark.parametrize(
    "name",
    ["Mount Ht", "AP Mounting Height", "Height above floor level", "Z above floor", "Height AFFL",
     "AGL", "Höhe über Boden", "Altezza di montaggio", "Высота установки", "安装高度"],
)  # fmt: skip
def test_a_mounting_height_by_any_name(tmp_path, name):
    seats = text_of("kind,x,y,z", "seat,{x},{y},{z}").replace(",0.45\n", ",3.2\n")
    (tmp_path / "aps.csv").write_text(f"X (m),Y (m),{name} (m)\n2,6.8,3\n", encoding="utf-8")
    added = import_aps(tmp_path / "aps.csv", read(tmp_path, seats).project.venue)
    assert added.project.venue.aps[0].z_m == 6.2
