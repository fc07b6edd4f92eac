"""Telling a table from a chart or a manifest, and reading it as that."""

from collections import Counter
from itertools import combinations

from venueplanner.core.errors import InputError
from venueplanner.core.phrases import counted, listed
from venueplanner.files.import_log import Findings, NeedsChoice
from venueplanner.files.layouts.layout import Layout
from venueplanner.files.layouts.options import USUAL_ROW_PITCH_M, USUAL_SEAT_PITCH_M, ImportOptions
from venueplanner.files.layouts.tables.chart import read_chart
from venueplanner.files.layouts.tables.chart_cells import looks_like_chart
from venueplanner.files.layouts.tables.columns import (
    Roles,
    guess_positions,
    named_roles,
    numeric_columns,
    report_roles,
    spreads,
)
from venueplanner.files.layouts.tables.grid import PREVIEW_LINES, Grid
from venueplanner.files.layouts.tables.headers import find_header
from venueplanner.files.layouts.tables.label_spellings import (
    with_one_spelling,
    with_repeats_told_apart,
)
from venueplanner.files.layouts.tables.manifest import read_manifest
from venueplanner.files.layouts.tables.packed_cells import unpacked, with_rows
from venueplanner.files.layouts.tables.positions import is_own_form, read_positions
from venueplanner.files.layouts.tables.table import Table, table_of
from venueplanner.files.layouts.vocabulary import key_of, vocabulary, words_of

_MANIFEST_ROLES = ("kind", "id", "section", "row", "seat", "last_seat", "seat_count")
_GEOGRAPHIC = vocabulary("lat latitude lon lng longitude")
_NOT_POSITIONS = vocabulary("price cost fee amount preis prix precio id code score rank quality")
# By a column's name, the values there that say that a position holds no seat.
_PLACEHOLDER_MARKS = {
    **dict.fromkeys(("visible", "shown", "exists"), ("false", "no", "0")),
    **dict.fromkeys(("hidden", "deleted", "gap", "spacer"), ("true", "yes", "1")),
    **dict.fromkeys(("status", "state"), ("noseat", "gap", "spacer", "aisle", "hidden", "deleted")),
}


def read_grid(grid: Grid, options: ImportOptions, findings: Findings, unmarked: int) -> Layout:
    """`unmarked` is the kind of every line of a table where no column tells them apart."""
    findings.first_lines = list(zip(grid.lines, grid.rows[:PREVIEW_LINES], strict=False))
    if not any(map(any, grid.rows)):
        raise InputError("The file is empty.")
    as_table = options.columns or options.header_line is not None or find_header(grid)[1]
    if options.read_as == "chart" or not (
        options.read_as or as_table or not looks_like_chart(grid)
    ):
        findings.form = "chart"
        return read_chart(grid, _pitch_m(options, findings), findings)
    findings.form = options.read_as or "table"
    return read_table(table_of(grid, options.header_line, findings), options, findings, unmarked)


def read_table(table: Table, options: ImportOptions, findings: Findings, unmarked: int) -> Layout:
    """As a table of positions, or else as a manifest."""
    findings.form = "manifest" if options.read_as == "manifest" else "table"
    if "x" not in options.columns and options.read_as != "manifest":
        table = with_rows(unpacked(table, findings), findings)
    findings.column_names = table.names
    roles = named_roles(table, options.columns, findings)
    findings.choose(columns={role: column + 1 for role, column in roles.items()})
    if _is_manifest(table, roles, options):
        findings.form = "manifest"
        roles = {role: roles[role] for role in _MANIFEST_ROLES if role in roles}
        table, roles = _with_clear_labels(table, roles, options, findings)
        report_roles(table, roles, findings)
        pitch_m = _pitch_m(options, findings)
        return read_manifest(table, roles, pitch_m, options.seat_kinds, findings)
    if "seat_count" in roles and "seat" not in roles:
        _doubt_groups(table, roles["seat_count"], findings)
    roles = {role: roles[role] for role in roles if role not in ("last_seat", "seat_count")}
    if (
        "x" in roles
        and "y" not in roles
        and "z" in words_of(table.names[roles.get("z", roles["x"])])
    ):
        roles["y"] = roles.pop("z")
        findings.doubt("The table has x and z but no y, so z was taken as the depth.", "--column")
    if not {"x", "y"} <= set(roles):
        _refuse_degrees(table)
        roles = guess_positions(table, roles, findings)
    if not is_own_form(table, roles) or "kind" not in roles:  # as we write it, labels are exact
        table, roles = _with_clear_labels(table, roles, options, findings)
    report_roles(table, roles, findings)
    _doubt_placeholders(table, roles, findings)
    layout = read_positions(table, roles, options, findings, unmarked)
    if not len(layout.xyz):
        raise InputError("No seats were found: the header has no lines under it.")
    return layout


