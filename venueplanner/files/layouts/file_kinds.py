"""Telling what kind a file is, and handing it to the reader of that kind."""

import re
from pathlib import Path

from venueplanner.core.errors import InputError
from venueplanner.files.import_log import Findings
from venueplanner.files.json_text import parse_json
from venueplanner.files.layouts.layout import AP, SEAT, Layout
from venueplanner.files.layouts.options import ImportOptions
from venueplanner.files.layouts.tables.chart_cells import as_characters
from venueplanner.files.layouts.tables.delimited import split_text
from venueplanner.files.layouts.tables.reader import PREVIEW_LINES, read_grid
from venueplanner.files.project.file import Project, is_project, project_from
from venueplanner.files.source import decode, read_bytes

_WORKBOOK = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_DXF = re.compile(rb"AutoCAD Binary DXF|(?:\xef\xbb\xbf)?\s*(?:999\s*\n[^\n]*\n\s*)*0\s+SECTION\s")
_UNDERLAY = "Open it as a backdrop in the window, and draw the seats over it."
_OTHER_KINDS = {
    rb"%PDF": f"This is a PDF, which holds no seat data. {_UNDERLAY}",
    rb"\x89PNG|\xff\xd8\xff|GIF8": f"This is a picture, which holds no seat data. {_UNDERLAY}",
    rb"(?s)\s*(<\?xml.{0,500})?<svg": f"This is an SVG picture. {_UNDERLAY}",
    rb"AC10\d\d\0": "This is a DWG drawing. Save it as DXF, and open that.",
    rb"(?i)\s*<(\?xml|!doctype|html|table)": "This is XML or HTML. Save it as CSV or XLSX first.",
    rb"\x1f\x8b": "This is a compressed file. Unpack it first.",
}


def read_any(
    path: str | Path, options: ImportOptions, findings: Findings, unmarked: int = SEAT
) -> Layout | Project:
    """Tell the kind of file from its content. The heavy libraries load only for their own kind."""
    content, suffix = read_bytes(path), Path(path).suffix.lower()
    for start, message in _OTHER_KINDS.items():
        if re.match(start, content[:1000]):
            raise InputError(message)
    if content.startswith(_WORKBOOK):
        from venueplanner.files.layouts.tables.workbook import read_sheet

        return read_grid(read_sheet(content, options, findings), options, findings, unmarked)
    if suffix == ".dxf" or _DXF.match(content[:5000]):
        if unmarked == AP:
            raise InputError("APs cannot be read from a drawing. List them in a table.")
        from venueplanner.files.layouts.dxf.reader import read_drawing

        return read_drawing(content, options, findings)
    text = decode(content, options.encoding, findings)
    if suffix == ".json" or re.match(r'\s*(\{\s*"|\[\s*[{\[])', text):
        return _read_json(text, findings)
    drawn = None if options.separator or options.read_as == "table" else as_characters(text)
    return read_grid(drawn or split_text(text, options, findings), options, findings, unmarked)


def _read_json(text: str, findings: Findings) -> Layout | Project:
    record = parse_json(text)
    if is_project(record) or (
        isinstance(record, dict) and "venue" in record and "zones" not in record
    ):
        findings.form = "project"
        return project_from(record)
    from venueplanner.files.layouts.pretix import read_plan

    lines = text[:20_000].splitlines()[:PREVIEW_LINES]
    findings.first_lines = [(index + 1, [line[:200]]) for index, line in enumerate(lines)]
    return read_plan(record, findings)
