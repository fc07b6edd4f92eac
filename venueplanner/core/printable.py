"""Users' text, made safe to set beside our own words and figures."""

import re

# Control characters, and the marks that would turn the rest of a line round.
_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029]")
_TURNS = re.compile("[\u202a-\u202e\u2066-\u2069]")
_NOT_CHARACTERS = re.compile("[\ud800-\udfff\ufffe\uffff]")

_RIGHT_TO_LEFT = (
    "[\u0590-\u08ff\u200f\ufb1d-\ufdff\ufe70-\ufefc\U00010800-\U00010fff\U0001e800-\U0001efff]"
)
_WORD = rf"(?<!\w)\w*{_RIGHT_TO_LEFT}(?:\w|{_RIGHT_TO_LEFT}|[-./'\"\u200c\u200d](?=\w))*"
_NUMBER = r"\d+(?![\d%°]|[.,]\d)"  # a whole number, as in "row 5", and not a figure such as 41.2
_PHRASE = re.compile(
    rf"{_WORD}(?:(?:[ ,.:–-]|{_NUMBER})+{_WORD})*"
    rf"(?: {_NUMBER}(?! ?[^\W\d]))?"  # before a unit or a noun, it is a figure after all
)
_ANY_RIGHT_TO_LEFT = re.compile(_RIGHT_TO_LEFT)


def printable(text: str, keep: str = "") -> str:
    """With a space for each control character not in `keep`, and U+FFFD for what XML forbids."""
    spaced = _CONTROLS.sub(lambda found: found[0] if found[0] in keep else " ", text)
    return _NOT_CHARACTERS.sub("\ufffd", spaced)


def display_line(text: str) -> str:
    """One printable line that runs left to right, whatever the labels in it.

    By Unicode's rules a Hebrew or Arabic label draws in the figures that follow it, so that
    "label 45%, label 20%" comes out backwards. Each such phrase is therefore isolated.
    """
    if text.isascii() and text.isprintable():
        return text
    line = _TURNS.sub("", printable(text))
    if not _ANY_RIGHT_TO_LEFT.search(line):
        return line
    return "\u200e" + _PHRASE.sub("\u2067\\g<0>\u2069", line)
