"""Tables of positions, as people and programs save them."""

import re

import numpy as np
import pytest

from tests.files.helpers import FLAT, SEATS, XYZ, assert_at, notes, positions, read, text_of
from venueplanner.core.errors import InputError
from venueplanner.files.import_log import NeedsChoice

CLEAN = text_of("row,seat,x,y,z", "{row},{seat},{x},{y},{z}")
GERMAN = CLEAN.replace(",", ";").replace(".", ",")
XYZ_LINE = "{x:g},{y:g},{z:g}"


def with_line(text, number, line):
    lines = text.splitlines()
    return "\n".join([*lines[: number - 1], line, *lines[number - 1 :]]) + "\n"


SAME_HALL = {
    "semicolons and decimal commas": GERMAN,
    "tabs": CLEAN.replace(",", "\t"),
    "tabs and decimal commas": GERMAN.replace(";", "\t"),
    "bars": CLEAN.replace(",", "|"),
    "spaces": CLEAN.replace(",", "   "),
    "spaces and decimal commas": GERMAN.replace(";", " "),
    "comma and space": CLEAN.replace(",", " , "),
    "sep line": "sep=;\r\n" + GERMAN,
    "odd sep line": "sep=:\n" + CLEAN.replace(",", ":"),
    "quoted decimal commas": re.sub(r"[^;\n]+", r'"\g<0>"', GERMAN).replace(";", ","),
    "windows lines": CLEAN.replace("\n", "\r\n") + "\x1a",
    "mac lines": CLEAN.replace("\n", "\r"),
    "doubled returns": CLEAN.replace("\n", "\r\r\n"),
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-le"),
    "big-endian utf-16": CLEAN.encode("utf-16-be"),
    "upper case": CLEAN.upper(),
    "titles": "Great Hall, level 2\nExported 2024-03-01,,,,\n,,,,\n" + CLEAN,
    "title over spaces": "Seats of hall 2 in 2024\n" + CLEAN.replace(",", " "),
    "comment naming the axes": "# x, y and z are measured from the stage\n" + CLEAN,
    "header as a comment": "# " + CLEAN.replace(",", " "),
    "comment inside": with_line(CLEAN, 5, "# A,7,9,9,9"),
    "empty rows": with_line(with_line(CLEAN, 5, ",,,,"), 9, ""),
    "subheading": with_line(CLEAN, 8, "Rear stalls,,,,"),
    "repeated header": with_line(CLEAN, 9, "row,seat,x,y,z"),
    "total": CLEAN + "Total,24,,,\n",
    "sums": CLEAN + "Total,84,0.6,130.8,5.4\n",
    "footer": CLEAN + "\n24 rows exported on 2024-03-01\n",
    "trailing separators": CLEAN.replace("\n", ",,\n"),
    "empty first column": "," + CLEAN.replace("\n", "\n,"),
    "typographic minus": CLEAN.replace("-", "−"),
    "accounting negatives": re.sub(r"-([\d.]+)", r"(\1)", CLEAN),
    "markdown": with_line(text_of("| x | y | z |", "| {x} | {y} | {z} |"), 2, "|---|---|---|"),
    "underlined": with_line(text_of("    x     y     z", "{x:5} {y:5} {z:5}"), 2, "----- " * 3),
    "tabs that line up": text_of("name\t\tx\ty\tz", "long-name-{i}\t{x}\t{y}\t{z}"),
    "aligned, with spaces in cells": text_of(
        "Seat ID   Section      X (m)   Y (m)   Z (m)",
        "{row}{seat}        Main floor   {x:5}   {y:5}   {z:5}",
    ),
    "unnamed index": text_of(",x,y,z", "{i},{x},{y},{z}"),
    "index with no header cell": text_of('"x" "y" "z"', '"{i}" {x} {y} {z}'),
    "index named #": text_of("#,x,y,z", "{i},{x},{y},{z}"),
    "ids with #": text_of("id,x,y,z", "#{i},{x},{y},{z}"),
    "decoys": text_of("Scale X,label_x,label_y,z,y,x,price", "1,{i},{i},{z},{y},{x},40"),
    "autocad": text_of("Count,Name,Position X,Position Y,Position Z", "1,CHAIR," + XYZ_LINE),
    "camel case": text_of("seatId,centerX,centerY,floorHeight", "{i}," + XYZ_LINE),
    "axis": text_of("x_axis,y_axis,z_axis", XYZ_LINE),
    "fused": text_of("XPOS,YPOS,ZPOS", XYZ_LINE),
    "survey": text_of("Point,Northing,Easting,Elevation", "{i},{y},{x},{z}"),
    "german": text_of("Reihe,Platz,X-Koordinate,Y-Koordinate,Höhe", "{row},{seat}," + XYZ_LINE),
    "russian": text_of("Ряд,Место,Координата Х,Координата У,Высота", "{row},{seat}," + XYZ_LINE),
    "chinese": text_of("排,座位,X坐标,Y坐标,高度", "{row},{seat}," + XYZ_LINE),
    "millimetres": text_of("X (mm),Y (mm),Z (mm)", XYZ_LINE, 1000),
    "millimetres between spaces": text_of("X (mm) Y (mm) Z (mm)", "{x:g} {y:g} {z:g}", 1000),
    "feet": text_of("x_ft,y_ft,z_ft", XYZ_LINE, 1 / 0.3048),
    "inches": text_of("X [in],Y [in],Z [in]", XYZ_LINE, 1 / 0.0254),
    "x in cm": text_of("x in cm,y in cm,z in cm", XYZ_LINE, 100),
    "line of units": text_of("x,y,z\nmm,mm,mm", XYZ_LINE, 1000),
    "line of no units": text_of("x,y,z\n-,-,-", XYZ_LINE),
    "tabs and spaces mixed": text_of("id x\ty z", "{i} {x}\t{y} {z}"),
    "spaces in the header": text_of("Seat No Position X Position Y Z", "{i} {x} {y} {z}"),
    "labels like axes": text_of("", "X1,Y{seat},{x},{y},{z}"),
    "column of units": text_of("x,y,z,unit", XYZ_LINE + ",cm", 100),
    "units in the cells": text_of("x,y,z", "{x:g} mm,{y:g} mm,{z:g}mm", 1000),
    "units in a comment": text_of("# Units: cm\nx,y,z", XYZ_LINE, 100),
    "grouped by spaces": re.sub(
        r"(\d)(\d{3})", "\\1\u00a0\\2", text_of("x_mm,y_mm,z_mm", XYZ_LINE, 1000)
    ),
    "grouped with decimals": text_of("x_mm\ty_mm\tz_mm", "{x:,.1f}\t{y:,.1f}\t{z:,.1f}", 1000),
    "exponents": text_of("x,y,z", "{x:E},{y:E},{z:E}"),
    "y is the height": text_of("x_ft,y_ft,z_ft", "{x},{z},{y}", 1 / 0.3048),
    "no header": text_of("", "{x},{y},{z}"),
    "no header, with an index": text_of("", "{i}\t{x}\t{y}\t{z}"),
    "no header, with labels": text_of("", "{row},{seat},{x},{y},{z}"),
    "no header, with a title": text_of("Great Hall", "{x};{y};{z}").replace(".", ","),
    "no header, spaces and commas": text_of("", "{x} {y} {z}").replace(".", ","),
    "point in one cell": text_of("id,position", '{i},"({x}, {y}, {z})"'),
    "well-known text": text_of("WKT,id", "POINT Z ({x} {y} {z}),{i}"),
    "price bands are not kinds": text_of("type,x,y,z", "Band {row}," + XYZ_LINE),
    "yards": text_of("x (yd),y (yd),z (yd)", XYZ_LINE, 1 / 0.9144),
    "dashes for no section": text_of("section,x,y,z", "---," + XYZ_LINE),
    "kinds of seat": text_of("x,y,z,seat_type", XYZ_LINE + ",Aisle").replace(
        "Aisle", "Wheelchair", 2
    ),
    "remarks": text_of("x,y,z,note", XYZ_LINE + ",")
    .replace(",\n", ",door\n", 1)
    .replace(",\n", ",spare seat\n", 9),
    "numbered kinds": text_of("name,x,y,z", "Seat {i}," + XYZ_LINE) + "Door 1,9,9,0\nAP 1,0,0,4\n",
    "a stand named Total": text_of("section,x,y,z", "Total Energies Stand," + XYZ_LINE),
    "a section named Table": text_of("category,x,y,z", "Table {row}," + XYZ_LINE),
}


