"""Labels of sections and rows that are spelled two ways, or that need another column."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from venueplanner.core.phrases import listed
from venueplanner.files.import_log import Findings, quoted
from venueplanner.files.layouts.tables.columns import Roles
from venueplanner.files.layouts.tables.table import Table

_NO_BREAK = re.compile(r"\s*[\xa0\u202f]\s*")
_AS_TYPED = {ord(dash): "-" for dash in "\u2010\u2013\u2014\u2212"} | {ord("\u2019"): "'"}
# Not between digits, since 1-1 is not 11.
_BETWEEN_WORDS = re.compile(r"(?<=[^\W\d])[-. ]+(?=\w)|(?<=\d)[-. ]+(?=[^\W\d])")
_FEWEST_REPEATS = 3
_SEAT_ROLES = ("section", "row", "seat", "seat_count")
_DATE_OR_PRICE = re.compile(r"\d+[-/.:]\d+[-/.:]\d+|\d:\d\d|\d[.,]\d|[$€£¥]")


def with_one_spelling(table: Table, roles: Roles, findings: Findings) -> Table:
    """`Left.`, `left` and `Left` are one section, unless that would put two seats in one place."""
    for role in ("section", "row"):
        if role not in roles:
            continue
        cells = table.columns[roles[role]]
        usual: dict[str, str] = {}
        counts = Counter(cells)
        for text in sorted(counts, key=lambda text: (-counts[text], len(text), not text.isascii())):
            usual.setdefault(_bare(text), _NO_BREAK.sub(" ", text))
        changes = {text: usual[_bare(text)] for text in counts if usual[_bare(text)] != text}
        if changes:
            columns = list(table.columns)
            columns[roles[role]] = [changes.get(text, text) for text in cells]
            merged = replace(table, columns=columns)
            if _distinct(merged, roles) == _distinct(table, roles):
                said = [f"{quoted(old)} as {quoted(new)}" for old, new in changes.items()]
                findings.note(
                    f"Took the {role} {listed(said)}, which differs only in how it is typed."
                )
                table = merged
    return table


def with_repeats_told_apart(table: Table, roles: Roles, findings: Findings) -> tuple[Table, Roles]:
    """Where seats repeat, add to their section whichever unused columns tell them apart.

    That goes by what the columns hold, so it works whatever language they are named in.
    """
    if "row" not in roles or not {"seat", "seat_count"} & set(roles):
        return table, roles
    taken: list[int] = []
    distinct = _distinct(table, roles)
    spare = [c for c in range(len(table.names)) if c not in roles.values()]
    while distinct <= len(table.lines) - _FEWEST_REPEATS or distinct < 0.9 * len(table.lines):
        gains = {
            column: _distinct(table, roles, [*taken, column])
            for column in spare
            if column not in taken and _may_name_areas(table.columns[column], table, roles)
        }
        # Of columns that do as well, the one with fewer values is the area, and not a price band.
        best = max(gains, key=lambda c: (gains[c], -len(set(table.columns[c]))), default=None)
        if best is None:
            break
        # A small balcony repeats few seats, but it explains them all and is listed in one piece.
        cells = table.columns[best]
        in_one_piece = sum(a != b for a, b in pairwise(cells)) < len(set(cells))
        if gains[best] < 1.1 * distinct and not (in_one_piece and gains[best] == len(cells)):
            break
        taken, distinct = [*taken, best], gains[best]
    if not taken:
        return table, roles
    parts = [table.columns[c] for c in (*sorted(taken), roles.get("section", -1)) if c >= 0]
    sections = [" ".join(filter(None, texts)) for texts in zip(*parts, strict=True)]
    titles = " and ".join(map(table.title, taken))
    findings.doubt(
        f"Rows and seat numbers repeat, so {titles} was used to tell the sections apart, as in "
        f"{quoted(sections[0])}.",
        "--column",
    )
    columns, column = list(table.columns), roles.get("section", taken[0])
    for other in taken:
        columns[other] = [""] * len(sections)
    columns[column] = sections
    return replace(table, columns=columns), roles | {"section": column}


def _bare(text: str) -> str:
    plain = unicodedata.normalize("NFKC", text).casefold()
    visible = "".join(char for char in plain if unicodedata.category(char) != "Cf")
    typed = " ".join(visible.translate(_AS_TYPED).split()).rstrip(" .,;:")
    whole = re.sub(r"^(\d+)\.0$", r"\1", typed)  # as a spreadsheet writes a number
    return _BETWEEN_WORDS.sub("", whole) or text


def _distinct(table: Table, roles: Roles, more: Sequence[int] = ()) -> int:
    """How many different seats the lines name."""
    columns = [roles[role] for role in _SEAT_ROLES if role in roles]
    if "seat" not in roles and "seat_count" in roles:
        columns.pop()  # a line for each row
    return len(set(zip(*(table.columns[c] for c in (*columns, *more)), strict=True)))


def _may_name_areas(cells: Sequence[str], table: Table, roles: Roles) -> bool:
    """False of serial numbers, and of the dates and prices under which one seat is listed often."""
    values = set(cells)
    a_line_a_row = "seat_count" in roles or "last_seat" in roles
    most = len(table.lines) / (1.5 if a_line_a_row else 3)
    return 1 < len(values) <= most and not any(map(_DATE_OR_PRICE.search, values))
