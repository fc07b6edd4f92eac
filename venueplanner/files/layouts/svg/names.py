"""What an element's ids, classes, titles and data attributes say that it is."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple
from xml.etree.ElementTree import Element

from venueplanner.files.layouts.layout import LABELS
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
_LEGEND_WORDS = vocabulary("legend legends key legende légende leyenda legenda swatch 图例 凡例")
_LETTERING_WORDS = vocabulary(
    "label labels text texts letter letters lettering title titles number numbers numbering glyph "
    "caption captions font beschriftung"
)
_FITTING_WORDS = vocabulary(
    "light lights lighting lamp lamps speaker speakers logo decor decoration decorations plant "
    "plants pillars columns exits background bg toilet toilets wc camera cameras"
)
_WHOLE_PLAN_WORDS = vocabulary("map seatmap plan seatplan chart layout container viewport")
_SECTION_WORDS = vocabulary("zone block area stand tier level")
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
_ILLUSTRATOR_SUFFIX = re.compile(r"_\d+_$")
_TOKEN = re.compile(r"\d+|[A-Z]?[a-z]{2,}|[^\W\d_]+")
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
    names = [
        name
        for name in map(_tidied, names)
        if name and not _MADE_UP_NAMES[is_group].fullmatch(name)
    ]
    classes = attributes.get("class", "")
    stems = tuple(_DIGITS.sub("", name) for name in (*names, symbol))
    role, level = _role_and_level(stems, classes, is_group)
    labels: dict[str, str] = {}
    if role in ("", SEAT):
        for name in names:
            labels = labels_in(name, "seat" if role == SEAT and not is_group else level) | labels
        if names and (
            "seat" in labels or (role == SEAT and not is_group and _DIGITS.search(names[0]))
        ):
            labels["id"] = names[0]
        elif names and is_group and not labels and names_section(names[0]):
            labels["row" if len(names[0]) <= 2 else "section"] = names[0].replace("_", " ")
    for key, meant in _label_attributes(tuple(attributes)):
        if text := attributes[key].strip():
            if meant == "seat" and not text.isdecimal():
                labels |= labels_in(text, "seat") | {"id": text}
            elif meant != "id" or not is_group or role == SEAT or "seat" in labels:
                labels[meant] = text
            role = SEAT if meant == "seat" and role in ("", OTHER) else role
    if (
        role == ""
        and not is_group
        and (level or set(labels) == {"section"})
        and "data-row" not in attributes
    ):
        role = OTHER if level == "section" or "section" in labels else role  # a section's outline
    return Naming(names[0] if names else "", role, labels)


def labels_in(name: str, level: str = "") -> dict[str, str]:
    """The section, row and seat in `E12`, `seat-2-B-5` or `Stalls, Row C, Seat 7`.

    `level` is which of the three a bare name such as `12` would be.
    """
    tokens = _TOKEN.findall(name)
    if not 0 < len(tokens) <= 12:
        return {}
    parts: dict[str, list[str]] = {"": []}
    current = parts[""]
    for token in tokens:
        if (word := _level_of(token)) and word not in parts:
            current = parts[word] = []
        else:
            current.append(token)
    bare = parts.pop("")
    if level in ("row", "section") and not parts:
        return {level: name}
    labels = {
        word: "".join(said) if len(said) < 3 else " ".join(said)
        for word, said in parts.items()
        if said
    }
    if bare and "row" in labels:
        labels.setdefault("section", " ".join(bare))
    place = [*bare, *parts["seat"]] if set(parts) == {"seat"} else [] if parts else bare
    if len(place) >= 4 and (place[-4].lower(), place[-2].lower()) in (("r", "s"), ("r", "c")):
        place = [*place[:-4], place[-3], place[-1]]
    labels.pop("seat", None) if place else None
    if place and place[-1].isdecimal() and len(place) <= 5:
        if len(place) > 1 and len(place[-2]) <= 3:
            labels |= {"row": place[-2], "seat": place[-1]}
            labels |= {"section": " ".join(place[:-2])} if len(place) > 2 else {}
        elif parts or level == "seat":
            labels["seat"] = place[-1]
    elif len(place) == 2 and place[0].isdecimal() and len(place[1]) == 1:  # 12A, as on a train
        labels |= {"row": place[0], "seat": place[1]}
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
    level = next((level for name in classes.split() if (level := _level_of(name))), "")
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
    other = fitting or any(map(names_walls, names)) or (not is_group and words & NOT_SEAT_WORDS)
    if not level and not is_group and any(_level_of(word) == "section" for word in words):
        level = "section"
    return (OTHER if other and not words & SEAT_WORDS else ""), level


@lru_cache(maxsize=4096)
def _level_of(word: str) -> str:
    if len(word) < 3 and word.isascii():
        return ""
    ranks = meaning_of(word).ranks
    sure = [level for level in ("section", "row", "seat") if ranks.get(level, LOOSE) < LOOSE]
    return sure[0] if sure else "section" * (key_of(word) in _SECTION_WORDS)


@lru_cache(maxsize=1024)
def _label_attributes(keys: tuple[str, ...]) -> list[tuple[str, str]]:
    """Those such as `data-row`, with the role that a column of that name would have."""
    found = []
    for key in keys:
        ranks = meaning_of(re.sub(r"^(data-|\w+:)", "", key)).ranks if key not in _NAMING else {}
        found += [(ranks[role], key, role) for role in LABELS if role in ranks][:1]
    return [(key, role) for _, key, role in sorted(found, reverse=True)]


def _tidied(name: str) -> str:
    if "_" in name:
        name = _ILLUSTRATOR.sub(lambda escape: chr(int(escape[1], 16)), name)
        name = _ILLUSTRATOR_SUFFIX.sub("", name).lstrip("_")
    return " ".join(name[:200].split())