@pytest.mark.parametrize("name", SAME_HALL)
def test_the_same_hall_however_it_is_saved(tmp_path, name):
    assert_at(read(tmp_path, SAME_HALL[name]), XYZ)


def test_a_clean_table_needs_no_review_and_keeps_its_labels(tmp_path):
    imported = read(tmp_path, CLEAN)
    seats = imported.project.venue.seats
    assert not imported.needs_review
    assert (seats.row[7], seats.number[7], seats.id[7]) == ("B", "2", "B-2")
    assert imported.project.venue.name == "hall"


@pytest.mark.parametrize(
    ("encoding", "section"),
    [
        ("cp1252", "Parkett Süd"),
        ("cp1252", "Côté jardin"),
        ("cp1250", "Balkon główny"),
        ("cp1251", "Партер левая сторона"),
        ("cp932", "一階席の中央ブロック"),
        ("gbk", "一楼观众席中区"),
    ],
)
def test_legacy_code_pages_are_read_and_reported(tmp_path, encoding, section):
    content = text_of("section,x,y,z", section + "," + XYZ_LINE).encode(encoding)
    imported = read(tmp_path, content)
    assert_at(imported, XYZ)
    assert imported.project.venue.seats.section[0] == section
    assert imported.needs_review and "not UTF-8" in notes(imported)
    assert not read(tmp_path, content, encoding=encoding).needs_review


