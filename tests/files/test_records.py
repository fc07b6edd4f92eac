"""JSON records of one hall, wherever they lie."""
# ruff: noqa: E501

import json

import pytest

from tests.files.helpers import FLAT, SEATS, XYZ, assert_at, notes, positions, read
from venueplanner.core.errors import InputError
from venueplanner.files.import_log import NeedsChoice
from venueplanner.files.layouts.importer import import_aps

LIST = [{"row": row, "seat": n, "x": x, "y": y, "z": z} for row, n, x, y, z in SEATS]
ROWS = {row: [seat for seat in LIST if seat["row"] == row] for row in "ABCD"}
COLUMNS = {name: [seat[name] for seat in LIST] for name in LIST[0]}


def without(seats, *names):
    return [{key: value for key, value in seat.items() if key not in names} for seat in seats]


def shaped(make):
    return [make(*seat) for seat in SEATS]


def read_json(folder, content, **options):
    return read(folder, json.dumps(content), "hall.json", **options)


NESTED = [{"label": row, "seats": without(seats, "row")} for row, seats in ROWS.items()]
FORMS = {
    "a list": LIST,
    "under a key": {"name": "Hall", "size": {"width": 9, "height": 9}, "seats": LIST},
    "under any key": {"data": {"venue": {"items": LIST, "tags": ["a", "b"]}}},
    "in a venue": {"venue": {"name": "Hall", "seats": LIST}},
    "as a database's rows": {"total": 24, "rows": LIST},
    "keyed by id": {f"{seat['row']}{seat['seat']}": seat for seat in LIST},
    "keyed by words": {"seats": {"abcdefghijklmnopqrstuvwx"[n] * 3: s for n, s in enumerate(LIST)}},
    "keyed by row": {row: without(seats, "row") for row, seats in ROWS.items()},
    "keyed by row and number": {row: {s["seat"]: s for s in without(seats, "row")} for row, seats in ROWS.items()},
    "in rows": {"rows": NESTED},
    "in rows that seats refer to": {"rows": [
        {"id": 70 + n, "name": row["label"], "seats": [seat | {"rowId": 70 + n} for seat in row["seats"]]} for n, row in enumerate(NESTED)
    ]},
    "in rows called seats": {"seats": [{"x": 0, "y": 0, "seats": seats} for seats in ROWS.values()]},
    "in sections with offsets": {"sections": [
        {"transform": {"x": 0, "y": seats[0]["y"], "scale": 1}, "offsetX": 0, "seats": [seat | {"y": 0} for seat in seats]} for seats in ROWS.values()
    ]},
    "in zones that are not pretix's": {"zones": [{"name": "Stalls", "rows": NESTED}]},
    "in lists, with gaps": {"layout": [[None, *seats] for seats in ROWS.values()]},
    "with the row's y and z": [
        {"row": row, "y": seats[0]["y"], "elevation": seats[0]["z"], "seats": without(seats, "row", "y", "z")}
        for row, seats in ROWS.items()
    ],
    "position objects": shaped(lambda r, n, x, y, z: {"rowLabel": r, "seatNumber": n, "position": {"x": x, "y": y, "z": z}}),
    "position lists of text": shaped(lambda r, n, *xyz: {"row": r, "seat": n, "pos": list(map(str, xyz))}),
    "position lists": shaped(lambda r, n, *xyz: {"row": r, "number": n, "center": xyz}),
    "positions as text": shaped(lambda r, n, x, y, z: {"Reihe": r, "Platz": n, "posX": f"{x}", "posY": f"{y}", "posZ": z}),
    "with a label's position": [seat | {"label": {"x": 1, "y": 2, "text": "a"}} for seat in LIST],
    "with outlines": {"seats": [seat | {"points": [[0, 0], [1, 0], [1, 1]]} for seat in LIST]},
    "by columns": COLUMNS,
    "as pandas writes columns": {name: dict(enumerate(cells)) for name, cells in COLUMNS.items()},
    "as pandas splits": {"columns": list(COLUMNS), "index": list(range(24)), "data": SEATS},
    "as lines of cells": [list(COLUMNS), *SEATS],
    "GraphQL": {"data": {"seats": {"edges": [{"node": seat} for seat in LIST]}}},
    "GeoJSON": {
        "type": "FeatureCollection",
        "features": shaped(lambda r, n, *xyz: {
            "type": "Feature", "properties": {"row": r, "seat": n}, "geometry": {"type": "Point", "coordinates": xyz}
        }),
    },
    "beside tables": {"seats": LIST, "tables": [{"x": 1, "y": 2}, {"x": 3, "y": 2}]},
    "among other kinds": [seat | {"type": "seat"} for seat in LIST] + [{"type": "door", "x": 0, "y": 0}],
    "with units": {"units": "cm", "seats": [s | {a: 100 * s[a] for a in "xyz"} for s in LIST]},
}  # fmt: skip


