"""Numbers as people and spreadsheets write them, with decimal commas, grouping and units."""

import math
import re
import unicodedata
from collections.abc import Mapping, Sequence
from contextlib import suppress
from itertools import chain

import numpy as np

from venueplanner.core.errors import InputError
from venueplanner.core.values import Floats
from venueplanner.files.import_log import Findings, NeedsChoice, line_name, quoted
from venueplanner.files.layouts.tables.grid import StoredNumber
from venueplanner.files.layouts.vocabulary import UNIT_WORDS

_MARKS = {"point": ".", "comma": ","}
_NUMBER = re.compile(r"([-+]?)(\d[\d.,]*|[.,]\d+)(e[-+]?\d+)?(-?) ?([^\W\d]*\.?|['\"°])", re.I)
_FEET_AND_INCHES = re.compile(r"(-?)(\d+)' ?-? ?(\d+(?:\.\d+)?)(?: (\d+)/([1-9]\d*))?(?:\"|'')?")
_GROUPED = {mark: re.compile(rf"[1-9]\d{{0,2}}(?:\{mark}\d{{3}})+") for mark in ".,"}
_GAP_IN_DIGITS = re.compile(r"(?<=\d)[ '](?=\d{3}(?!\d))")
_PLAIN = str.maketrans("−–‐‑’′”″", "----''\"\"", "\u200b\u200e\u200f")
_SUFFIXES = UNIT_WORDS | {"'": "ft", '"': "in", "": "", "°": "deg", "deg": "deg"}


def is_number(text: str) -> bool:
    return _parts(text) is not None


def _parts(text: str) -> tuple[str, str, str, str] | None:
    """Sign, digits with their marks, exponent and unit."""
    if len(text) > 60:
        return None
    text = unicodedata.normalize("NFKC", text.translate(_PLAIN)).strip().removeprefix("'")
    if text.startswith('="') and text.endswith('"'):
        text = text[2:-1]
    if text.startswith("(") and text.endswith(")") and "," not in text[:-1].partition(".")[2]:
        text = "-" + text[1:-1]
    text = _GAP_IN_DIGITS.sub("", text)
    if length := _FEET_AND_INCHES.fullmatch(text):
        sign, feet, inches, above, below = length.groups()
        total = 12 * int(feet) + float(inches) + int(above or 0) / int(below or 1)
        return sign, f"{total:.8f}", "", "in"
    match = _NUMBER.fullmatch(text)
    unit = _SUFFIXES.get(match[5].casefold().removesuffix(".")) if match else None
    if match is None or unit is None or (match[1] and match[4]):
        return None
    return match[1] or match[4], match[2], match[3] or "", unit


def decimal_mark(
    columns: Sequence[Sequence[str]], lines: Sequence[int], separator: str, findings: Findings
) -> str | None:
    """The mark that the cells prove. None where each cell's only mark is its decimal mark."""
    has_commas = any("," in "".join(column) for column in columns)
    proven: set[str] = set()
    unsure: dict[str, tuple[int, str]] = {}
    hundreds = False  # beside 950, 1.050 may well be a thousand and fifty
    for line, text in chain.from_iterable(zip(lines, column, strict=True) for column in columns):
        if isinstance(text, StoredNumber):
            continue
        digits = text if text.isdigit() else (_parts(text) or ("", ""))[1]
        marks = [char for char in digits if char in ".,"]
        if not marks:
            hundreds |= len(digits) == 3
        elif not _GROUPED[marks[-1]].fullmatch(digits):
            proven.add(marks[-1])
        elif len(marks) > 1:
            proven.add("." if marks[-1] == "," else ",")
        else:
            unsure.setdefault(marks[0], (line, text))
        if proven and not has_commas:
            break
    if len(proven) == 1:
        return "point" if "." in proven else "comma"
    for mark, (line, text) in unsure.items():
        if proven or hundreds or len(unsure) > 1 or (mark == "," and separator != ";"):
            raise NeedsChoice(
                f"{line_name(line)}: the mark in {quoted(text)} could be a decimal mark or group "
                "thousands.",
                "Give --decimal point or --decimal comma.",
                decimal="point" if (mark == ",") == hundreds else "comma",
            )
        if mark == ",":
            findings.note(f"The comma in {quoted(text)} was read as a decimal mark.", "--decimal")
    return None


def parse_column(
    name: str, cells: Sequence[str], lines: Sequence[int], decimal: str | None
) -> tuple[Floats, Mapping[int, str]]:
    """Finite numbers, with NaN for a blank, and the unit of each cell that has one."""
    joined = "".join(cells)
    if (
        "_" not in joined
        and "n" not in joined.lower()
        and (decimal != "comma" or "." not in joined)
    ):
        with suppress(ValueError):
            plain = [text.replace(",", ".") for text in cells] if decimal == "comma" else cells
            values = np.array([float(text) if text else math.nan for text in plain])
            if not np.isinf(values).any():
                return values, {}
    values, units = np.full(len(cells), np.nan), {}
    for index, text in enumerate(cells):
        if text:
            parts = _parts(text)
            mark = "point" if isinstance(text, StoredNumber) else decimal
            values[index] = _value(*parts[:3], mark) if parts else math.nan
            if not parts or not math.isfinite(values[index]):
                raise InputError(
                    f"{line_name(lines[index])}: {name} is {quoted(text)}, which is not a "
                    "finite number."
                )
            if parts[3]:
                units[index] = parts[3]
    return values, units


def _value(sign: str, digits: str, exponent: str, decimal: str | None) -> float:
    mark = _MARKS[decimal] if decimal else max(".,", key=digits.rfind)
    other = "," if mark == "." else "."
    whole, _, fraction = digits.partition(mark)
    if _GROUPED[other].fullmatch(whole):
        whole = whole.replace(other, "")
    try:
        if other in whole:
            return math.nan
        return float(f"{sign}{whole}.{fraction}{exponent}")
    except ValueError:
        return math.nan
