"""Writing JSON records out as a table, with what each takes from the records that it lies in."""

from collections.abc import Sequence
from typing import Any

from venueplanner.files.import_log import RecordNumber
from venueplanner.files.layouts.records.collections import KEY, Collection, Record, role_of
from venueplanner.files.layouts.tables.grid import MAX_CELLS, cell_text
from venueplanner.files.layouts.tables.headers import EXACT, LOOSE, meaning_of
from venueplanner.files.layouts.tables.table import Table
from venueplanner.files.layouts.vocabulary import key_of
from venueplanner.venue.limits import check_count

Columns = dict[str, list[Any]]

_LABELS = ("name", "label", "title", "letter", "number", "code", "index", "id", "key")  # best first
_INHERITED = ("z", "facing", "units", "section", "row")


def columns_of(collection: Collection, most: int | None = None) -> Columns:
    """The fields of the records, with those that they take from their rows and sections.

    `most` limits them to a sample that is spread over the collection.
    """
    records = collection.records[:: 1 + len(collection.records) // most if most else 1]
    columns = _own_columns(records)
    if role_of(collection.name) in ("row", "section"):
        columns |= _named_by(collection, columns, columns)
    elif KEY in columns:
        keys = columns.pop(KEY)
        if keys != list(map(cell_text, columns.get("id", ()))):
            columns["key" if _has(columns, "id") else "id"] = keys
    for name in ("label", "name"):  # a label that many seats share is their number
        labels = columns.get(name, ())
        if len(set(labels)) <= len(labels) / 2 > 0 and not _has(columns, "seat"):
            short = all(len(str(text)) < 5 for text in labels)
            columns["seat" if short else name] = columns.pop(name)
    # A row may give its seats one coordinate. A section's position is not that of its seats.
    inherited = (*_INHERITED, "x", "y") if _has(columns, "x") or _has(columns, "y") else _INHERITED
    while records and records[0].parent:
        records = [record.parent for record in records if record.parent]
        above = _own_columns(records)
        for name, values in above.items():
            ranks = meaning_of(name).ranks
            roles = inherited if records[0].parent else ("units",)
            if any(ranks.get(role, LOOSE) < LOOSE and not _has(columns, role) for role in roles):
                columns.setdefault(name, values)
        if records[0].parent:
            columns |= _named_by(records[0].collection, above, columns, records)
    return columns


def table_from(columns: Columns, records: Sequence[Record]) -> Table:
    names = ["" if name.startswith("column ") else name.strip() for name in columns]
    cells: list[Sequence[str]] = [list(map(cell_text, values)) for values in columns.values()]
    lines: list[int] = [RecordNumber(number, record) for number, record in enumerate(records, 1)]
    return Table(names, cells, lines, "")


def stacked(parts: Sequence[Columns]) -> Columns:
    """One under another. Fields of one role, such as `x` and `pos x`, become one column."""
    whole: Columns = {}
    count = 0
    for part in parts:
        added = len(next(iter(part.values())))
        for name, values in part.items():
            ranks = meaning_of(name).ranks
            twins = [
                other
                for other in whole
                if other not in part
                and len(whole[other]) == count
                and meaning_of(other).unit == meaning_of(name).unit
                and set(ranks) & set(meaning_of(other).ranks)
            ]
            known = name if name in whole or not twins else twins[0]
            whole.setdefault(known, [None] * count).extend(values)
        count += added
        for values in whole.values():
            values += [None] * (count - len(values))
    return whole


def field_for(record: Record, role: str) -> str | None:
    """The name of the record's own field of this role."""
    names = [name for name in record.fields if role in meaning_of(name).ranks]
    return min(names, key=lambda name: meaning_of(name).ranks[role], default=None)


def _own_columns(records: Sequence[Record]) -> Columns:
    names = dict.fromkeys(name for record in dict.fromkeys(records) for name in record.fields)
    check_count(len(names) * len(records), MAX_CELLS, "cells")
    return {name: [record.fields.get(name) for record in records] for name in names}


def _has(columns: Columns, role: str) -> bool:
    return any(role in meaning_of(name).ranks for name in columns)


def _named_by(
    collection: Collection, fields: Columns, known: Columns, records: Sequence[Record] = ()
) -> Columns:
    """A column that names each record of a collection of sections or rows."""
    names = {key_of(name): name for name in fields if name != KEY}
    label = next((names[word] for word in _LABELS if word in names), KEY)
    if KEY in fields and key_of(label) in ("id", "key"):
        label = KEY
    values = fields.get(label) or [
        record.place + 1 if isinstance(record.place, int) else record.place for record in records
    ]
    role = role_of(collection.name)
    if not role:  # lists in a list, or groups under keys such as A and B, are rows
        short = all(len(str(value)) <= 3 for value in set(values))
        role = "row" if short and not _has(known, "row") else "section"
    if not values or role not in ("row", "section"):
        return {}
    if any(meaning_of(name).ranks.get(role) == EXACT for name in fields):
        return {}
    # Its name is better than the id by which its seats refer to it.
    by_name = role_of(collection.name) and key_of(label) in _LABELS[:3]
    taken = [name for name in known if role in meaning_of(name).ranks]
    if not taken or (by_name and all(key_of(name).endswith("id") for name in taken)):
        return {role: values}
    return {} if set(taken) & set(fields) else {f"name in {collection.path or 'the file'}": values}
