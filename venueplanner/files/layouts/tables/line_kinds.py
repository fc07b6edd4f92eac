"""Which lines of a table are seats, APs or the stage, where a column says so."""

from collections import Counter
from collections.abc import Sequence

from venueplanner.core.phrases import counted, listed
from venueplanner.files.import_log import Findings, NeedsChoice, line_spans, quoted
from venueplanner.files.layouts.layout import AP, SEAT, STAGE
from venueplanner.files.layouts.vocabulary import (
    AP_WORDS,
    NO_WORDS,
    NOT_SEAT_WORDS,
    SEAT_WORDS,
    YES_WORDS,
    key_of,
    names_seats,
    names_stage,
    words_of,
)

OTHER = -1
_MOST_KINDS = 60


def tells_kinds(cells: Sequence[str], named_so: bool) -> bool:
    """False of a `type` column that holds only price bands, say. `named_so` is such a name."""
    if len(set(map(_unnumbered, cells[:1000]))) > _MOST_KINDS:
        return False
    counts = Counter(map(_unnumbered, cells))
    others = any(_is_ap(value) or names_stage(value) or _is_no_seat(value) for value in counts)
    if named_so:
        return others or any(key_of(value) in SEAT_WORDS for value in counts)
    seats = sum(count for value, count in counts.items() if names_seats(value))
    return others and seats > len(cells) / 3 and "" not in counts


def _unnumbered(value: str) -> str:
    """Seat 1 and Seat 2 are of one kind."""
    return value.rstrip("0123456789 #_-") or value


def kinds_of(
    cells: Sequence[str],
    positions: Sequence[object],
    lines: Sequence[int],
    seat_kinds: Sequence[str],
    findings: Findings,
) -> list[int]:
    """SEAT, AP, STAGE or OTHER for each line. `positions` only need to be comparable."""
    if len(set(cells)) > _MOST_KINDS:
        cells = list(map(_unnumbered, cells))
    counts = Counter(cells)
    findings.offered["seat_kinds"] = dict(counts.most_common(_MOST_KINDS))
    seats = _chosen(counts, seat_kinds) if seat_kinds else _likely_seats(cells, counts, positions)
    findings.choose(seat_kinds=tuple(value for value in counts if value in seats))
    codes = {
        value: SEAT
        if value in seats
        else AP
        if _is_ap(value)
        else STAGE
        if names_stage(value)
        else OTHER
        for value in counts
    }
    skipped: dict[str, list[int]] = {value: [] for value in counts if codes[value] == OTHER}
    if skipped:
        for line, value in zip(lines, cells, strict=True):
            skipped.get(value, []).append(line)
        parts = [f"{len(at):,} of {quoted(v)} ({line_spans(at)})" for v, at in skipped.items()]
        total = counted(sum(map(len, skipped.values())), "line")
        findings.doubt(
            f"Skipped {total} whose kind is not a seat: {listed(parts, 12)}.", "--seat-kind"
        )
        if not seats and AP not in codes.values():
            raise NeedsChoice(
                f"No line is marked as a seat. The kinds are {listed(list(map(quoted, counts)))}.",
                "Say which are seats with --seat-kind.",
                seat_kinds=(counts.most_common(1)[0][0],),
            )
    return [codes[value] for value in cells]


def _chosen(counts: Counter[str], wanted: Sequence[str]) -> set[str]:
    known = {value.casefold() for value in counts}
    for value in wanted:
        if value.casefold() not in known:
            kinds = listed([quoted(kind) for kind in counts], 12)
            raise NeedsChoice(f"No line is of the kind {quoted(value)}. The kinds are {kinds}.")
    return {value for value in counts if value.casefold() in map(str.casefold, wanted)}


def _likely_seats(
    cells: Sequence[str], counts: Counter[str], positions: Sequence[object]
) -> set[str]:
    keys = {value: key_of(value) for value in counts}
    if set(keys.values()) <= {"", *YES_WORDS, *NO_WORDS} and any(keys.values()):
        return {value for value in counts if keys[value] in YES_WORDS}
    plain = {value for value in counts if keys[value] in SEAT_WORDS or not value}
    similar = {value for value in counts if names_seats(value)} - plain
    named = sum(counts[value] for value in similar)
    if not any(plain) and named < len(cells) / 3:  # Standard, Wheelchair and Aisle, say
        return {v for v in counts if not (_is_ap(v) or names_stage(v) or _is_no_seat(v))}
    if similar:
        # A "selected seat" marks a seat that is listed already; a "VIP seat" is one more.
        taken = {place for value, place in zip(cells, positions, strict=True) if value in plain}
        again = Counter(v for v, place in zip(cells, positions, strict=True) if place in taken)
        similar = {value for value in similar if again[value] <= counts[value] / 2}
    return plain | similar


def _is_ap(value: str) -> bool:
    return key_of(value) in AP_WORDS or bool(set(words_of(value)) & AP_WORDS)


def _is_no_seat(value: str) -> bool:
    words = set(words_of(value))
    return bool(words & NOT_SEAT_WORDS) and not words & {*SEAT_WORDS, "wheelchair"}
