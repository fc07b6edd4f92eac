"""Seats whose sections or rows have positions too, which theirs may be measured from."""

import numpy as np

from venueplanner.core.values import Floats
from venueplanner.files.import_log import Findings, NeedsChoice
from venueplanner.files.layouts.options import ImportOptions
from venueplanner.files.layouts.plan.spacing import repeats
from venueplanner.files.layouts.records.collections import Collection, Record
from venueplanner.files.layouts.records.flat_table import Columns, field_for
from venueplanner.files.layouts.vocabulary import key_of, words_of

_TURNS = {"rotation", "rotate", "angle"}
_ADVICE = "Give --nested-positions relative or --nested-positions absolute."


def with_offsets(
    collection: Collection, columns: Columns, options: ImportOptions, findings: Findings
) -> Columns:
    """The columns, with the positions of the records' parents added if they are meant to be."""
    records = collection.records
    names = {axis: name for axis in "xyz" if (name := field_for(records[0], axis))}
    parents = {parent: _offset(parent, names) for parent in {record.parent for record in records}}
    if not any(offset[:2].any() for offset in parents.values()):
        return columns
    offsets = np.array([parents[record.parent] for record in records])
    own = np.zeros_like(offsets)
    for axis, name in names.items():
        own[:, "xyz".index(axis)] = list(map(_number, columns[name]))
    given = options.nested_positions
    relative = given == "relative" if given else _are_relative(own[:, :2], offsets[:, :2])
    findings.choose(nested_positions="relative" if relative else "absolute")
    if not given:
        how = "as measured from those of" if relative else "as they stand, without those of"
        findings.doubt(
            f"The seats' positions were taken {how} their rows or sections.", "--nested-positions"
        )
    if not relative:
        return columns
    if any(_is_turned(parent) for parent in parents):
        findings.doubt("Some rows or sections have a rotation or a scale, which was not applied.")
    moved = dict(columns)
    for axis, name in names.items():
        sums = (own + offsets)[:, "xyz".index(axis)].tolist()
        # What is not a number stays, for the table's reader to report.
        moved[name] = [
            new if new == new else old for old, new in zip(columns[name], sums, strict=True)
        ]
    return moved


def _are_relative(own: Floats, offsets: Floats) -> bool:
    """Relative positions heap the parents' seats together; absolute ones lie by their parent."""
    own, offsets = np.nan_to_num(own), np.nan_to_num(offsets)
    if repeats(own).sum() > repeats(own + offsets).sum():
        return True
    from_parent, from_origin = (np.abs(away).sum() for away in (own - offsets, own))
    if max(from_parent, from_origin) < 2 * min(from_parent, from_origin):
        raise NeedsChoice(
            "The rows or sections have positions too, and the seats' could be measured from them.",
            _ADVICE,
            nested_positions="relative" if from_origin < from_parent else "absolute",
        )
    return bool(from_origin < from_parent)


def _offset(record: Record | None, axes: dict[str, str]) -> Floats:
    """The sum of the positions of a record and of all that it lies in, bar the file itself."""
    offset = np.zeros(3)
    while record and record.parent:
        for axis in axes:
            offsets = (key for key in record.fields if key_of(key) == f"offset{axis}")
            name = field_for(record, axis) or next(offsets, None)
            if name and name.split()[0] not in ("outline", "height"):
                offset["xyz".index(axis)] += np.nan_to_num(_number(record.fields[name]))
        record = record.parent
    return offset


def _is_turned(record: Record | None) -> bool:
    while record and record.parent:
        for name, value in record.fields.items():
            words = set(words_of(name))
            if (words & _TURNS and value) or ("scale" in words and value not in (1, None)):
                return True
        record = record.parent
    return False


def _number(value: object) -> float:
    try:
        number = float(value)  # type: ignore[arg-type]
    except (TypeError, ValueError, OverflowError):
        return np.nan
    return number if abs(number) < 1e12 and not isinstance(value, bool) else np.nan