def _with_clear_labels(
    table: Table, roles: Roles, options: ImportOptions, findings: Findings
) -> tuple[Table, Roles]:
    table = with_one_spelling(table, roles, findings)
    if options.columns.get("section", "") is None or ("x" in roles and "id" in roles):
        return table, roles
    return with_repeats_told_apart(table, roles, findings)


def _is_manifest(table: Table, roles: Roles, options: ImportOptions) -> bool:
    listing = "row" in roles and ("seat" in roles or "seat_count" in roles)
    if options.read_as == "manifest" and not listing:
        raise NeedsChoice(
            "A manifest needs a column of rows and one of seat numbers.",
            "Name them with --column row=NAME --column seat=NAME.",
        )
    if options.read_as or not listing or "x" in roles or "y" in roles:
        return options.read_as == "manifest"
    # Positions under names that we do not know must not be thrown away for a made-up layout.
    varied = [
        column
        for column in numeric_columns(table, roles)
        if len(set(table.columns[column])) > 2
        and table.names[column]
        and not _NOT_POSITIONS & set(words_of(table.names[column]))
    ]
    if any(spreads(table, *pair) for pair in combinations(varied[:8], 2)):
        raise NeedsChoice(
            f"No column is named x or y, but {listed([table.title(c) for c in varied])} may hold "
            "positions.",
            "Give --column x=NAME --column y=NAME, or --read-as manifest to lay the seats out.",
            columns={"x": varied[0] + 1, "y": varied[1] + 1},
        )
    return True


def _doubt_groups(table: Table, column: int, findings: Findings) -> None:
    """A plan may place whole tables or blocks, and only say how many seats each has."""
    if any(text.isdecimal() and float(text) > 1 for text in set(table.columns[column])):
        findings.doubt(
            f"Each position was read as one seat, but {table.title(column)} suggests that it is a "
            "table or a block of several. If so, draw their seats in the window."
        )


def _doubt_placeholders(table: Table, roles: Roles, findings: Findings) -> None:
    """A plan on a grid may list its gaps too, and mark them in a column that we do not use."""
    for column in set(range(len(table.names))) - set(roles.values()):
        key = key_of(table.names[column])
        marks = _PLACEHOLDER_MARKS.get(key.removeprefix("is"), ())
        counts = Counter(table.columns[column]) if marks else Counter[str]()
        if count := sum(counts[text] for text in counts if key_of(text) in marks):
            findings.doubt(
                f"{table.title(column)} marks {counted(count, 'position')} as hidden or as no "
                "seat, but they were read as seats. If they are gaps, remove them from the file "
                "or delete them in the window."
            )


def _refuse_degrees(table: Table) -> None:
    if sum(bool(_GEOGRAPHIC & set(words_of(name))) for name in table.names) >= 2:
        raise InputError(
            "The positions are latitudes and longitudes. Export them in a projected system, "
            "such as UTM, whose units are lengths."
        )


def _pitch_m(options: ImportOptions, findings: Findings) -> tuple[float, float]:
    seat_m = options.seat_pitch_m or USUAL_SEAT_PITCH_M
    row_m = options.row_pitch_m or max(USUAL_ROW_PITCH_M, seat_m)
    findings.choose(seat_pitch_m=seat_m, row_pitch_m=row_m)
    return seat_m, row_m