@pytest.mark.parametrize("form", FORMS)
def test_records_wherever_they_lie(tmp_path, form):
    imported = read_json(tmp_path, FORMS[form])
    seats = imported.project.venue.seats
    assert_at(imported, XYZ)
    assert list(zip(seats.row, seats.number, strict=True)) == [(s[0], str(s[1])) for s in SEATS]


@pytest.mark.parametrize(
    "content",
    [
        [seat[2:4] for seat in SEATS],
        shaped(lambda r, n, x, y, z: {"x": x, "y": y, "colour": [255, 0, 9]}),
        {f"{r}{n}": [x, y] for r, n, x, y, _ in SEATS},
        shaped(
            lambda r, n, x, y, z: {
                "geometry": {
                    "type": "Polygon",
                    "coordinates": [[[x - 0.2, y], [x + 0.2, y - 0.2], [x, y + 0.2]]],
                }
            }
        ),
    ],
)
def test_bare_points_and_outlines(tmp_path, content):
    assert_at(read_json(tmp_path, content), FLAT)


def test_a_record_on_each_line(tmp_path):
    assert_at(read(tmp_path, "\n".join(map(json.dumps, LIST)), "hall.jsonl"), XYZ)


def test_sections_give_their_names(tmp_path):
    halves = {"Front": NESTED[:2], "Back": NESTED[2:]}
    for content in (
        {
            "sections": [
                {"id": n, "name": name, "rows": rows}
                for n, (name, rows) in enumerate(halves.items())
            ]
        },
        {"sections": {name: {"rows": rows} for name, rows in halves.items()}},
    ):
        seats = read_json(tmp_path, content).project.venue.seats
        assert seats.id[[0, -1]].tolist() == ["Front-A-1", "Back-D-6"]


def test_several_collections_are_asked_about(tmp_path):
    content = {"stalls": LIST[:12], "balcony": LIST[12:], "markers": [{"x": 0, "y": 0}]}
    with pytest.raises(
        NeedsChoice, match=r'"stalls" \(12 records\), "balcony".*--records'
    ) as asked:
        read_json(tmp_path, content)
    imported = read_json(tmp_path, content, **asked.value.proposal)
    assert_at(imported, XYZ)
    assert imported.project.venue.seats.section[[0, -1]].tolist() == ["stalls", "balcony"]
    assert_at(read_json(tmp_path, content, records=["Balcony"]), XYZ[12:])
    nested = {"stalls": {"rows": NESTED[:2]}, "balcony": {"rows": NESTED[2:]}}
    seats = read_json(tmp_path, nested, records=["seats"]).project.venue.seats
    assert seats.id[[0, -1]].tolist() == ["stalls-A-1", "balcony-D-6"]


def test_positions_from_their_rows_or_from_the_origin(tmp_path):
    def rows(relative):
        return [
            {"row": row, "x": -1.35, "y": seats[0]["y"], "seats": [
                {"x": s["x"] + 1.35 * relative, "y": s["y"] * (not relative)} for s in seats
            ]}
            for row, seats in ROWS.items()
        ]  # fmt: skip

    for relative in (True, False):
        imported = read_json(tmp_path, rows(relative))
        assert_at(imported, FLAT)
        assert imported.needs_review
    assert positions(read_json(tmp_path, rows(False), nested_positions="relative"))[0, 1] == 8.2


def test_the_stage_and_aps_come_too(tmp_path):
    aps = [{"name": "North", "x": 0, "y": 6.8, "mounting_height": 3, "downtilt": 20}]
    content = {
        "seats": LIST,
        "stage": {"x": -2, "y": 0, "width": 4, "height": 2},
        "accessPoints": aps,
    }
    venue = read_json(tmp_path, content).project.venue
    assert venue.stage_m == (0, 1, 0)
    assert [(ap.name, ap.z_m, ap.tilt_deg) for ap in venue.aps] == [("North", 3.45, 20)]
    assert len(import_aps(tmp_path / "hall.json", venue).project.venue.aps) == 2


@pytest.mark.parametrize("seats", [6, [1, 2, 3, 4, 5, 6], [{"number": n + 1} for n in range(6)]])
def test_records_without_positions_are_a_manifest(tmp_path, seats):
    content = {
        "sections": [
            {"name": "S", "x": 5, "y": 5, "rows": [{"name": row, "seats": seats} for row in "AB"]}
        ]
    }
    imported = read_json(tmp_path, content)
    assert imported.project.venue.seats.id[-1] == "S-B-6" and "approximate" in notes(imported)


