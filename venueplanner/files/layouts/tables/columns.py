"""Giving each column its role: from the user, from its name, or from what it holds."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

from venueplanner.core.errors import InputError
from venueplanner.core.phrases import listed
from venueplanner.files.import_log import Findings, NeedsChoice, line_name, quoted
from venueplanner.files.layouts.options import ROLES
from venueplanner.files.layouts.tables.grid import HEAD_LINES
from venueplanner.files.layouts.tables.headers import EXACT, LOOSE, OWN_COLUMNS, meaning_of
from venueplanner.files.layouts.tables.line_kinds import tells_kinds
from venueplanner.files.layouts.tables.number_text import is_number
from venueplanner.files.layouts.tables.table import Table
from venueplanner.files.layouts.vocabulary import NO_WORDS, UNIT_WORDS, YES_WORDS, key_of

Roles = dict[str, int]

_CHANNELS_AT_60_GHZ = 8
_ADVICE = "Name them with --column x=NAME --column y=NAME, or by their numbers."


def named_roles(table: Table, given: Mapping[str, str | int | None], findings: Findings) -> Roles:
    roles = {role: _find(table, name) for role, name in given.items() if name is not None}
    if roles.get("x", -1) == roles.get("y"):
        raise NeedsChoice("x and y cannot be the same column.")
    names = table.names
    if not table.headed and len(names) == len(OWN_COLUMNS) and tells_kinds(table.columns[0], True):
        names = list(OWN_COLUMNS)
        findings.doubt("The table has no header. Its columns were taken as the venue CSV's.")
    meanings = [meaning_of(name) for name in names]
    for rank in range(LOOSE + 1):
        for role in ROLES:
            fitting = [
                column
                for column, meaning in enumerate(meanings)
                if meaning.ranks.get(role) == rank and column not in roles.values()
            ]
            if role not in roles and role not in given:
                fitting = [c for c in fitting if _may_be(role, rank, table, c, meanings[c].unit)]
                if fitting:
                    roles[role] = _best(table, role, fitting, roles)
    if "seat" in roles and not {"kind", "seat"} & {*given, *roles.keys() - {"seat"}}:
        keys = set(map(key_of, set(table.columns[roles["seat"]])))
        if keys <= YES_WORDS | NO_WORDS and keys & NO_WORDS and "x" in roles:
            roles["kind"] = roles.pop("seat")
    if "kind" not in roles and "kind" not in given:
        unused = [c for c in range(len(names)) if c not in roles.values() or c == roles.get("id")]
        for column in [c for c in unused if tells_kinds(table.columns[c], False)][:1]:
            roles["kind"] = column
    return roles


def guess_positions(table: Table, roles: Roles, findings: Findings) -> Roles:
    """`roles` with x and y, where a table has no names for them and leaves no real doubt."""
    numeric = numeric_columns(table, roles)
    measured = [column for column in numeric if not _counts_up(table.columns[column])]
    missing = [axis for axis in ("x", "y") if axis not in roles]
    if len(numeric) < len(missing):
        raise _no_positions(table, missing)
    likely = [c for c in measured if not all(map(_is_whole, table.columns[c][:HEAD_LINES]))]
    likely = next(group for group in (likely, measured, numeric) if len(group) >= len(missing))
    guess = dict(zip(missing, likely, strict=False))
    if len(missing) == 2 and not spreads(table, guess["x"], guess["y"]):
        raise _not_positions(table, guess["x"], guess["y"])
    side_by_side = len(measured) in (2, 3) and measured[-1] - measured[0] < len(measured)
    if table.headed or len(missing) == 1 or not side_by_side or likely[0] != measured[0]:
        titles = listed([table.title(column) for column in numeric])
        raise NeedsChoice(
            f"It is not clear which columns hold {' and '.join(missing)}. Numbers are in {titles}.",
            _ADVICE,
            columns={axis: column + 1 for axis, column in guess.items()},
        )
    guess = dict(zip("xyz", measured, strict=False))
    if "z" in roles:
        guess.pop("z", None)
    spare = [c for c in range(len(table.names)) if c not in (roles | guess).values()]
    unique = [c for c in spare if len(set(table.columns[c])) > 0.9 * len(table.lines)]
    if unique and "id" not in roles:
        guess["id"] = unique[0]
    taken = ", ".join(f"{table.title(column)} as {role}" for role, column in guess.items())
    findings.doubt(f"The table has no header. Took {taken}.", "--column")
    return roles | guess


def spreads(table: Table, x: int, y: int) -> bool:
    """Whether two columns give most lines a place of their own, as prices and counts do not."""
    places = set(zip(table.columns[x], table.columns[y], strict=True))
    return 3 * len(places) > len(table.lines)


def numeric_columns(table: Table, roles: Roles) -> list[int]:
    """The columns of numbers that have no role yet."""
    heads = {c: cells[:HEAD_LINES] for c, cells in enumerate(table.columns)}
    return [
        column
        for column, head in heads.items()
        if column not in roles.values() and sum(map(is_number, head)) > len(head) / 2
    ]


def report_roles(table: Table, roles: Roles, findings: Findings) -> None:
    findings.choose(columns={role: column + 1 for role, column in roles.items()})
    for axis in ("x", "y", "z"):
        if axis in roles and meaning_of(table.names[roles[axis]]).ranks.get(axis) == LOOSE:
            findings.doubt(f"Took {table.title(roles[axis])} as {axis}.", "--column")
    unused = [c for c, cells in enumerate(table.columns) if c not in roles.values() and any(cells)]
    if unused:
        titles = listed([table.title(column) for column in unused], 12)
        findings.note(f"Columns not used: {titles}.", "--column")


def _find(table: Table, wanted: str | int) -> int:
    for spelled in (str.strip, key_of):
        for column, name in enumerate(table.names):
            if isinstance(wanted, str) and spelled(name) and spelled(name) == spelled(wanted):
                return column
    if str(wanted).isdecimal() and 1 <= int(wanted) <= len(table.names):
        return int(wanted) - 1
    titles = listed([table.title(column) for column in range(len(table.names))], 20)
    raise NeedsChoice(f"There is no column {quoted(wanted)}. The columns are {titles}.")


def _may_be(role: str, rank: int, table: Table, column: int, unit: str | None) -> bool:
    """Whether a column's cells bear its name out."""
    cells = table.columns[column]
    if role == "kind":
        sure = rank == EXACT or key_of(table.names[column]) == "isseat"
        return sure or tells_kinds(cells, named_so=rank != LOOSE)
    if role == "channel" and not {"kind", "tiltdeg", "facingdeg"} & set(map(key_of, table.names)):
        # In other programs' lists it may be a Wi-Fi channel, or where a ticket was sold.
        return set(cells) <= {"", *map(str, range(1, _CHANNELS_AT_60_GHZ + 1))}
    if role == "units":
        return any(key_of(text) in UNIT_WORDS for text in set(cells))
    if role == "occupied" and rank != EXACT:
        return {key_of(text) for text in set(cells)} <= {"", *YES_WORDS, *NO_WORDS}
    if role == "z" and rank == LOOSE:  # beside a width, a height is the size of a seat's symbol
        return unit != "px" and not {"width", "w"} & set(map(key_of, table.names))
    if role in ("section", "row") and key_of(table.names[column]) in ("sid", "rid"):
        return len(set(cells)) < len(cells)  # or else it is the seat's id, or the record's
    if role == "id" and rank == LOOSE:
        return len(set(cells)) > len(cells) / 2
    return True