def test_one_stray_byte_does_not_garble_the_rest(tmp_path):
    content = text_of("section,x,y,z", "Süd," + XYZ_LINE).encode() + b"S\xfcd,3,4.1,0\n"
    imported = read(tmp_path, content)
    assert set(imported.project.venue.seats.section) == {"Süd"} and "Line 26" in notes(imported)


def test_seat_numbers_that_became_floats(tmp_path):
    seats = read(tmp_path, text_of("seat,x,y", "{seat}.0,{x},{y}")).project.venue.seats
    assert seats.number[:2].tolist() == ["1", "2"]


def test_every_skipped_line_is_reported(tmp_path):
    text = "Great Hall\n" + with_line(CLEAN, 8, "Rear stalls") + "Total,24,,,\n"
    assert "lines 1, 9, 28" in notes(read(tmp_path, text))


@pytest.mark.parametrize(
    "bad", ["abc", "nan", "inf", "-Infinity", "1e999", "", "#N/A", "1_0", "1.2.3", "01-May", "1e30"]
)
@pytest.mark.parametrize("form", ["A,9,{},5,0", "A,9,1,{},0"])
def test_a_bad_coordinate_stops_with_its_line(tmp_path, form, bad):
    with pytest.raises(InputError, match=r"hall.csv: Line 6\b") as refusal:
        read(tmp_path, with_line(CLEAN, 6, form.format(bad)))
    assert not isinstance(refusal.value, NeedsChoice)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("A,9,-9999,-9999,0", "from the middle of the seats"),
        ("A,9,1,5,NaN", "not a finite number"),
        ("A,9,1,5,5,0", "has 6 cells"),
        ("A,9,,,", "x is missing"),
        ("A;9;1.5;5;0", "x is missing"),
        ('"A,9,1,5,0', "never closed"),
    ],
)
def test_a_broken_line_is_not_skipped(tmp_path, line, cause):
    with pytest.raises(InputError, match=f"Line 6.*{cause}"):
        read(tmp_path, with_line(CLEAN, 6, line))


@pytest.mark.parametrize("error", ["#N/A", "#REF!", "#DIV/0!", "######"])
def test_a_spreadsheet_error_is_not_a_comment(tmp_path, error):
    with pytest.raises(InputError, match="Line 26: x is"):
        read(tmp_path, text_of("x,y", "{x},{y}") + f"{error},4\n")


def test_a_seat_that_lost_its_position_is_not_a_heading(tmp_path):
    text = text_of("id,x,y", "{row}{seat},{x},{y}") + "E1,,\n"
    with pytest.raises(InputError, match="Line 26: x is missing"):
        read(tmp_path, text)


def test_a_missing_cell_between_spaces_is_not_filled_by_its_neighbour(tmp_path):
    with pytest.raises(InputError, match="Line 6"):
        read(tmp_path, with_line(CLEAN, 6, "A,9,5.25,0").replace(",", " "))


