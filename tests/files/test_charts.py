"""Charts with a cell for each seat, and manifests with no positions."""

import numpy as np
import pytest
from scipy.spatial import KDTree

from tests.files.helpers import FIXTURES, notes, positions, read
from venueplanner.core.errors import InputError
from venueplanner.files.import_log import NeedsChoice
from venueplanner.files.layouts.importer import import_layout

# Three rows of five with an aisle, the back row first.
CELLS = {(column, row) for column in (0, 1, 2, 4, 5) for row in range(3)}
CHARTS = {
    "numbers": "11,12,13,,14,15\n6,7,8,,9,10\n1,2,3,,4,5\n",
    "labels": "C1;C2;C3;;C4;C5\nB1;B2;B3;;B4;B5\nA1;A2;A3;;A4;A5\n",
    "dashed labels": "3-1,3-2,3-3,,3-4,3-5\n2-1,2-2,2-3,,2-4,2-5\n1-1,1-2,1-3,,1-4,1-5\n",
    "long labels": "".join(
        "Stalls-R1,Stalls-R2,Stalls-R3,,Stalls-R4,Stalls-R5\n".replace("R", r) for r in "CBA"
    ),
    "lettered columns": "3A,3B,3C,,3D,3E\n2A,2B,2C,,2D,2E\n1A,1B,1C,,1D,1E\n",
    "odd and even": "5,3,1,,2,4\n" * 3,
    "double-spaced": "11,12,13,,14,15\r\r\n6,7,8,,9,10\r\r\n1,2,3,,4,5\r\r\n",
    "crosses": "x,x,x,,x,x\n" * 3,
    "ones and zeros": "1,1,1,0,1,1\n" * 3,
    "dots for gaps": "X X X . X X\n" * 3,
    "characters": "XXX XX\n" * 3,
    "hashes": "###_##\n" * 3,
    "digits as characters": "111011\n" * 3,
    "aligned with spaces": "C1 C2 C3    C4 C5\nB1 B2 B3    B4 B5\nA1 A2 A3    A4 A5\n",
    "row letters": "".join(f"{row},1,2,3,,4,5,{row}\n" for row in "CBA"),
    "row names": "".join(f"Row {row},1,2,3,,4,5\n" for row in "321"),
    "row numbers": "".join(f"{row},x,x,x,,x,x\n" for row in "321"),
    "row and seat numbers": "".join(f"{row},1,2,3,,4,5\n" for row in "321"),
    "worded labels": "Seat 1,Seat 2,Seat 3,,Seat 4,Seat 5\n" * 3,
    "right-aligned": "Hall 2 plan\n 11 12 13    14 15\n  6  7  8     9 10\n  1  2  3     4  5\n",
    "ruler": ",1,2,3,4,5,6\n" + "".join(f"{row},x,x,x,,x,x\n" for row in "CBA"),
    "named ruler": "Row,1,2,3,4,5,6\n" + "".join(f"{row},S,S,W,,S,S\n" for row in "CBA"),
    "titled": "Room 101 seating,,,,,\n11,12,13,,14,15\n6,7,8,,9,10\n1,2,3,,4,5\n",
    "word in the aisle": "11,12,13,Aisle,14,15\n6,7,8,Aisle,9,10\n1,2,3,Aisle,4,5\n",
}


def cells_of(imported):
    return {(round(x / 0.55), round(y / 0.9)) for x, y, _ in positions(imported)}


@pytest.mark.parametrize("name", CHARTS)
def test_charts_of_many_styles(tmp_path, name):
    imported = read(tmp_path, CHARTS[name])
    assert (len(positions(imported)), cells_of(imported)) == (15, CELLS)
    assert imported.project.venue.stage_m[1] < 0
    assert imported.needs_review and "approximate" in notes(imported)


def test_the_chart_fixture():
    imported = import_layout(FIXTURES / "chart.tsv")
    venue = imported.project.venue
    assert len(venue.seats) == 22 and "aisles (line 4)" in notes(imported)
    assert (venue.seats.id[0], venue.seats.row[0], venue.seats.number[0]) == ("A1", "A", "A1")
    assert venue.stage_m[1] > venue.seats.xy_m[:, 1].max()
    assert sorted(set(venue.seats.xy_m[:, 1])) == [0, 1.8, 2.7]  # the empty line is an aisle


def test_a_full_block_of_numbers_is_a_chart_and_starts_at_the_stage(tmp_path):
    imported = read(tmp_path, "1,2,3,4\n5,6,7,8\n9,10,11,12\n", seat_pitch_m=0.6, row_pitch_m=1)
    assert positions(imported)[[0, -1]].tolist() == [[0, 2, 0], [1.8, 0, 0]]
    assert imported.project.venue.stage_m == (0.9, 5, 0)


