"""Looking into an XLSX or ODS file before calamine does.

Calamine gives error cells as blanks, which would make seats vanish. It also allocates the whole
rectangle of a sheet, so that one stray cell far from the rest can abort the process.
"""

import io
import re
import zipfile
from html import unescape
from typing import NamedTuple

from venueplanner.core.errors import InputError
from venueplanner.files.layouts.tables.grid import MAX_CELLS
from venueplanner.venue.limits import check_count

MAX_UNPACKED_MB = 500
_MAX_REPEATED_MB = 200
_SPARSE_CELLS = 2_000_000  # a larger rectangle must be a twentieth full

_OTHER_ARCHIVES = {
    r"(accessPoints|floorPlans)\.json|projectConfiguration\.json": (
        "an Ekahau project, which is not read. Export its APs as a CSV, and add them to the seats"
    ),
    r"word/document\.xml": "a Word document, which is not read. Copy its table into a spreadsheet",
    r"ppt/presentation\.xml": "a PowerPoint file, which is not read. Save its plan as SVG",
    r"visio/document\.xml": "a Visio drawing, which is not read. Save it as SVG or DXF",
    r"Index/Document\.iwa": "a Numbers file, which is not read. Export it as XLSX or CSV",
    r".*": "a ZIP archive, and not a workbook. Unpack it first",
}

_XLSX_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Za-z]+)(\d{1,18})"[^>/]*>')
_XLSX_TEXT = re.compile(rb"<(?:\w+:)?si[\s/>]")
_XLSX_TEXT_USE = re.compile(rb"""\bt=["']s["'][^<]{0,200}<(?:\w+:)?v>(\d{1,9})""")
_XLSX_ERROR = re.compile(rb'(<(?:\w+:)?c\s[^>]*?\bt=)["\']e["\']')
_XLSX_UNCALCULATED = re.compile(rb'<c r="(\w+)"(?: s="\d+")?><f>([^<]*)</f>(?:<v ?/>|<v></v>)?</c>')
_ODS_TABLE = re.compile(
    rb'(<table:table\s[^>]*?table:name="([^"]*)"[^>]*(?<!/)>).*?(</table:table>)', re.S
)
_ODS_PART = re.compile(rb"<table:(table-row|table-cell|covered-table-cell)(?=[\s/>])([^>]*)>")
_ODS_REPEATS = re.compile(rb'number-(?:rows|columns)-repeated="(\d{1,18})"')
_ODS_ERROR = re.compile(rb'<table:table-cell\s[^>]*calcext:value-type="error"[^>]*?(/?)>')


class Extent(NamedTuple):
    rows: int
    columns: int
    filled: int

    @property
    def fault(self) -> str:
        """Why the sheet cannot be read, if it cannot."""
        cells = self.rows * self.columns
        if cells <= min(max(_SPARSE_CELLS, 20 * self.filled), MAX_CELLS):
            return ""
        advice = " Delete the stray cells that lie far from the rest." * (cells > 20 * self.filled)
        return (
            f"reaches to line {self.rows:,} and column {self.columns:,}: {cells:,} cells is more "
            f"than the limit.{advice}"
        )


