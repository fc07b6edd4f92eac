"""A table of results, which the window, the PDF and the spreadsheets all show."""

import csv
import io
import math
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from venueplanner.files.labels import guarded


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

    def is_numeric(self, column: int) -> bool:
        return not any(isinstance(row[column], str | bool) for row in self.rows[:1000])

    def only(self, *keys: str) -> "Table":
        """These columns, in this order."""
        at = [[column.key for column in self.columns].index(key) for key in keys]
        rows = [tuple(row[i] for i in at) for row in self.rows]
        return Table(self.title, tuple(self.columns[i] for i in at), rows)

    def without(self, *keys: str) -> "Table":
        return self.only(*(column.key for column in self.columns if column.key not in keys))

    def beside(self, other: "Table") -> "Table":
        """With the other's columns at the end. Their rows must be of the same things."""
        rows = [(*mine, *theirs) for mine, theirs in zip(self.rows, other.rows, strict=True)]
        return Table(self.title, (*self.columns, *other.columns), rows)

    def worded(self, key: str, words: Callable[[Any], str]) -> "Table":
        """With one column's values put into words."""
        at = [column.key for column in self.columns].index(key)
        return replace(
            self, rows=[(*row[:at], words(row[at]), *row[at + 1 :]) for row in self.rows]
        )

    def relabelled(self, **labels: str) -> "Table":
        columns = (replace(each, label=labels.get(each.key, each.label)) for each in self.columns)
        return replace(self, columns=tuple(columns))

    def records(self) -> list[dict[str, Any]]:
        keys = [column.key for column in self.columns]
        return [
            {key: None if is_blank(value) else value for key, value in zip(keys, row, strict=True)}
            for row in self.rows
        ]


def is_blank(value: Any) -> bool:
    return value is None or (isinstance(value, float) and not math.isfinite(value))


def natural_key(value: Any) -> list[Any]:
    """Sorts A2 before A10, and numbers before words."""
    if not isinstance(value, str):
        return ["", value]
    return [int(p) if i % 2 else p for i, p in enumerate(re.split(r"([0-9]{1,18})", value.lower()))]


def table_csv(table: Table) -> bytes:
    """UTF-8 with a byte-order mark, without which Excel garbles non-Latin labels."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(column.key for column in table.columns)
    writer.writerows(map(_cell, row) for row in table.rows)
    return text.getvalue().encode("utf-8-sig", errors="replace")


def _cell(value: Any) -> Any:
    return guarded(value) if isinstance(value, str) else "" if is_blank(value) else value