def test_a_chart_of_names_needs_saying_so(tmp_path):
    text = "Ada Byron,Bo Chen,,Cy Diaz\nDee Evans,Ed Fox,,Flo Gray\n"
    with pytest.raises(NeedsChoice, match="--read-as chart"):
        read(tmp_path, text)
    assert len(positions(read(tmp_path, text, read_as="chart"))) == 6


def test_the_manifest_fixture():
    imported = import_layout(FIXTURES / "manifest.csv")
    seats = imported.project.venue.seats
    at = dict(zip(seats.id, seats.xy_m, strict=True))
    assert len(seats) == 12 and "approximate" in notes(imported)
    assert np.hypot(*(at["Left-A-3"] - at["Left-A-1"])) == pytest.approx(0.55, abs=1e-5)
    assert np.hypot(*(at["Centre-A-5"] - at["Centre-A-2"])) == pytest.approx(1.65, abs=1e-5)
    assert np.hypot(*at["Centre-AA-1"]) > np.hypot(*at["Centre-B-1"]) > np.hypot(*at["Centre-A-2"])


@pytest.mark.parametrize(
    "text",
    [
        "Section,Row,First Seat,Last Seat\n1,A,1,10\n1,B,1,12\n",
        "Section,Row,Seats\n1,A,10\n1,B,12\n",
        "Section,Seat\n" + "".join(f"1,{'AB'[n > 9]}{n + 1 - 10 * (n > 9)}\n" for n in range(22)),
        "Section,Row,Seats\n1,A,1-10\n1,B,1 - 12\n",
        "Section,Row,Seats\n1,A,10\n1,B,12\nTotal,,22\n",
        "Bereich;Reihe;Platz;Preis\n"
        + "".join(
            f"1;{r};{n};9,50\n" for r, count in (("A", 10), ("B", 12)) for n in range(1, count + 1)
        ),
    ],
)
def test_manifests_of_rows(tmp_path, text):
    ids = read(tmp_path, text).project.venue.seats.id.tolist()
    assert ids == [
        f"1-{row}-{n + 1}" for row, count in (("A", 10), ("B", 12)) for n in range(count)
    ]


def test_a_large_manifest_surrounds_the_stage_without_overlaps(tmp_path):
    rng = np.random.default_rng(0)
    lines = [
        f"{s},{row},{rng.integers(4, 40)}" for s in range(30) for row in range(rng.integers(2, 25))
    ]
    xy_m = positions(read(tmp_path, "\n".join(["section,row,seats", *lines])))[:, :2]
    assert KDTree(xy_m).query(xy_m, 2)[0][:, 1].min() > 0.549
    assert len({(x > 0, y > 0) for x, y in xy_m}) == 4


def test_a_manifest_is_refused_with_its_line_or_its_size(tmp_path):
    with pytest.raises(InputError, match="Line 3: the seat number is missing"):
        read(tmp_path, "section,row,seat\n1,A,1\n1,A,\n")
    with pytest.raises(InputError, match="more than the limit"):
        read(tmp_path, "section,row,seats\n1,A,999999999\n")


@pytest.mark.parametrize(
    ("first", "second", "count"),
    [
        ("Left-A", "Left\u2013A", 1),
        ("King's", "King\u2019s", 1),
        ("Box 2", "Box2", 1),
        ("Bal. Left", "Bal Left", 1),
        ("1-1", "11", 2),
        ("A+", "A", 2),
    ],
)
def test_punctuation_does_not_split_a_section(tmp_path, first, second, count):
    text = f"Section,Row,First seat,Last seat\n{first},A,1,4\n{second},B,1,5\n"
    assert len(set(read(tmp_path, text).project.venue.seats.section)) == count


def test_a_small_balcony_is_told_from_large_stalls(tmp_path):
    stalls = [f"1,Main,{row},{seat}" for row in "ABCDEFGH" for seat in range(1, 21)]
    balcony = [f"2,Main,A,{seat}" for seat in range(1, 9)]
    imported = read(tmp_path, "\n".join(["Piso,Section,Row,Seat", *stalls, *balcony]))
    assert imported.project.venue.seats.section.tolist() == ["1 Main"] * 160 + ["2 Main"] * 8


@pytest.mark.parametrize(("size", "separator"), [("3\n6", " "), ("3 6", " "), ("3,6", ",")])
def test_the_size_above_separated_ones_and_zeros_is_no_seat(tmp_path, size, separator):
    rows = [separator.join(row) for row in ("011110", "111111", "110011")]
    xyz_m = positions(read(tmp_path, "\n".join([size, *rows])))
    assert len(xyz_m) == 14 and np.ptp(xyz_m[:, 1]) == pytest.approx(1.8)
