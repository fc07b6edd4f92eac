"""Finding the collections of records in any JSON, with each record's fields laid flat."""

import re
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from venueplanner.core.errors import InputError
from venueplanner.files.layouts.tables.grid import MAX_LINES
from venueplanner.files.layouts.tables.headers import LOOSE, header_strength, meaning_of
from venueplanner.files.layouts.tables.number_text import is_number
from venueplanner.files.layouts.vocabulary import (
    AP_WORDS,
    SEAT_WORDS,
    key_of,
    names_stage,
    vocabulary,
)
from venueplanner.venue.limits import check_count

KEY = "(key)"  # the field that holds a record's key, where its collection is an object

_DEEPEST = 60
# The fields of these objects count as those of the record that holds them.
_WRAPPERS = vocabulary(
    "properties props attributes attrs fields data node meta metadata info details geometry "
    "position pos location coordinates coords edges nodes items results records values list"
)
_POINTS = vocabulary("xy xyz p at origin offset translate translation")
_OUTLINES = vocabulary("polygon outline vertices corners boundary contour")
_PLURALS = {"reihen": "row", "rangees": "row", "rijen": "row", "bereiche": "section"}


@dataclass(slots=True, eq=False)
class Record:
    fields: dict[str, Any]  # numbers, text and truth values
    parent: "Record | None"
    collection: "Collection"
    place: int | str  # its index or key

    def __str__(self) -> str:
        """Such as `sections[0].seats[12]`."""
        above = str(self.parent) if self.parent else ""
        return f"{above}{self.collection.step}[{self.place!r}]".lstrip(".") if self.parent else ""


@dataclass(eq=False)
class Collection:
    """All the records at one path, such as `sections[].seats`, whichever section they are in."""

    path: str
    step: str  # the part of the path below the parents
    name: str  # its last key
    records: list[Record] = field(default_factory=list)


def collections_of(content: Any) -> list[Collection]:
    """The first holds the file itself, as its one record."""
    finder = _Finder()
    root = Record({}, None, Collection("", "", ""), 0)
    root.collection.records.append(root)
    finder.take(content, root, "", "", 0)
    return [root.collection, *finder.collections.values()]


@lru_cache(maxsize=4096)
def role_of(name: str) -> str:
    """What the members of a collection are, by its name: seat, row, section, ap, stage or ""."""
    key = re.sub(r"(list|data|byid|map)$", "", key_of(name)) or key_of(name)
    if key in SEAT_WORDS | AP_WORDS or names_stage(name) or key == "screen":
        return "seat" if key in SEAT_WORDS else "ap" if key in AP_WORDS else "stage"
    for word in (_PLURALS.get(key, key), key.removesuffix("s"), key.removesuffix("es")):
        ranks = meaning_of("level" if word == "floor" else word).ranks
        if role := next((role for role in ("row", "section") if role in ranks), ""):
            return role
    return ""


class _Finder:
    def __init__(self) -> None:
        self.collections: dict[tuple[Collection, str], Collection] = {}
        self._count = 0

    def take(self, value: Any, owner: Record, step: str, prefix: str, depth: int) -> None:
        """Put an object or a list into `owner`: as fields, or as a collection under it.

        `step` is its path from the owner, and `prefix` starts the names of its fields.
        """
        if depth > _DEEPEST:
            raise InputError(f"The JSON nests more than {_DEEPEST} deep.")
        name = step.rpartition(".")[2]
        if isinstance(value, list):
            self._take_list(value, owner, step, prefix, depth)
        elif not isinstance(value, dict):
            owner.fields["seat" if role_of(owner.collection.name) == "seat" else "value"] = value
        elif step and role_of(name) in ("stage", "ap") and not _is_keyed(value, name):
            self._collect([(0, value)], owner, step, depth)
        elif (rows := _as_rows(value)) is not None:
            self._collect(list(enumerate(rows)), owner, step, depth)
        elif _is_keyed(value, name):
            members = {key: item for key, item in value.items() if isinstance(item, dict | list)}
            owner.fields |= {prefix + key: value[key] for key in value if key not in members}
            self._collect(list(members.items()), owner, step, depth)
        else:
            for key, item in value.items():
                if not isinstance(item, dict | list):
                    owner.fields[
                        prefix + key if prefix or key not in owner.fields else f"{name} {key}"
                    ] = item
                    continue
                bare = key_of(key) in _WRAPPERS
                inner = prefix if bare else f"{prefix}{key} "
                drawn = key == "coordinates" and "Polygon" in str(value.get("type"))
                self.take(item, owner, f"{step}.{'outline' if drawn else key}", inner, depth + 1)

    def _take_list(self, items: list, owner: Record, step: str, prefix: str, depth: int) -> None:
        name = step.rpartition(".")[2]
        if not items:
            return
        if owner.parent and key_of(name) in _OUTLINES:
            owner.fields |= _middle(items)
        elif _is_point(items) and role_of(name) in ("stage", "ap"):
            self._collect([(0, items)], owner, step, depth)
        elif _is_point(items) and role_of(name) != "seat" and _names_a_place(prefix):
            for axis, number in zip("xyz", items, strict=False):
                owner.fields.setdefault(prefix + axis, number)
        elif all(map(_is_line, items)) and not all(map(_is_point, items)):
            headed = header_strength(list(map(str, items[0])))
            names = items[0] if headed else [f"column {n + 1}" for n in range(max(map(len, items)))]
            rows = [dict(zip(map(str, names), line, strict=False)) for line in items]
            self._collect(list(enumerate(rows))[bool(headed) :], owner, step, depth)
        elif role_of(name) == "seat" or not _is_line(items):
            self._collect(list(enumerate(items)), owner, step, depth)

    def _collect(self, items: list[tuple[Any, Any]], owner: Record, step: str, depth: int) -> None:
        self._count += len(items)
        check_count(self._count, 2 * MAX_LINES, "records")
        above = owner.collection
        if (above, step) not in self.collections:
            path = (f"{above.path}[]" if owner.parent else "") + step
            name = step.rpartition(".")[2]
            self.collections[above, step] = Collection(path.lstrip("."), step, name)
        collection = self.collections[above, step]
        for place, item in items:
            if item is not None:  # a gap in a row
                record = Record(
                    {KEY: place} if isinstance(place, str) else {}, owner, collection, place
                )
                collection.records.append(record)
                self.take(item, record, "", "", depth + 1)


