"""The section, row and seat in a name such as `E12`, `seat-2-B-5` or `Stalls, Row C, Seat 7`."""

import re
from functools import lru_cache

from venueplanner.files.layouts.tables.headers import LOOSE, meaning_of
from venueplanner.files.layouts.vocabulary import key_of, vocabulary

_LEVELS = ("section", "row", "seat")
_SECTION_WORDS = vocabulary("zone block area stand tier level")
_TOKEN = re.compile(r"\d+|[A-Z]?[a-z]{2,}|[^\W\d_]+")
_INITIALS = re.compile(r"(?<![a-z])r[-_ ]?(\d+)[-_ ]?[sc][-_ ]?(\d+)$", re.I)  # as in R3-S12
_MOST_TOKENS = 12


def labels_in(name: str, level: str = "", of_group: bool = False) -> dict[str, str]:
    """`level` says whether the thing named is a section, a row or a seat, where that is known."""
    tokens = _TOKEN.findall(_INITIALS.sub(r" row \1 seat \2", name))
    if not 0 < len(tokens) <= _MOST_TOKENS:
        return {}
    bare: list[str] = []
    said: dict[str, list[str]] = {}  # the tokens after each word such as Row
    current = bare
    for token in tokens:
        if (word := level_of(token)) and word not in said:
            current = said[word] = []
        else:
            current.append(token)
    if not said:
        return {level: name} if level in ("section", "row") else _by_order(bare, level == "seat")
    if list(said) == ["seat"]:
        return _by_order(bare + said["seat"], True)
    last = list(said)[-1]
    labels = {
        word: ("" if len(after) < 3 else " ").join(after) for word, after in said.items() if after
    }
    # A shape's name may go on to its seat without saying so: section-101-A-12, or row-A-12.
    if not of_group and last != "seat" and len(current) > 2 - _LEVELS.index(last):
        labels |= _by_order(current, False)
    if bare and "row" in labels:
        labels.setdefault("section", " ".join(bare))
    return labels


@lru_cache(maxsize=4096)
def level_of(word: str) -> str:
    """section, row or seat, by the names that a table's columns may have; or else blank."""
    if len(word) < 3 and word.isascii():
        return ""
    ranks = meaning_of(word).ranks
    sure = [level for level in _LEVELS if ranks.get(level, LOOSE) < LOOSE]
    return sure[0] if sure else "section" * (key_of(word) in _SECTION_WORDS)


def _by_order(tokens: list[str], is_seat: bool) -> dict[str, str]:
    """A number comes last, a short name before it is the row, and the rest is the section."""
    if len(tokens) == 2 and tokens[0].isdecimal() and len(tokens[1]) == 1:  # 12A, as on a train
        return {"row": tokens[0], "seat": tokens[1]}
    if not tokens or len(tokens) > 5 or not tokens[-1].isdecimal():
        return {}
    if len(tokens) == 1 or len(tokens[-2]) > 3:
        return {"seat": tokens[-1]} if is_seat else {}
    section = {"section": " ".join(tokens[:-2])} if len(tokens) > 2 else {}
    return {"row": tokens[-2], "seat": tokens[-1]} | section