@pytest.mark.parametrize(("mark", "decimal"), [(",", "point"), (".", "comma")])
def test_a_mark_that_may_group_thousands_is_asked_about(tmp_path, mark, decimal):
    text = text_of("x_mm;y_mm;z_mm", "{x:,.0f};{y:,.0f};{z:,.0f}", 1000).replace(",", mark)
    with pytest.raises(NeedsChoice, match=r"Line 2.*--decimal") as refusal:
        read(tmp_path, text)
    assert refusal.value.proposal == {"decimal": decimal}
    assert_at(read(tmp_path, text, decimal=decimal), XYZ)


def test_feet_and_inches(tmp_path):
    text = "x\ty\n0'-0\"\t10'-6\"\n1'-10\"\t10'-6 1/2\"\n-1'-10\"\t10'\n"
    inches = [(0, 126, 0), (22, 126.5, 0), (-22, 120, 0)]
    assert_at(read(tmp_path, text), np.array(inches) * 0.0254)


def test_heights_may_have_units_of_their_own(tmp_path):
    lines = [f"{x * 100:g},{y * 100:g},{z}" for x, y, z in XYZ]
    assert_at(read(tmp_path, "\n".join(["x,y,z (m)", *lines]), seat_pitch_m=0.55), XYZ)


def test_the_size_of_a_symbol_is_not_a_height(tmp_path):
    assert_at(read(tmp_path, text_of("x,y,width,height", "{x},{y},0.5,0.5")), FLAT)


def test_x_and_z_without_y(tmp_path):
    imported = read(tmp_path, text_of("x,z", "{x},{y}"))
    assert_at(imported, FLAT)
    assert imported.needs_review


@pytest.mark.parametrize(
    ("header", "line", "columns"),
    [
        ("row,seat,across,along", "{row},{seat},{x},{y}", {"x": "Across", "y": "along"}),
        ("pos_x,pos_y,center_x,center_y", "{i},{i},{x},{y}", {"x": "center_x", "y": 4}),
        ("", "{x},{y},{y},{x}", {"x": 1, "y": "2"}),
        ("x,x,y", "{y},{x},{y}", {"x": 2}),
    ],
)
def test_unclear_columns_are_asked_about(tmp_path, header, line, columns):
    with pytest.raises(NeedsChoice, match="--column"):
        read(tmp_path, text_of(header, line))
    assert_at(read(tmp_path, text_of(header, line), columns=columns), FLAT)


def test_decimal_commas_between_commas_with_no_header_are_not_misread(tmp_path):
    with pytest.raises(InputError):
        read(tmp_path, text_of("", "{x},{y}").replace(".", ","))


def test_a_stage_among_the_seats_is_pointed_out(tmp_path):
    imported = read(tmp_path, text_of("name,x,y", "{row}{seat},{x},{y}") + "Stage,0,0\n")
    assert imported.needs_review and 'Line 26 is named "Stage"' in notes(imported)


def test_row_and_seat_numbers_without_a_header_are_not_positions(tmp_path):
    text = "".join(f"Stalls,{row},{seat}\n" for row in range(1, 6) for seat in range(1, 9))
    with pytest.raises(NeedsChoice):
        read(tmp_path, text)
    imported = read(tmp_path, text, columns={"section": 1, "row": 2, "seat": 3})
    assert (imported.findings.form, len(positions(imported))) == ("manifest", 40)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('seat,box\n1,"[10, 20, 30, 40]"\n2,"[11, 21, 31, 41]"\n', "4 numbers in one cell"),
        ("id,lat,lon\n1,52.1,4.3\n2,52.1,4.31\n", "latitudes"),
        ("x,y\n", "No seats"),
        (" \n\n", "empty"),
        ("", "empty"),
        ("Dear all,\nthe hall is booked.\n", "No seats"),
        ("name,email\nAda,a@example.org\nBo,b@example.org\n", "No seats"),
        (b"%PDF-1.7 ...", "PDF"),
        (b"AC1032\0\0\0\0", "DWG"),
        (bytes(range(256)), "binary"),
        ('{"a": 1}', "holds no list or object of records"),
    ],
)
def test_other_files_are_refused_with_the_reason(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, text)


def test_a_column_says_which_lines_are_seats(tmp_path):
    text = text_of("Feature,X,Y,Z", "Seat," + XYZ_LINE)
    text += "door,9,9,0\naisle,?,?,\nselected_seat,-1.35,4.1,0\nwheelchair seat,3,4.1,0\n"
    imported = read(tmp_path, text)
    assert_at(imported, [*XYZ, (3, 4.1, 0)])
    assert '1 of "door" (line 26)' in notes(imported) and "selected_seat" in notes(imported)
    assert_at(read(tmp_path, text, seat_kinds=["seat"]), XYZ)