@pytest.mark.parametrize("value", [None, "left", True, float("nan"), 10**400, [], {}])
def test_a_bad_position_names_its_record(tmp_path, value):
    rows = json.loads(json.dumps(NESTED))
    rows[1]["seats"][2]["x"] = value
    with pytest.raises(InputError, match=r"Record 9 \(rows\[1\].seats\[2\]\): x is"):
        read_json(tmp_path, {"rows": rows})


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[" * 100_000 + "]" * 100_000, "nests"),
        ('{"a":' * 200 + "1" + "}" * 200, "nests"),
        (json.dumps([{"x": 1, "y": 2, f"k{n}": 1} for n in range(6000)]), "more than the limit"),
        (json.dumps({"sections": [{"name": "A", "x": 1, "y": 2}] * 3}), "No seats were found"),
    ],
    ids=range(4),
)
def test_refusals(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, text, "hall.json")


@pytest.mark.parametrize("outlines", [1, 210])
def test_the_corners_of_outlines_are_not_taken_for_the_seats(tmp_path, outlines):
    corners = [{"x": x, "y": y} for x, y in ((0, 0), (0.6, 0), (0.6, 0.6))]
    seats = [{"type": "seat", "x": n % 30 * 0.5, "y": n // 30} for n in range(690)]
    objects = [{"type": "section", "points": corners}] * outlines + seats
    assert_at(read_json(tmp_path, {"objects": objects}), [(s["x"], s["y"], 0) for s in seats])
    with pytest.raises(NeedsChoice, match=r'"objects" .*"objects\[\].points"'):
        read_json(tmp_path, {"objects": [seat | {"points": corners} for seat in LIST]})


def test_pixels_run_down_the_page(tmp_path):
    pixels = [{"x": 100.5 + 40 * x, "y": 40 * y} for x, y, _ in FLAT]
    imported = read_json(tmp_path, pixels, seat_pitch_m=0.55)
    assert positions(imported)[:, 1] == pytest.approx(-FLAT[:, 1])
    assert "y runs down" in notes(imported)
    upright = read_json(tmp_path, pixels, seat_pitch_m=0.55, y_direction="up")
    assert positions(upright)[:, 1] == pytest.approx(FLAT[:, 1])


@pytest.mark.parametrize("name", ["zIndex", "z_order"])
def test_the_order_of_drawing_is_no_height(tmp_path, name):
    assert_at(read_json(tmp_path, [s | {name: s["seat"]} for s in without(LIST, "z")]), FLAT)


@pytest.mark.parametrize(("name", "middle"), [("position", (0, 1, 0)), ("center", (-2, 0, 0))])
def test_a_stage_whose_size_is_an_object_of_its_own(tmp_path, name, middle):
    stage = {name: {"x": -2, "y": 0}, "dimensions": {"width": 4, "height": 2}}
    assert read_json(tmp_path, {"seats": LIST, "stage": stage}).project.venue.stage_m == middle


@pytest.mark.parametrize("name", ["seats", "seatsPerRow"])
def test_blocks_that_only_count_their_seats_are_doubted(tmp_path, name):
    blocks = [{"x": 200 * n, "y": 50, name: 8} for n in range(5)]
    imported = read_json(tmp_path, {"elements": blocks}, seat_pitch_m=0.55)
    assert f'one seat, but "{name}" suggests' in notes(imported)


@pytest.mark.parametrize(
    ("key", "usual", "gap"), [("isVisible", True, False), ("status", "sold", "no-seat")]
)
def test_positions_that_are_marked_as_no_seat_are_pointed_out(tmp_path, key, usual, gap):
    seats = [seat | {key: usual} for seat in LIST]
    assert "no seat" not in notes(read_json(tmp_path, seats))
    seats[2][key] = seats[8][key] = gap
    assert f'"{key}" marks 2 positions as hidden or as no seat' in notes(read_json(tmp_path, seats))


def test_a_section_written_as_a_decimal_is_the_same_section(tmp_path):
    seats = [seat | {"section": "101.0" if seat["row"] == "D" else "101"} for seat in LIST]
    assert set(read_json(tmp_path, seats).project.venue.seats.section) == {"101"}


def test_a_matrix_of_ones_and_zeros_is_not_taken_for_positions(tmp_path):
    with pytest.raises(InputError, match="ones and zeros"):
        read_json(tmp_path, [[1, 0, 1], [1, 1, 1], [0, 1, 1], [1, 1, 0], [1, 1, 1]])