def _best(table: Table, role: str, fitting: list[int], roles: Roles) -> int:
    if role not in ("x", "y", "z"):
        return fitting[0]
    fitting = [column for column in fitting if any(table.columns[column])] or fitting
    lengths = [c for c in fitting if meaning_of(table.names[c]).unit not in (None, "px")]
    # Where both are lengths in stated units, either gives the same plan.
    if len({meaning_of(table.names[column]).unit for column in lengths}) == len(lengths) > 0:
        return lengths[0]
    if any(list(table.columns[column]) != list(table.columns[fitting[0]]) for column in fitting):
        titles = " or ".join(f"{table.title(c)} (column {c + 1})" for c in fitting[:4])
        raise NeedsChoice(
            f"{role} could be {titles}.",
            f"Choose one with --column {role}=NAME, or by its number.",
            columns={role: fitting[0] + 1},
        )
    return fitting[0]


def _is_whole(text: str) -> bool:
    return text.removeprefix("-").isdecimal() and len(text) < 19


def _counts_up(cells: Sequence[str]) -> bool:
    """True of an index, or of row or seat numbers: whole numbers with hardly a gap."""
    texts = [text for text in cells if text]
    if len(texts) < 3 or not all(map(_is_whole, texts)):
        return False
    steps = [b - a for a, b in pairwise(sorted(set(map(int, texts))))]
    return bool(steps) and steps.count(1) >= 0.8 * len(steps)


def _not_positions(table: Table, x: int, y: int) -> NeedsChoice:
    """Proposes a manifest where a column counts seats, since sections and rows come before it."""
    counting = [
        c
        for c, cells in enumerate(table.columns)
        if _counts_up(cells) and len(set(cells)) < len(cells)
    ]
    seat = max(counting, default=0)
    columns = {
        role: seat + 1 - back
        for back, role in enumerate(("seat", "row", "section"))
        if back <= seat
    }
    flags = " ".join(f"--column {role}={column}" for role, column in reversed(columns.items()))
    cause = (
        f"No columns hold positions: {table.title(x)} and {table.title(y)} have numbers, but too "
        "few different ones for that."
    )
    if not seat:
        return NeedsChoice(cause, _ADVICE)
    advice = f"If the file lists rows and seat numbers, give {flags} --read-as manifest."
    return NeedsChoice(cause, advice, columns=columns, read_as="manifest")


def _no_positions(table: Table, missing: list[str]) -> InputError:
    if not table.lines:
        return InputError("No seats were found: no line has two cells or more.")
    titles = listed([table.title(column) for column in range(len(table.names))], 12)
    return NeedsChoice(
        f"No seats were found: no column holds {' and '.join(missing)}, nor rows and seat numbers. "
        f"{line_name(table.lines[0])} is the first with data, and the columns are {titles}.",
        "Name the columns with --column, or give --read-as chart if each cell is a seat.",
    )