def made_safe(content: bytes) -> tuple[bytes, dict[str, str]]:
    """The workbook with errors as text and oversized sheets emptied, and the fault of each."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        size_mb = sum(part.file_size for part in archive.infolist()) / 1e6
        names = archive.namelist()
        if not any(name.startswith("xl/") or name == "content.xml" for name in names):
            for pattern, what in _OTHER_ARCHIVES.items():
                if any(re.fullmatch(pattern, name) for name in names):
                    raise InputError(f"This is {what}.")
        check_count(size_mb, MAX_UNPACKED_MB, "MB unpacked")
        parts = {name: archive.read(name) for name in names}
    faults: dict[str, str] = {}
    changed = _safe_ods(parts, faults) if "content.xml" in parts else _safe_xlsx(parts, faults)
    if all(parts[name] == part for name, part in changed.items()):
        return content, faults
    with zipfile.ZipFile(copy := io.BytesIO(), "w") as archive:
        for name, part in (parts | changed).items():
            archive.writestr(name, part)
    return copy.getvalue(), faults


def _safe_xlsx(parts: dict[str, bytes], faults: dict[str, str]) -> dict[str, bytes]:
    _check_shared_text(parts)
    changed = {}
    for name, part in parts.items():
        if "sheets/" in name and (cells := _XLSX_CELL.findall(part)):
            letters = max({column.upper() for column, _ in cells}, key=lambda c: (len(c), c))
            width = sum((code - 64) * 26**power for power, code in enumerate(letters[:9][::-1]))
            if fault := Extent(max(int(row) for _, row in cells), width, len(cells)).fault:
                faults[_sheet_name(parts, name)] = fault
                part = b"<worksheet><sheetData/></worksheet>"
        if "sheets/" in name and name.endswith(".xml"):
            if b'"e"' in part or b"'e'" in part:
                part = _XLSX_ERROR.sub(rb'\1"str"', part)
            if b"<f>" in part:  # a formula that a script wrote and no spreadsheet has worked out
                part = _XLSX_UNCALCULATED.sub(rb'<c r="\1" t="str"><v>=\2</v></c>', part)
            changed[name] = part
    return changed


def _check_shared_text(parts: dict[str, bytes]) -> None:
    """A text is stored once, but calamine copies it for every cell that holds it."""
    shared = b"".join(part for name, part in parts.items() if "sharedstrings" in name.lower())
    sizes = list(map(len, _XLSX_TEXT.split(shared)[1:]))
    sheets = [part for name, part in parts.items() if "sheets/" in name]
    if max(sizes, default=0) * sum(part.count(b"v>") for part in sheets) > 1e6 * _MAX_REPEATED_MB:
        used = [int(index) for part in sheets for index in _XLSX_TEXT_USE.findall(part)]
        size = sum(sizes[index] for index in used if index < len(sizes))
        check_count(size / 1e6, _MAX_REPEATED_MB, "MB of repeated text")


def _sheet_name(parts: dict[str, bytes], part: str) -> str:
    links = _tags(parts.get("xl/_rels/workbook.xml.rels", b""), "Relationship")
    ids = [link.get("Id") for link in links if part.endswith(link.get("Target", "?").lstrip("/"))]
    sheets = _tags(parts.get("xl/workbook.xml", b""), "sheet")
    return next((sheet.get("name", "") for sheet in sheets if sheet.get("id") in ids), part)


def _tags(xml: bytes, name: str) -> list[dict[str, str]]:
    tags = re.findall(rf"<(?:\w+:)?{name}\s[^>]*>", xml.decode(errors="replace"))
    return [{k: unescape(v) for k, v in re.findall(r'(\w+)="([^"]*)"', tag)} for tag in tags]


def _safe_ods(parts: dict[str, bytes], faults: dict[str, str]) -> dict[str, bytes]:
    sizes_mb: list[float] = []

    def safe(table: re.Match[bytes]) -> bytes:
        extent, repeated_mb = _ods_extent(table[0])
        if fault := extent.fault:
            faults[unescape(table[2].decode(errors="replace"))] = fault
            return table[1] + table[3]
        sizes_mb.append(repeated_mb)
        check_count(sum(sizes_mb), _MAX_REPEATED_MB, "MB of repeated text")
        return _ODS_ERROR.sub(as_text, table[0]) if b'"error"' in table[0] else table[0]

    def as_text(cell: re.Match[bytes]) -> bytes:
        repeats = b"".join(b" table:" + match[0] for match in _ODS_REPEATS.finditer(cell[0]))
        return b'<table:table-cell office:value-type="string"%s%s>' % (repeats, cell[1])

    return {"content.xml": _ODS_TABLE.sub(safe, parts["content.xml"])}


def _ods_extent(table: bytes) -> tuple[Extent, float]:
    """With the MB that repeating its filled cells adds."""
    rows = columns = filled = row = column = copies = added = 0
    pieces = _ODS_PART.split(table)
    for tag, attributes, content in zip(pieces[1::3], pieces[2::3], pieces[3::3], strict=True):
        repeated = b"repeated" in attributes and _ODS_REPEATS.search(attributes)
        count = int(repeated[1]) if repeated else 1
        if tag == b"table-row":
            row, column, copies = row + count, 0, count
        else:
            column += count
            if b"value" in attributes or b"formula" in attributes:
                rows, columns, filled = row, max(columns, column), filled + 1
                added += (copies * count - 1) * (len(attributes) + len(content))
    return Extent(rows, columns, filled), added / 1e6
