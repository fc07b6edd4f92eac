"""The cells of one sheet of an XLSX, XLS or ODS workbook."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from venueplanner.core.errors import InputError
from venueplanner.core.phrases import counted, listed
from venueplanner.files.import_log import Findings, NeedsChoice, line_spans, quoted
from venueplanner.files.layouts.options import ImportOptions
from venueplanner.files.layouts.tables.archive import Extent, made_safe
from venueplanner.files.layouts.tables.grid import (
    HEAD_LINES,
    MAX_LINES,
    Grid,
    Row,
    cell_text,
)
from venueplanner.files.layouts.tables.headers import find_header
from venueplanner.venue.limits import check_count


def read_sheet(content: bytes, options: ImportOptions, findings: Findings) -> Grid:
    with _as_input_error():
        zipped = content.startswith(b"PK")
        content, faults = made_safe(content) if zipped else (content, {})
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        loaded = {sheet.name: book.get_sheet_by_name(sheet.name) for sheet in sheets}
        findings.offered["sheet"] = {name: sheet.height for name, sheet in loaded.items()}
        shown = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
        for name, sheet in loaded.items():
            if not zipped and sheet.height and (fault := _extent(sheet).fault):
                faults[name] = fault
        name = _choose(loaded, shown, faults, options.sheet, findings)
        findings.choose(sheet=name)
        if name in faults:
            raise InputError(f"The sheet {quoted(name)} {faults[name]}")
        check_count(loaded[name].total_height, MAX_LINES, "lines")
        grid = _grid(loaded[name])
    if not zipped:
        _report_empty_lines(grid, findings)
    return grid


def _extent(sheet: Any) -> Extent:
    return Extent(sheet.total_height + 1, sheet.total_width + 1, 0)


def _report_empty_lines(grid: Grid, findings: Findings) -> None:
    """In an XLS file, a line of errors cannot be told from an empty one."""
    header, strength = find_header(grid)
    last = max((index for index, row in enumerate(grid.rows) if any(row)), default=0)
    empty = [grid.lines[index] for index in range(header, last) if not any(grid.rows[index])]
    if strength and empty:
        findings.doubt(
            f"Skipped {counted(len(empty), 'empty line')} ({line_spans(empty)}). In an XLS file, "
            "errors such as #REF! look empty too: save it as XLSX to be sure."
        )


@contextmanager
def _as_input_error() -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException as error:  # a panic in calamine's Rust is no Exception
        raise InputError(
            f"This is not a workbook that can be read: it may be damaged, locked by a password "
            f"or another kind of file ({quoted(error)})."
        ) from None


def _choose(
    sheets: dict[str, Any],
    shown: list[str],
    faults: dict[str, str],
    wanted: str | None,
    findings: Findings,
) -> str:
    if wanted is not None:
        for name in sorted(sheets, key=lambda name: name != wanted):
            if name.strip().casefold() == wanted.strip().casefold():
                return name
        names = listed([quoted(name) for name in sheets], 12)
        raise NeedsChoice(
            f"No sheet is named {quoted(wanted)}. The sheets are {names}.", sheet=None
        )
    used = [name for name in shown if sheets[name].height and name not in faults]
    too_large = [name for name in shown if name in faults]
    if too_large and not any(find_header(_grid(sheets[name], HEAD_LINES))[1] for name in used):
        return too_large[0]
    for name in too_large:
        findings.doubt(f"Skipped the sheet {quoted(name)}, which {faults[name]}")
    if not used:
        raise InputError("The workbook has no visible sheet with anything on it.")
    strength = {name: find_header(_grid(sheets[name], HEAD_LINES))[1] for name in used}
    best = max(used, key=lambda name: (strength[name], sheets[name].height * sheets[name].width))
    if others := [name for name in used if name != best]:
        rivals = any(strength[name] == strength[best] for name in others)
        (findings.doubt if rivals else findings.note)(
            f"Read the sheet {quoted(best)}, and not {listed([quoted(name) for name in others])}.",
            "--sheet",
        )
    return best


def _grid(sheet: Any, most_rows: int | None = None) -> Grid:
    cells = sheet.to_python(skip_empty_area=False, nrows=most_rows) if sheet.height else []
    rows: list[Row] = [tuple(map(cell_text, row)) for row in cells]
    return Grid(rows, list(range(1, len(rows) + 1)))
