"""Choosing the JSON records that are the seats, and reading them as a table."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from venueplanner.core.errors import InputError
from venueplanner.core.phrases import counted, listed
from venueplanner.files.import_log import Findings, NeedsChoice, quoted
from venueplanner.files.layouts.layout import AP, SEAT, STAGE, Layout
from venueplanner.files.layouts.options import ImportOptions
from venueplanner.files.layouts.records.collections import Collection, role_of
from venueplanner.files.layouts.records.flat_table import columns_of, stacked, table_from
from venueplanner.files.layouts.records.nesting import with_offsets
from venueplanner.files.layouts.tables.grid import HEAD_LINES, PREVIEW_LINES
from venueplanner.files.layouts.tables.headers import header_strength
from venueplanner.files.layouts.tables.reader import read_table
from venueplanner.files.layouts.vocabulary import NOT_SEAT_WORDS, key_of, names_seats, words_of
from venueplanner.venue.limits import check_count

_ADVICE = "Choose with --records PATH, which may be repeated."
_MOST_COLLECTIONS = 1000
_POSITIONS = 2  # the strength of a header that names them


def read_records(
    collections: list[Collection], options: ImportOptions, findings: Findings, unmarked: int
) -> Layout:
    findings.form, findings.of_records = "table", True
    check_count(len(collections), _MOST_COLLECTIONS, "different collections of records")
    fields = {each: list(columns_of(each, HEAD_LINES)) for each in collections[1:] if each.records}
    fields = {each: names for each, names in fields.items() if names}
    strength = {each: header_strength(names[:500]) for each, names in fields.items()}
    findings.offered["records"] = {
        _path(each): len(each.records) for each in fields if strength[each] or len(fields) < 20
    }
    chosen = _chosen(fields, options) or _likely(fields, strength, unmarked)
    findings.choose(records=tuple(map(_path, chosen)))
    layout = _read(chosen, options, findings, unmarked)
    placed = [each for each in fields if strength[each] == _POSITIONS and each not in chosen]
    others = [each for each in placed if not any(_holds(each, one) for one in chosen)]
    for each in list(others) if findings.form == "table" and unmarked == SEAT else ():
        if kind := {"stage": STAGE, "ap": AP}.get(role_of(each.name)):
            layout = _with_points(layout, each, kind, findings)
            others.remove(each)
    for each in fields if unmarked == SEAT else ():
        if role_of(each.name) == "ap" and each not in placed:
            findings.doubt(f"Skipped the APs in {quoted(_path(each))}, which have no x and y.")
    others = [each for each in others if not any(_holds(one, each) for one in chosen)]
    rivals = [] if options.records else [each for each in others if not _is_other(each)]
    if others and unmarked == SEAT:
        names = [f"{quoted(_path(each))} ({len(each.records):,})" for each in others]
        say = findings.doubt if rivals else findings.note
        say(f"Other records with positions were not used: {listed(names)}.", "--records")
    unused = sum(len(each.records) for each in rivals)
    return replace(layout, unused=layout.unused + unused, own_form=False)


def _read(
    chosen: list[Collection], options: ImportOptions, findings: Findings, unmarked: int
) -> Layout:
    parts = [with_offsets(each, columns_of(each), options, findings) for each in chosen]
    if len(chosen) > 1:  # each is a section, unless its records say otherwise
        paths = [_path(each).replace("[]", "").split(".") for each in chosen]
        common = set.intersection(*map(set, paths))
        for each, path, part in zip(chosen, paths, parts, strict=True):
            name = next((key for key in path if key not in common), "")
            part["zone" if "zone" not in part else "records"] = [name] * len(each.records)
    table = table_from(stacked(parts), [record for each in chosen for record in each.records])
    rows = zip(*(column[:PREVIEW_LINES] for column in table.columns), strict=True)
    findings.first_lines = [(0, table.names), *enumerate(rows, 1)]
    findings.choose(header_line=0)
    if len(table.lines) > 4:  # ones and zeros make only four positions
        _refuse_ones_and_zeros(table.columns)
    return read_table(table, options, findings, unmarked)


def _refuse_ones_and_zeros(columns: list[Sequence[str]]) -> None:
    if len(columns) > 2 and all(set(column) <= {"0", "1", ""} for column in columns):
        raise InputError(
            "This is a matrix of ones and zeros, not a list of positions. Save it as text, with a "
            "line for each row, and it is read as a seating chart."
        )


def _with_points(layout: Layout, collection: Collection, kind: int, findings: Findings) -> Layout:
    """With the stage or the APs, which are in the seats' units unless they state their own."""
    columns = columns_of(collection)
    if kind == STAGE:
        _centre_boxes(columns, findings)
    table = table_from(columns, collection.records)
    read = read_table(table, ImportOptions(columns={"kind": None}), Findings(), kind)
    return layout.with_points_of(read)


