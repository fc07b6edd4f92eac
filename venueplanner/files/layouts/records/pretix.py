"""Reading a pretix seating plan: zones of rows of seats, in pixels with y down."""

import cmath
import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from venueplanner.core.errors import InputError
from venueplanner.core.phrases import counted
from venueplanner.files.import_log import Findings, quoted
from venueplanner.files.layouts.layout import SEAT, STAGE, Layout
from venueplanner.files.layouts.vocabulary import FOCUS_WORDS, key_of, names_stage
from venueplanner.venue.limits import MAX_SEATS, check_count

Record = dict[str, Any]

_CIRCLE = np.exp(2j * np.pi * np.arange(48) / 48)


def is_plan(content: Any) -> bool:
    """True where zones hold rows of seats as pretix writes them. Others have zones too."""
    records = [content]
    for key in ("zones", "rows", "seats"):
        lists = [record.get(key) for record in records if isinstance(record, dict)]
        records = [record for items in lists if isinstance(items, list) for record in items]
    marks = {"position", "seat_guid"}
    return any(isinstance(seat, dict) and marks & seat.keys() for seat in records)


def read_plan(plan: Record, findings: Findings) -> Layout:
    findings.form = "pretix"
    zones = list(_children(plan, "zones", ""))
    rows = [
        (zone, row, where, _point(zone, "position", at) + _point(row, "position", where))
        for at, zone in zones
        for where, row in _children(zone, "rows", at)
    ]
    count = sum(len(_list(row, "seats", where)) for _, row, where, _ in rows)
    check_count(count, MAX_SEATS, "seats")
    points, places, labels = [], [], []
    for zone, row, row_at, origin in rows:
        for where, seat in _children(row, "seats", row_at):
            if seat.get("position") is None:
                raise InputError(f"{where} has no position.")
            points.append(origin + _point(seat, "position", where))
            places.append(where)
            labels.append((
                _label(seat, "seat_guid") or _label(seat, "uuid"),
                _label(zone, "name"),
                _label(row, "row_number"),
                _label(seat, "seat_number"),
            ))  # fmt: skip
    outlines, stage = _areas(zones, findings)
    if stage is not None:
        points, places, labels = [*points, stage], [*places, "the stage"], [*labels, ("",) * 4]
    findings.note("A pretix plan is flat: each floor stays where it was drawn, at height 0.")
    ends = np.array(
        [pair for ring in outlines for pair in zip(ring, np.roll(ring, 1), strict=True)]
    )
    return Layout(
        xyz=np.column_stack([np.real(points), np.imag(points), np.full(len(points), np.nan)]),
        kind=np.array([SEAT] * count + [STAGE] * (stage is not None)),
        places=places,
        values=dict(zip(("id", "section", "row", "seat"), np.array(labels, object).T, strict=True)),
        units="px",
        y_down=True,
        lines=ends.astype(complex).view(float).reshape(-1, 4),
    )


def _areas(zones: list[tuple[str, Record]], findings: Findings) -> tuple[list[Any], complex | None]:
    """The outlines of the drawn shapes, and the middle of the one labelled as the stage."""
    outlines, faults = [], []
    stages: list[tuple[bool, bool, int, str, complex]] = []  # the least is the likeliest
    for at, zone in zones:
        for where, area in _children(zone, "areas", at):
            try:
                turn = cmath.rect(1, math.radians(_number(area, "rotation", where, 0)))
                origin = _point(zone, "position", at) + _point(area, "position", where)
                outline = origin + turn * _outline(area, where)
            except InputError as error:
                faults.append(str(error))
                continue
            outlines.append(outline)
            text = _label(_part(area, "text"), "text")
            if names_stage(text) or key_of(text) in FOCUS_WORDS:
                middle = complex(outline.mean()) if len(outline) else origin
                stages.append((not names_stage(text), not len(outline), len(stages), text, middle))
    if faults:
        findings.doubt(f"Skipped {counted(len(faults), 'damaged shape')}. {faults[0]}")
    if len(stages) > 1:
        text = quoted(min(stages)[3])
        findings.doubt(f"{len(stages)} areas may be the stage. Took the first {text}.", "--stage")
    return outlines, min(stages)[4] if stages else None


def _outline(area: Record, where: str) -> np.ndarray:
    shape = _label(area, "shape")
    part = _part(area, shape)
    if shape == "rectangle":
        width, height = (_number(part, key, where) for key in ("width", "height"))
        return np.array([0, width, complex(width, height), 1j * height])
    if shape == "circle":
        return _CIRCLE * _number(part, "radius", where)
    if shape == "ellipse":
        radius = _point(part, "radius", where)
        return _CIRCLE.real * radius.real + 1j * _CIRCLE.imag * radius.imag
    corners = _children(part, "points", where) if shape == "polygon" else ()
    return np.array([_xy(corner, at) for at, corner in corners], dtype=complex)


def _part(record: Record, key: str) -> Record:
    return record[key] if isinstance(record.get(key), dict) else {}


def _list(record: Record, key: str, where: str) -> list[Any]:
    items = record.get(key)
    if not isinstance(items, list | None):
        raise InputError(f'"{key}" of {where or "the plan"} must be a list.')
    return items or []


def _children(record: Record, key: str, where: str) -> Iterator[tuple[str, Record]]:
    """Each with its path, since JSON keeps no line numbers."""
    for index, item in enumerate(_list(record, key, where)):
        path = f"{where}.{key}[{index}]".lstrip(".")
        if not isinstance(item, dict):
            raise InputError(f"{path} must be an object, not {quoted(item)}.")
        yield path, item


def _point(record: Record, key: str, where: str) -> complex:
    """A missing position is 0."""
    return 0j if record.get(key) is None else _xy(record[key], f"{where}.{key}")


def _xy(point: Any, where: str) -> complex:
    if not isinstance(point, dict):
        raise InputError(f"{where} must hold x and y, not {quoted(point)}.")
    return complex(_number(point, "x", where), _number(point, "y", where))


def _number(record: Record, key: str, where: str, default: float | None = None) -> float:
    value = default if record.get(key) is None else record[key]
    if value is None:
        raise InputError(f"{where}.{key} is missing.")
    try:
        if not isinstance(value, bool) and abs(float(value)) < 1e12:
            return float(value)
    except (ValueError, TypeError, OverflowError):
        pass
    raise InputError(f"{where}.{key} is {quoted(value)}, which is not a finite, sensible number.")


def _label(record: Record, key: str) -> str:
    value = record.get(key)
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return str(value).strip() if isinstance(value, str | int | float) else ""