def _is_line(items: Any) -> bool:
    return isinstance(items, list) and not any(isinstance(item, dict | list) for item in items)


def _is_point(items: list) -> bool:
    return len(items) in (2, 3) and all(
        type(item) in (int, float) or (isinstance(item, str) and is_number(item)) for item in items
    )


def _names_a_place(prefix: str) -> bool:
    """False of the colour in `"colour": [255, 0, 0]`."""
    return meaning_of(prefix + "x").ranks.get("x", LOOSE) < LOOSE or key_of(prefix) in _POINTS


def _is_keyed(value: dict, name: str) -> bool:
    """Whether an object's keys name its members, as in `{"A1": {...}}`, and not its fields."""
    members = {key: item for key, item in value.items() if isinstance(item, dict | list)}
    if not members or len(members) <= 0.8 * len(value):
        return False
    if sum(len(key) <= 2 or any(map(str.isdigit, key)) for key in members) > 0.8 * len(value):
        return True
    for key in list(members)[:50]:
        plain = key_of(key)
        if plain in _WRAPPERS or (role_of(key) and plain.endswith("s")) or role_of(key) == "stage":
            return False
    alike = {tuple(item) if isinstance(item, dict) else () for item in members.values()}
    if role_of(name) == "stage":  # its place and its size are not two stages
        return len(alike) == 1
    return bool(role_of(name)) or (len(members) > 3 and len(alike) == 1 and alike != {()})


def _as_rows(value: dict) -> list[dict] | None:
    """The records of a table that is stored by columns, as pandas and R write one."""
    names, lines = value.get("columns", 0), value.get("data", value.get("rows"))
    if _is_line(names) and isinstance(lines, list) and all(map(_is_line, lines)):
        return [dict(zip(map(str, names), line, strict=False)) for line in lines]
    columns = {key: item for key, item in value.items() if isinstance(item, dict | list)}
    if len(columns) < 2 or header_strength(list(columns)) < 2:
        return None
    cells = {
        k: item if isinstance(item, dict) else dict(enumerate(item)) for k, item in columns.items()
    }
    places = max(cells.values(), key=len)
    cells = {key: column for key, column in cells.items() if len(column) > len(places) / 2}
    if not all(_is_line(list(column.values())) for column in cells.values()):
        return None
    return [{key: column.get(place) for key, column in cells.items()} for place in places]


def _middle(corners: list) -> dict[str, float]:
    """The middle of an outline, under names that yield to a position which is given as such."""
    while corners and isinstance(corners[0], list) and not _is_point(corners[0]):
        corners = corners[0]  # GeoJSON's first ring is the outer one
    points: list = [[c.get("x"), c.get("y")] if isinstance(c, dict) else c for c in corners]
    if not all(isinstance(point, list) and _is_point(point) for point in points):
        return {}
    try:
        xs, ys = ([float(point[axis]) for point in points] for axis in (0, 1))
        return {
            "outline middle x": (min(xs) + max(xs)) / 2,
            "outline middle y": (min(ys) + max(ys)) / 2,
        }
    except (OverflowError, ValueError):
        return {}
