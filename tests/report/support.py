import json

import openpyxl
import pypdfium2


def pages_of(path):
    """The text of each page, with its lines."""
    with pypdfium2.PdfDocument(path) as document:
        return [page.get_textpage().get_text_bounded().replace("\r", "") for page in document]


def prose_of(path):
    """All of a PDF's text on one line."""
    return " ".join(" ".join(pages_of(path)).split())


def lines_of(path):
    return [line.split() for page in pages_of(path) for line in page.splitlines()]


def sheets_of(path):
    sheets = {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(path)}
    return {
        name: [dict(zip(rows[0], row, strict=True)) for row in rows[1:]]
        for name, rows in sheets.items()
    }


def record_of(path):
    return json.loads(path.read_bytes())
