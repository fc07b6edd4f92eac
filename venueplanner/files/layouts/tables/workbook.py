"""The cells of one sheet of an XLSX, XLS or ODS workbook."""

import datetime
import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from venueplanner.core.errors import InputError
from venueplanner.core.phrases import listed
from venueplanner.files.import_log import Findings, NeedsChoice, quoted
from venueplanner.files.layouts.options import ImportOptions
from venueplanner.files.layouts.tables.grid import (
    HEAD_LINES,
    MAX_CELLS,
    MAX_LINES,
    Grid,
    Row,
    StoredNumber,
)
from venueplanner.files.layouts.tables.headers import find_header
from venueplanner.venue.limits import check_count

MAX_UNPACKED_MB = 500
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Za-z]+)(\d{1,18})"[^>/]*>')


def read_sheet(content: bytes, options: ImportOptions, findings: Findings) -> Grid:
    with _as_input_error():
        if content.startswith(b"PK"):
            _check_size(content)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        loaded = {sheet.name: book.get_sheet_by_name(sheet.name) for sheet in sheets}
        findings.offered["sheet"] = {name: sheet.height for name, sheet in loaded.items()}
        shown = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
        name = _choose(loaded, shown, options.sheet, findings)
        findings.choose(sheet=name)
        check_count(loaded[name].total_height, MAX_LINES, "lines")
        return _grid(loaded[name])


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


def _check_size(content: bytes) -> None:
    """Calamine allocates the whole rectangle of a sheet, and aborts when it cannot."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        check_count(
            sum(p.file_size for p in archive.infolist()) / 1e6, MAX_UNPACKED_MB, "MB unpacked"
        )
        for part in archive.namelist():
            if "sheets/" in part and (cells := _FILLED_CELL.findall(archive.read(part))):
                letters = max({column.upper() for column, _ in cells}, key=lambda c: (len(c), c))
                width = sum((code - 64) * 26**power for power, code in enumerate(letters[:9][::-1]))
                check_count(width * max(int(row) for _, row in cells), MAX_CELLS, "cells")


def _choose(
    sheets: dict[str, Any], shown: list[str], wanted: str | None, findings: Findings
) -> str:
    if wanted is not None:
        for name in sorted(sheets, key=lambda name: name != wanted):
            if name.strip().casefold() == wanted.strip().casefold():
                return name
        names = listed([quoted(name) for name in sheets], 12)
        raise NeedsChoice(
            f"No sheet is named {quoted(wanted)}. The sheets are {names}.", sheet=None
        )
    used = [name for name in shown if sheets[name].height]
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
    rows: list[Row] = [tuple(map(_text, row)) for row in cells]
    return Grid(rows, list(range(1, len(rows) + 1)))


def _text(value: Any) -> str:
    if isinstance(value, float):
        text = repr(value)
        return text[:-2] if text.endswith(".0") else StoredNumber(text)
    return value.isoformat() if isinstance(value, datetime.date) else str(value).strip()
