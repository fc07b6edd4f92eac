"""Telling what kind a file is, and handing it to the reader of that kind.

Each kind is read in two steps: it is parsed, and then its seats are found as the options say.
A kind's libraries are imported only when such a file is met.
"""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from venueplanner.core.errors import InputError
from venueplanner.files.import_log import Findings
from venueplanner.files.json_text import parse_json
from venueplanner.files.layouts.layout import AP, SEAT, Layout
from venueplanner.files.layouts.layout_file import LayoutFile
from venueplanner.files.layouts.options import LAID_OUT, ImportOptions, reading_choices
from venueplanner.files.layouts.tables.chart_cells import as_characters
from venueplanner.files.layouts.tables.delimited import split_text
from venueplanner.files.layouts.tables.reader import read_grid
from venueplanner.files.project.file import is_project, project_from
from venueplanner.files.project.model import Project
from venueplanner.files.source import decode, read_bytes, unzipped

Reader = Callable[[ImportOptions, Findings], Layout]

_WORKBOOK = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_DXF = re.compile(rb"AutoCAD Binary DXF|(?:\xef\xbb\xbf)?\s*(?:999\s*\n[^\n]*\n\s*)*0\s+SECTION\s")
_SVG = re.compile(r"(?s)\s*(?:<[?!].*?)?<(?:\w+:)?svg[\s>/]")
_JSON = re.compile(r'\s*(\{\s*"|\[\s*[{\[])')
_MARKUP = re.compile(r"(?i)\s*<(\?xml|!doctype|html|table)")
_UNDERLAY = "Open it as a backdrop in the window, and draw the seats over it."
_OTHER_KINDS = {
    rb"%PDF": f"This is a PDF, which holds no seat data. {_UNDERLAY}",
    rb"\x89PNG|\xff\xd8\xff|GIF8": f"This is a picture, which holds no seat data. {_UNDERLAY}",
    rb"AC10\d\d\0": "This is a DWG drawing. Save it as DXF, and open that.",
    rb"\x1f\x8b|7z\xbc\xaf|Rar!\x1a": "This is a compressed file. Unpack it first.",
    rb"ISO-10303-21;": "This is an IFC or STEP model. Export its plan as DXF, and open that.",
}


def read_any(
    file: LayoutFile, options: ImportOptions, findings: Findings, unmarked: int = SEAT
) -> Layout | Project:
    """`unmarked` is the kind of a table's lines where no column tells them apart."""
    splitting = (options.encoding, options.sheet, options.separator, options.read_as == "table")
    parse = partial(_parse, file.path, options, unmarked)
    parsed = file.once("parse", (splitting, unmarked), findings, parse)
    if isinstance(parsed, Project):
        return parsed
    choices = (reading_choices(options), unmarked)
    layout = file.once("read", choices, findings, partial(parsed, options))
    if findings.form in LAID_OUT:  # these follow the pitches too
        file.forget("read")
    if layout.rare_unit_m and not (options.units or options.seat_pitch_m):
        scale = layout.rare_unit_m
        walls = {layer: lines * scale for layer, lines in layout.walls.items()}
        xyz, lines = layout.xyz * scale, layout.lines * scale
        return replace(layout, xyz=xyz, lines=lines, walls=walls, units="m")
    return layout


def _parse(
    path: str | Path, options: ImportOptions, unmarked: int, findings: Findings
) -> Reader | Project:
    content, suffix = read_bytes(path), Path(path).suffix.lower()
    if suffix == ".svgz" and content.startswith(b"\x1f\x8b"):
        content = unzipped(content)
    for start, message in _OTHER_KINDS.items():
        if re.match(start, content[:1000]):
            raise InputError(message)
    if content.startswith(_WORKBOOK):
        from venueplanner.files.layouts.tables.workbook import read_sheet

        return partial(read_grid, read_sheet(content, options, findings), unmarked=unmarked)
    if suffix == ".dxf" or _DXF.match(content[:5000]):
        _start_drawing("dxf", unmarked, findings)
        from venueplanner.files.layouts.dxf.blocks import parse_dxf
        from venueplanner.files.layouts.dxf.reader import read_dxf

        return partial(read_dxf, parse_dxf(content, findings))
    text = decode(content, options.encoding, findings)
    if _SVG.match(text[:200_000]) and "<html" not in text[:1000].lower():
        _start_drawing("svg", unmarked, findings)
        from venueplanner.files.layouts.svg.elements import parse_svg
        from venueplanner.files.layouts.svg.reader import read_svg

        return partial(read_svg, parse_svg(text, findings))
    if _MARKUP.match(text[:1000]):
        raise InputError("This is XML or HTML. Save it as CSV, XLSX or SVG first.")
    if suffix in (".json", ".geojson", ".jsonl") or _JSON.match(text[:1000]):
        return _parse_json(text, unmarked, findings)
    drawn = None
    if not (options.separator or options.read_as == "table"):
        drawn = as_characters(text, findings)
    return partial(read_grid, drawn or split_text(text, options, findings), unmarked=unmarked)


def _start_drawing(form: str, unmarked: int, findings: Findings) -> None:
    if unmarked == AP:
        raise InputError("APs cannot be read from a drawing. List them in a table.")
    findings.form = form


def _parse_json(text: str, unmarked: int, findings: Findings) -> Reader | Project:
    one_on_each_line = re.match(r"\s*\{[^\n]*\}[ \t\r]*\n\s*\{", text[:100_000])
    if one_on_each_line:
        text = "[" + re.sub(r"\}(?=[ \t\r]*\n\s*\{)", "},", text) + "]"
    content = parse_json(text)
    venue = content.get("venue") if isinstance(content, dict) else None
    # A project that has lost its mark must not be read as its seats alone.
    if is_project(content) or (isinstance(venue, dict) and "stage_m" in venue):
        findings.form = "project"
        return project_from(content)
    from venueplanner.files.layouts.records.collections import collections_of
    from venueplanner.files.layouts.records.pretix import is_plan, read_plan
    from venueplanner.files.layouts.records.reader import read_records

    if is_plan(content):
        return lambda _, findings: read_plan(content, findings)
    return partial(read_records, collections_of(content), unmarked=unmarked)
