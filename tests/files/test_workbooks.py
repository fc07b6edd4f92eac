"""Workbooks with errors or far cells, and archives that are no workbooks."""

import io
import zipfile

import openpyxl
import pytest

from tests.files.helpers import XYZ, assert_at, notes, read
from venueplanner.core.errors import InputError

LINES = [["x", "y", "z"], *XYZ.tolist()]


def xlsx(changes=(), other_sheet=()):
    book = openpyxl.Workbook()
    book.active.title = "Seats"
    for line in LINES:
        book.active.append(line)
    for sheet, cells in ((book.active, changes), (book.create_sheet("R&D"), other_sheet)):
        for cell, value in dict(cells).items():
            sheet[cell] = value
    book.save(content := io.BytesIO())
    return content.getvalue()


def zipped(parts):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    return content.getvalue()


def ods(more="", other_sheet=""):
    def cell(value):
        if isinstance(value, str):
            return f'<table:table-cell office:value-type="string" office:string-value="{value}"/>'
        return f'<table:table-cell office:value-type="float" office:value="{value}"/>'

    rows = "".join(
        f"<table:table-row>{''.join(map(cell, line))}</table:table-row>" for line in LINES
    )
    sheets = "".join(
        f'<table:table table:name="{name}">{body}{PADDING}</table:table>'
        for name, body in (("Seats", rows + more), ("Notes", other_sheet))
    )
    body = f"<office:body><office:spreadsheet>{sheets}</office:spreadsheet></office:body>"
    return zipped({
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": "<manifest:manifest/>",
        "content.xml": f"<office:document-content>{body}</office:document-content>",
    })  # fmt: skip


# LibreOffice ends every sheet with its empty remainder.
PADDING = (
    '<table:table-row table:number-rows-repeated="1000000">'
    '<table:table-cell table:number-columns-repeated="1024"/></table:table-row>'
)
FAR = PADDING + (
    '<table:table-row><table:table-cell table:number-columns-repeated="900"/>'
    '<table:table-cell office:value-type="float" office:value="1"/></table:table-row>'
)
ERRORS = (
    '<table:table-row><table:table-cell table:number-columns-repeated="3" '
    'table:formula="of:=#REF!" '
    'office:value-type="string" office:string-value="" calcext:value-type="error">'
    "<text:p>#REF!</text:p></table:table-cell></table:table-row>"
)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (xlsx(dict.fromkeys(["A5", "B5", "C5"], "#REF!")), 'Line 5: x is "#REF!"'),
        (xlsx({"C7": "#DIV/0!"}), 'Line 7: z is "#DIV/0!"'),
        (xlsx(dict.fromkeys(["A5", "B5", "C5"], "=A4+1")), r'Line 5: x is "=A4\+1"'),
        (ods(ERRORS), 'Line 26: x is "#REF!"'),
        (xlsx({"ZZ900000": "x"}), '"Seats" reaches to line 900,000.*stray'),
        (ods(FAR), '"Seats" reaches to line 1,000,026.*stray'),
        (zipped({"accessPoints.json": "{}"}), "Ekahau"),
        (zipped({"word/document.xml": ""}), "Word"),
        (zipped({"seats.csv": "x,y"}), "Unpack"),
    ],
    ids=range(9),
)
def test_refusals(tmp_path, content, cause):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, content, "hall.xlsx")


@pytest.mark.parametrize(
    "content", [xlsx(other_sheet={"ZZ900000": "x"}), ods(other_sheet=FAR)], ids=["xlsx", "ods"]
)
def test_a_far_cell_on_another_sheet_does_no_harm(tmp_path, content):
    assert_at(read(tmp_path, content, "hall.xlsx", sheet="Seats"), XYZ)
    imported = read(tmp_path, content, "hall.xlsx")
    assert_at(imported, XYZ)
    assert "Skipped the sheet" in notes(imported)


def test_a_long_text_in_very_many_cells_is_refused(tmp_path):
    text = "a" * 30_000
    cell = f'<table:table-cell table:number-columns-repeated="100" office:value="">{text}'
    row = f'<table:table-row table:number-rows-repeated="80">{cell}</table:table-cell>'
    repeated = {"content.xml": f'<table:table table:name="S">{row}</table:table-row></table:table>'}
    shared = {
        "xl/sharedStrings.xml": f"<sst><si><t>b</t></si><si><t>{text}</t></si></sst>",
        "xl/worksheets/sheet1.xml": '<c t="s"><v>1</v></c>' * 8000,
    }
    for parts in (repeated, shared):
        with pytest.raises(InputError, match=r"24\d MB of repeated text"):
            read(tmp_path, zipped(parts))