@pytest.mark.parametrize(
    ("column", "seat", "others"),
    [
        ("is_seat", "TRUE", ["FALSE"]),
        ("seat", "1", ["0", "0"]),
        ("Type", "Standard", ["Aisle", "Pillar"]),
        ("Name", "Chair", ["Table", "Door"]),
        ("Was", "Stuhl", ["Tisch"]),
    ],
)
def test_kind_columns_of_other_programs(tmp_path, column, seat, others):
    text = text_of(f"{column},x,y,z", f"{seat},{XYZ_LINE}")
    assert_at(read(tmp_path, text + "".join(f"{kind},7,7,0\n" for kind in others)), XYZ)


def test_a_misspelt_kind_is_reported(tmp_path):
    imported = read(tmp_path, text_of("kind,x,y,z", "seat," + XYZ_LINE) + "saet,3,4.1,0\n")
    assert imported.needs_review and '"saet" (line 26)' in notes(imported)


def test_too_many_seats_or_lines(tmp_path):
    with pytest.raises(InputError, match="lines is more than the limit"):
        read(tmp_path, "x,y\n" + "1,2\n" * 600_000)
    with pytest.raises(InputError, match="longer than the limit"):
        read(tmp_path, "1 " * 3_000_000)
    with pytest.raises(InputError, match="250,001 seats is more than the limit"):
        read(tmp_path, "x,y\n" + "1,2\n" * 250_001)


def workbook(folder, sheets):
    import openpyxl

    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(folder / "book.xlsx")
    return (folder / "book.xlsx").read_bytes()


def test_the_sheet_with_the_seats_is_found(tmp_path):
    table = [["Great Hall"], [], [None, "Row", "Seat", "X", "Y", "Z"], *([None, *s] for s in SEATS)]
    content = workbook(tmp_path, {"Read me": [["Notes"]] * 99, "Seats": table, "Old": table[:5]})
    imported = read(tmp_path, content, "hall.xlsx")
    assert_at(imported, XYZ)
    assert imported.project.venue.seats.number[0] == "1"
    assert imported.needs_review and '"Old"' in notes(imported)
    assert_at(read(tmp_path, content, "hall.xlsx", sheet="old"), XYZ[:2])


def test_a_workbook_names_the_row_of_a_bad_cell(tmp_path):
    content = workbook(tmp_path, {"Seats": [[], ["x", "y"], [1.125, 200], ["1,5", 200], ["?", 2]]})
    with pytest.raises(InputError, match="Line 5: x"):
        read(tmp_path, content, "hall.xlsx")


def test_text_cells_in_a_workbook_do_not_change_its_numbers(tmp_path):
    rows = [["x_m", "y_m"], [1.125, 200], ["1,75", 200]]
    assert_at(read(tmp_path, workbook(tmp_path, {"S": rows})), [(1.125, 200, 0), (1.75, 200, 0)])
    with pytest.raises(NeedsChoice, match="Line 3"):
        read(tmp_path, workbook(tmp_path, {"S": [["x_mm", "y_mm"], [525, 0], ["1.050", 0]]}))


def test_a_far_cell_in_a_workbook_is_refused_before_it_fills_the_memory(tmp_path):
    import openpyxl

    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1048576"] = "x", "y"
    book.save(tmp_path / "far.xlsx")
    with pytest.raises(InputError, match="cells is more than the limit"):
        read(tmp_path, (tmp_path / "far.xlsx").read_bytes())


@pytest.mark.parametrize(
    ("header", "line"), [("x,y,z,note", "{x:.2f};{y:.2f}"), ("x,y,z", "{x:g};{y:g}")]
)
def test_decimal_commas_that_fill_unused_columns_are_doubted(tmp_path, header, line):
    lines = [line.format(x=seat / 2, y=row) for row in range(4) for seat in range(6)]
    text = "\n".join([header, *lines])
    split = read(tmp_path, text.replace(".", ",").replace(";", ","), units="m")
    assert "Decimal commas" in notes(split) and split.needs_review
    assert "Decimal commas" not in notes(read(tmp_path, text.replace(";", ","), units="m"))