def _centre_boxes(columns: dict[str, list], findings: Findings) -> None:
    """On a page, a box with a width and a height is placed by its corner."""
    whole_names = {name.rpartition(" ")[2]: name for name in reversed(columns)}  # as "size width"
    for keys in (
        ("x", "y", "width", "height"),
        ("x", "y", "w", "h"),
        ("left", "top", "width", "height"),
    ):
        names = [key if key in columns else whole_names.get(key, key) for key in keys]
        if key_of(names[0]).startswith("cent"):
            continue
        cells = [columns.get(name, [None]) for name in names]
        if all(
            type(value) in (int, float) and abs(value) < 1e12
            for column in cells
            for value in column
        ):
            middles = np.add(cells[:2], np.divide(cells[2:], 2)).tolist()
            columns |= dict(zip(names, middles, strict=False))
            findings.note("The stage's position was taken as the corner of its box.", "--stage")
            return


def _chosen(fields: dict[Collection, list[str]], options: ImportOptions) -> list[Collection]:
    chosen = []
    for wanted in options.records:
        named = [each for each in fields if wanted == _path(each)] or [
            each for each in fields if wanted.casefold() == each.name.casefold()
        ]
        if not named:
            paths = listed([quoted(_path(each)) for each in fields], 12) or "none"
            raise NeedsChoice(f"No records are at {quoted(wanted)}. There are: {paths}.")
        chosen += named
    return list(dict.fromkeys(chosen))


def _likely(
    fields: dict[Collection, list[str]], strength: dict[Collection, int], unmarked: int
) -> list[Collection]:
    def is_named(each: Collection) -> bool:
        return role_of(each.name) == "ap" if unmarked == AP else names_seats(each.name)

    named = list(filter(is_named, fields))
    rest = [
        each
        for each in fields
        if not _is_other(each) and not any(_holds(each, one) or _holds(one, each) for one in named)
    ]
    choices = (
        [each for each in named if strength[each] == _POSITIONS],
        [each for each in rest if strength[each] == _POSITIONS],
        [each for each in named if strength[each]],
        named,
        [each for each in rest if strength[each]],
        rest if len(rest) == 1 else [],
    )
    best = next(filter(None, choices), [])
    best = [each for each in best if not any(_is_detail(each, outer) for outer in best)]
    # Points may be the seats of what holds them, or its corners.
    held = [each for each in best if each.name.casefold() != "points"]
    candidates = [each for each in best if not any(_holds(each, inner) for inner in held)]
    if len(candidates) == 1:
        return candidates
    if not fields:
        raise InputError("No seats were found: this JSON holds no list or object of records.")
    sizes = [
        f"{quoted(_path(each))} ({counted(len(each.records), 'record')})"
        for each in candidates or fields
    ]
    if not candidates:
        raise NeedsChoice(f"No seats were found among {listed(sizes)}.", _ADVICE)
    largest = max(candidates, key=lambda each: len(each.records))
    alike = tuple(_path(each) for each in candidates if fields[each] == fields[largest])
    raise NeedsChoice(f"The seats could be {listed(sizes, 12)}.", _ADVICE, records=alike)


def _is_other(collection: Collection) -> bool:
    """Not true of rows: one may be a line of a manifest, and databases call any records so."""
    by_role = role_of(collection.name) in ("stage", "ap", "section")
    return by_role or bool(NOT_SEAT_WORDS & set(words_of(collection.name)))


def _is_detail(inner: Collection, outer: Collection) -> bool:
    """True of the corners of a few outlines in a list that is mostly seats."""
    holders = {record.parent for record in inner.records} if _holds(outer, inner) else ()
    return 0 < len(holders) < len(outer.records) / 2 and len(inner.records) < len(outer.records)


def _holds(outer: Collection, inner: Collection) -> bool:
    record = inner.records[0].parent
    while record and record.collection is not outer:
        record = record.parent
    return record is not None


def _path(collection: Collection) -> str:
    return collection.path or "."
