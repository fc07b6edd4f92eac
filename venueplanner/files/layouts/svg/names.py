"""What an element's ids, classes, titles and data attributes say that it is."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple
from xml.etree.ElementTree import Element

from venueplanner.files.layouts.layout import LABELS
from venueplanner.files.layouts.svg.seat_labels import labels_in, level_of
from venueplanner.files.layouts.tables.headers import LOOSE, meaning_of
from venueplanner.files.layouts.vocabulary import (
    FOCUS_WORDS,
    NOT_SEAT_WORDS,
    SEAT_WORDS,
    key_of,
    names_seats,
    names_stage,
    names_walls,
    vocabulary,
    words_of,
)

SEAT, STAGE, LETTERING, LEGEND, OTHER = "seat", "stage", "lettering", "legend", "other"

_NAMING = ("data-name", "serif:id", "id", "inkscape:label", "aria-label", "title")
_CLASSING = ("class", "data-type", "data-kind", "data-role", "data-component", "data-testid")
_LEGEND_WORDS = vocabulary("legend legends key legende légende leyenda legenda swatch 图例 凡例")
_LETTERING_WORDS = vocabulary(
    "label labels text texts letter letters lettering title titles number numbers numbering glyph "
    "caption captions font beschriftung"
)
_FITTING_WORDS = vocabulary(
    "light lights lighting lamp lamps speaker speakers logo decor decoration decorations plant "
    "plants pillars columns exits background bg toilet toilets wc camera cameras"
)
_NO_SEATS = NOT_SEAT_WORDS - {"empty"}  # what is drawn and empty is a seat that is not taken
_WHOLE_PLAN_WORDS = vocabulary("map seatmap plan seatplan chart layout container viewport")
_SEAT_NAMES = vocabulary("seatname seatlabel")
# The names that drawing programs make up. On a group, Circle is a level of a theatre.
_MADE_UP = (
    "svg|layer|ebene|calque|capa|livello|group|gruppe|groupe|grupo|frame|artboard|page|surface|"
    "xmlid|clip path group|mask group|component|(?-i:g)"
)
_MADE_UP_FOR_SHAPES = (
    "|rect|rectangle|rechteck|path|pfad|tracé|circle|ellipse|oval|use|polygon|polyline|line|"
    "vector|shape|union|subtract|text|tspan|image"
)
_MADE_UP_NAMES = {
    is_group: re.compile(
        rf"(?:{_MADE_UP}{'' if is_group else _MADE_UP_FOR_SHAPES})[\d _-]*(?:copy[\d _-]*)?", re.I
    )
    for is_group in (True, False)
}
_ILLUSTRATOR = re.compile(r"_x([0-9A-F]{2})_")
_COPY_NUMBER = re.compile(
    r"_\d+_$|(?<=[A-Z]\d)_\d$|(?<=[A-Z]\d\d)_\d$"
)  # Illustrator's, and Figma's
_DIGITS = re.compile(r"\d+")


class Naming(NamedTuple):
    name: str  # the one that a person gave it, if any
    role: str  # SEAT, STAGE, LETTERING, LEGEND, OTHER, or blank
    labels: Mapping[str, str]  # by id, section, row and seat


def naming_of(element: Element, is_group: bool, symbol: str = "") -> Naming:
    """`symbol` is the id of what a `use` element draws."""
    attributes = element.attrib
    names = [attributes[key] for key in _NAMING if key in attributes]
    if len(element):
        names += [(child.text or "") for child in element[:3] if child.tag == "title"]
    made_up = _MADE_UP_NAMES[is_group]
    names = [name for name in map(_tidied, names) if name and not made_up.fullmatch(name)]
    classes = " ".join([attributes[key] for key in _CLASSING if key in attributes])
    stems = tuple([_DIGITS.sub("", name) for name in (*names, symbol)])
    role, level = _role_and_level(stems, classes, is_group)
    if role == SEAT and not is_group:
        level = "seat"
    labels = _labels_of_names(names, level, is_group) if role in ("", SEAT) else {}
    for key, meant, of_seat in _label_attributes(tuple(attributes)):
        if not (text := attributes[key].strip()):
            continue
        if of_seat:
            labels |= labels_in(text, "seat" if meant == "seat" else "")
            role = role if role in (LEGEND, LETTERING) else SEAT
        if meant == "id" and (not is_group or role == SEAT or "seat" in labels):
            labels["id"] = text
        elif meant != "id" and not (of_seat and "seat" in labels):
            labels[meant] = text
    if not (role or is_group or "seat" in labels) and level == "section":
        role = OTHER  # a section's outline
    return Naming(names[0] if names else "", role, labels)


def _labels_of_names(names: list[str], level: str, is_group: bool) -> dict[str, str]:
    labels: dict[str, str] = {}
    for name in names:
        labels = labels_in(name, level, is_group) | labels
    if names and ("seat" in labels or (level == "seat" and _DIGITS.search(names[0]))):
        labels["id"] = names[0]
    elif names and is_group and not labels and names_section(names[0]):
        labels["row" if len(names[0]) <= 2 else "section"] = names[0].replace("_", " ")
    return labels


def names_section(name: str) -> bool:
    """False of `Seats` and `Seat map`, which say what a group holds and not where it is."""
    words = set(words_of(name))
    return bool(words - SEAT_WORDS - {"all", "rows", "sections"}) and not words & _WHOLE_PLAN_WORDS


def names_focus(text: str) -> bool:
    return names_stage(text) or key_of(text) in FOCUS_WORDS


@lru_cache(maxsize=4096)
def _role_and_level(stems: tuple[str, ...], classes: str, is_group: bool) -> tuple[str, str]:
    names = [name for name in (*stems, *classes.split()) if name]
    words = {word for name in names for word in words_of(name)}
    level = next((level for name in classes.split() if (level := level_of(name))), "")
    if words & _LEGEND_WORDS:
        return LEGEND, level
    if any(names_stage(name) or key_of(name) == "screen" for name in names):
        return STAGE, level
    if any(
        names_seats(name) and not (_WHOLE_PLAN_WORDS | _LETTERING_WORDS) & set(words_of(name))
        for name in names
    ):
        return SEAT, level
    if words & _LETTERING_WORDS:
        return LETTERING, level
    # A group named as a table may hold its chairs, and one named as an aisle its seats.
    fitting = words & _FITTING_WORDS - ({"bg", "background"} if is_group else set())
    other = fitting or any(map(names_walls, names)) or (not is_group and words & _NO_SEATS)
    if not level and not is_group and any(level_of(word) == "section" for word in words):
        level = "section"
    return (OTHER if other and not words & {*SEAT_WORDS, "wheelchair"} else ""), level


@lru_cache(maxsize=1024)
def _label_attributes(keys: tuple[str, ...]) -> list[tuple[str, str, bool]]:
    """Those such as `data-row`: the role of a column of that name, and whether only a seat has it.

    The surest come last.
    """
    found = []
    for key in set(keys) - {*_NAMING, *_CLASSING}:
        name = re.sub(r"^(data-|\w+:)", "", key)
        ranks = {"seat": LOOSE} if key_of(name) in _SEAT_NAMES else meaning_of(name).ranks
        of_seat = bool(SEAT_WORDS & set(words_of(name))) and "row" not in ranks
        found += [(ranks[role], key, role, of_seat) for role in LABELS if role in ranks][:1]
    return [each[1:] for each in sorted(found, reverse=True)]


def _tidied(name: str) -> str:
    if "_" in name:
        name = _ILLUSTRATOR.sub(lambda escape: chr(int(escape[1], 16)), name)
        name = _COPY_NUMBER.sub("", name).lstrip("_")
    return " ".join(name[:200].split())
