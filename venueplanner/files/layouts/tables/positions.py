"""Reading a table that gives each seat a position."""

import re
from collections.abc import Sequence

import numpy as np

from venueplanner.core.errors import InputError
from venueplanner.core.values import Bools, Floats, Texts
from venueplanner.files.import_log import Findings, line_name, quoted
from venueplanner.files.labels import WHOLE_FLOAT, unguarded
from venueplanner.files.layouts.layout import AP, SEAT, Layout
from venueplanner.files.layouts.options import METRES_PER_UNIT, UNIT_NAMES, ImportOptions
from venueplanner.files.layouts.tables.columns import Roles
from venueplanner.files.layouts.tables.headers import (
    OWN_COLUMNS,
    OWN_EXTRAS,
    is_above_floor,
    meaning_of,
)
from venueplanner.files.layouts.tables.line_kinds import OTHER, kinds_of
from venueplanner.files.layouts.tables.number_text import decimal_mark, parse_column
from venueplanner.files.layouts.tables.table import Table
from venueplanner.files.layouts.vocabulary import NO_WORDS, UNIT_WORDS, YES_WORDS, key_of, words_of
from venueplanner.venue.limits import MAX_CHANNEL, MAX_SEATS, check_count

_RARE_UNITS_M = {"dm": 0.1, "yd": 0.9144, "km": 1000.0}
_LENGTHS_M = METRES_PER_UNIT | _RARE_UNITS_M
_NO_VALUE = {"", "-", "na", "n/a", "#n/a", "nan", "null", "none", "auto", "automatic"}
_STATED_UNITS = re.compile(
    r"\b(?:units?|dimensions|coordinates|positions|lengths)\b(?: are)?(?: in\b)?\W{1,5}([a-z]+)",
    re.I,
)


def read_positions(
    table: Table, roles: Roles, options: ImportOptions, findings: Findings, unmarked: int
) -> Layout:
    """`unmarked` is the kind of every line where no column tells them apart."""
    kinds, lines = [unmarked] * len(table.lines), len(table.lines)
    if "kind" in roles:
        kind, x, y = (table.columns[roles[role]] for role in ("kind", "x", "y"))
        places = list(zip(x, y, strict=True))
        kinds = kinds_of(kind, places, table.lines, options.seat_kinds, findings)
        if OTHER in kinds:
            table = table.keeping([kind != OTHER for kind in kinds])
            kinds = [kind for kind in kinds if kind != OTHER]
    check_count(kinds.count(SEAT), MAX_SEATS, "seats")
    cells = {role: table.columns[column] for role, column in roles.items()}
    axes = [axis for axis in "xyz" if axis in roles]
    own_form = is_own_form(table, roles)
    numbers = [cells[axis] for axis in axes]
    as_we_write = own_form and "kind" in roles and table.separator == ","
    if as_we_write and not any("," in "".join(column) for column in numbers):
        decimal: str | None = options.decimal or "point"
    else:
        decimal = options.decimal or decimal_mark(numbers, table.lines, table.separator, findings)
    findings.choose(decimal=decimal)
    xyz, units, height_units = _coordinates(table, roles, decimal, findings)
    values: dict[str, np.ndarray] = {
        role: labels(cells[role]) for role in ("id", "section", "row", "seat") if role in roles
    }
    for role, default in (("occupied", True), ("picked", False), ("pinned", False)):
        if role in roles:
            values[role] = _yes_or_no(role, cells[role], table.lines, default)
    if "facing" in roles:
        values["facing"] = _angles_deg("the facing", table, roles["facing"], options.decimal)
    if AP in kinds:
        values |= _tilts_and_channels(table, roles, np.equal(kinds, AP), options.decimal)
    z_is_an_axis = "z" in roles and "z" in (key_of(table.names[roles["z"]]) or "z")
    return Layout(
        xyz=xyz,
        kind=np.array(kinds, dtype=np.int64),
        places=table.lines,
        values=values,
        units=units,
        height_units=height_units,
        y_down=False if table.headed and units != "px" else None,
        z_may_be_depth=z_is_an_axis and not height_units and not (own_form and "kind" in roles),
        own_form=own_form,
        ap_z_above_floor="z" in roles and is_above_floor(table.names[roles["z"]]),
        other_cells=other_cells(table, roles),
        unused=0 if options.seat_kinds else lines - len(table.lines),
    )


def other_cells(table: Table, roles: Roles) -> list[Sequence[str]]:
    return [cells for column, cells in enumerate(table.columns) if column not in roles.values()]


def labels(cells: Sequence[str]) -> Texts:
    # pandas writes a column of whole numbers as 1.0, 2.0 once it has a blank.
    if all(map(WHOLE_FLOAT.fullmatch, filter(None, cells))):
        cells = [text and f"{float(text):.15g}" for text in cells]
    joined = "".join(cells)
    plain = joined.isascii() and "'" not in joined and '="' not in joined
    return np.array(list(map(str if plain else unguarded, cells)), dtype=object)


def is_own_form(table: Table, roles: Roles) -> bool:
    """Whether the columns are those of the venue CSV."""
    axes = [axis for axis in "xyz" if axis in roles]
    keys = [key_of(name) for name in table.names]
    ours = {"", *map(key_of, (*OWN_COLUMNS, *OWN_EXTRAS, "facing"))}
    return all(keys[roles[axis]] == axis for axis in axes) and ("kind" in keys or set(keys) <= ours)


