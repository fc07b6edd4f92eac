"""A table of results, which the window, the PDF and the spreadsheets all show."""

import csv
import io
import math
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Column:
    key: str  # for programs: JSON keys and CSV headers
    label: str  # for people
    decimals: int | None = None  # shown; files keep every digit

    def shown(self, value: Any) -> str:
        if is_blank(value):
            return "–"
        if isinstance(value, bool):
            return "yes" if value else "no"
        if self.decimals is None or isinstance(value, str):
            return str(value)
        return f"{value:,.{self.decimals}f}"


@dataclass(frozen=True)
class Table:
    """Cells are plain Python values: str, int, float, bool or None."""

    title: str
    columns: tuple[Column, ...]
    rows: list[tuple[Any, ...]]

    def records(self) -> list[dict[str, Any]]:
        keys = [column.key for column in self.columns]
        return [
            {key: None if is_blank(value) else value for key, value in zip(keys, row, strict=True)}
            for row in self.rows
        ]


def is_blank(value: Any) -> bool:
    return value is None or (isinstance(value, float) and not math.isfinite(value))


def table_csv(table: Table) -> bytes:
    """UTF-8 with a byte-order mark, without which Excel garbles non-Latin labels."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(column.key for column in table.columns)
    writer.writerows(map(_cell, row) for row in table.rows)
    return text.getvalue().encode("utf-8-sig")


def _cell(value: Any) -> Any:
    if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")):
        return "'" + value  # or a spreadsheet would run it as a formula
    return "" if is_blank(value) else value
