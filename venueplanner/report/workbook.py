"""Tables as an XLSX workbook, one sheet each."""

import io
from collections.abc import Sequence
from typing import Any

import xlsxwriter

from venueplanner.core.errors import InputError
from venueplanner.core.printable import printable
from venueplanner.core.progress import Progress, Step
from venueplanner.core.report_options import ReportOptions
from venueplanner.report.table import Table, is_blank

_MOST_ROWS = 1_048_575  # Excel's limit, less the header
_LONGEST_SHEET_NAME = 31


def workbook_bytes(tables: Sequence[Table], options: ReportOptions, progress: Progress) -> bytes:
    buffer = io.BytesIO()
    book = xlsxwriter.Workbook(buffer, {"in_memory": True})
    properties = {"title": options.title, "author": options.author, "company": options.client}
    book.set_properties({key: printable(words) for key, words in properties.items()})
    header = book.add_format({"bold": True, "bottom": 1, "bg_color": "#f1f3f6"})
    for table in tables:
        if len(table.rows) > _MOST_ROWS:
            raise InputError(f"{table.title} has more rows than a sheet holds. Export it as CSV.")
        sheet = book.add_worksheet(table.title[:_LONGEST_SHEET_NAME])
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, len(table.rows), len(table.columns) - 1)
        for at, column in enumerate(table.columns):
            longest = max(
                map(len, [column.label, *(column.shown(row[at]) for row in table.rows[:200])])
            )
            digits = None if column.decimals is None else f"{0:.{column.decimals}f}"
            style = book.add_format({"num_format": digits}) if digits else None
            sheet.set_column(at, at, min(longest + 4, 100), style)
            sheet.write_string(0, at, printable(column.label), header)
        for line, row in enumerate(table.rows, start=1):
            if line % 200 == 1:
                progress(Step(f"Writing {table.title.lower()}", line / len(table.rows)))
            for at, value in enumerate(row):
                # Never the general write(), which would make =1+1 a formula and a URL a link.
                if isinstance(value, str):
                    _write_text(sheet, line, at, printable(value, keep="\n\t"))
                elif isinstance(value, bool):
                    sheet.write_boolean(line, at, value)
                elif not is_blank(value):
                    sheet.write_number(line, at, value)
    book.close()
    return buffer.getvalue()


def _write_text(sheet: Any, line: int, at: int, text: str) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would pass this on as XML
        sheet.write_rich_string(line, at, text[0], text[1], text[2:])
    elif text:
        sheet.write_string(line, at, text)