def _coordinates(
    table: Table, roles: Roles, decimal: str | None, findings: Findings
) -> tuple[Floats, str | None, str | None]:
    """The positions, their unit, and the unit of z where that differs."""
    xyz = np.full((len(table.lines), 3), np.nan)
    units: list[str | None] = [None] * 3
    of_lines = _units_of_lines(table, roles)
    for axis, name in enumerate("xyz"):
        if name in roles:
            cells = table.columns[roles[name]]
            xyz[:, axis], of_cells = parse_column(name, cells, table.lines, decimal)
            of_column = meaning_of(table.names[roles[name]]).unit
            stated = dict(of_cells) if of_column else of_lines | dict(of_cells)
            units[axis] = _one_unit(xyz[:, axis], of_column, stated, table.lines)
    for index, axis in np.argwhere(np.isnan(xyz[:, :2]))[:1]:
        raise InputError(f"{line_name(table.lines[index])}: {'xy'[axis]} is missing.")
    x_unit, y_unit, z_unit = units
    if x_unit and y_unit and x_unit != y_unit:
        xyz[:, 1] *= _ratio(y_unit, x_unit, table.lines[0] if table.lines else 1)
    unit = x_unit or y_unit or _units_in_preamble(table, findings)
    if (x_unit or y_unit) and not z_unit and np.nan_to_num(xyz[:, 2]).any():
        findings.note("z states no units, so it was read in those of x and y.")
    z_unit = None if z_unit == "px" else z_unit
    if z_unit and z_unit != unit and unit in _LENGTHS_M:
        xyz[:, 2] *= _ratio(z_unit, unit, 1)
        z_unit = None
    if unit in _RARE_UNITS_M:
        return xyz * _RARE_UNITS_M[unit], "m", None
    return xyz, unit, z_unit if z_unit != unit else None


def _units_of_lines(table: Table, roles: Roles) -> dict[int, str]:
    cells = table.columns[roles["units"]] if "units" in roles else ()
    return {index: UNIT_WORDS.get(key_of(text), text) for index, text in enumerate(cells) if text}


def _one_unit(
    values: Floats, unit: str | None, stated: dict[int, str], lines: Sequence[int]
) -> str | None:
    """Bring the cells that state a unit of their own to that of the column, in place."""
    for index, own in stated.items():
        unit = unit or own
        if own != unit or own not in UNIT_WORDS:
            values[index] *= _ratio(own, unit, lines[index])
    return unit


def _ratio(unit: str, to_unit: str, line: int) -> float:
    for name in (unit, to_unit):
        if name not in _LENGTHS_M:
            raise InputError(f"{line_name(line)}: {quoted(name)} cannot be turned into a length.")
    return _LENGTHS_M[unit] / _LENGTHS_M[to_unit]


def _units_in_preamble(table: Table, findings: Findings) -> str | None:
    for match in _STATED_UNITS.finditer(table.preamble):
        # In "positions in the hall", "in" is no unit.
        prose = match[1].lower() == "in" and re.match(r" +\w", table.preamble[match.end() :])
        if (unit := UNIT_WORDS.get(key_of(match[1]))) and not prose:
            findings.note(f"A comment gives the units as {UNIT_NAMES.get(unit, unit)}.", "--units")
            return unit
    return None


def _tilts_and_channels(
    table: Table, roles: Roles, is_ap: Bools, decimal: str | None
) -> dict[str, Floats]:
    """Only APs' lines are read: on a seat's, a channel is where its ticket was sold."""
    aps, values = table.keeping(is_ap.tolist()), {}
    for role in {"tilt", "channel"} & set(roles):
        given = _numbers(f"the {role}", aps, roles[role], decimal)
        if role == "tilt":
            fits, allowed = np.abs(given) <= 90, "from -90 to 90 degrees"
        else:
            fits = np.isin(given, range(1, MAX_CHANNEL + 1))
            allowed = f"a whole number from 1 to {MAX_CHANNEL}"
        for ap in np.flatnonzero(~fits & ~np.isnan(given))[:1]:
            raise InputError(
                f"{line_name(aps.lines[ap])}: the {role} is {given[ap]:g}, and must be {allowed}, "
                "or blank."
            )
        values[role] = np.full(len(is_ap), np.nan)
        values[role][is_ap] = given
    return values


def _angles_deg(name: str, table: Table, column: int, decimal: str | None) -> Floats:
    values = _numbers(name, table, column, decimal)
    radians = {"rad", "radians"} & set(words_of(table.names[column]))
    return np.degrees(values) if radians else values


def _numbers(name: str, table: Table, column: int, decimal: str | None) -> Floats:
    """NaN where a cell is blank, or says in words that it has no value."""
    blank = {text for text in set(table.columns[column]) if text.casefold() in _NO_VALUE}
    cells = ["" if text in blank else text for text in table.columns[column]]
    return parse_column(name, cells, table.lines, decimal)[0]


def _yes_or_no(role: str, cells: Sequence[str], lines: Sequence[int], default: bool) -> Bools:
    answers = {"": default}
    for text in dict.fromkeys(filter(None, cells)):
        key = key_of(re.sub(r"(?<=\d)[.,]0+$", "", text))
        if key not in YES_WORDS | NO_WORDS:
            line = lines[cells.index(text)]
            raise InputError(
                f"{line_name(line)}: {role} is {quoted(text)}, and must be yes or no, 1 or 0."
            )
        answers[text] = key in YES_WORDS
    return np.array([answers[text] for text in cells], dtype=bool)
