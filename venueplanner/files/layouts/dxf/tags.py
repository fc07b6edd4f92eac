"""A DXF file as a table of its tags, from which one field of many entities is read at once.

A tag is a group code and a value, and code 0 starts an entity. Loading 20,000 plain seats as
ezdxf's objects takes over 3 s, so ezdxf is kept for binary files and for the rarer entities.
"""

import codecs
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import lru_cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from venueplanner.core.errors import InputError
from venueplanner.core.values import Floats, Ints, Texts
from venueplanner.files.import_log import Findings
from venueplanner.files.labels import storable
from venueplanner.files.layouts.drawings.shapes import runs
from venueplanner.files.source import decode
from venueplanner.venue.limits import check_count

MAX_TAGS = 15_000_000
_END = re.compile(rb"\n *0[ \t]*\n[ \t]*EOF\b")
_CODE_PAGE = re.compile(rb"\$DWGCODEPAGE\s+3\s+[A-Za-z_]+(\d+)")
_ESCAPE = re.compile(r"\\U\+([0-9A-Fa-f]{4})")
_NUMBER_CODES = (*range(10, 80), *range(90, 100), *range(210, 240))
_WIDEST = 32  # characters of a number that are converted in bulk


class Tags:
    """Entities are numbered from 0 in file order. So are sections, blocks and layers among them."""

    def __init__(self, content: bytes, findings: Findings) -> None:
        self._content = content = _as_text(content, findings)
        check_count(content.count(b"\n") // 2, MAX_TAGS, "tags")
        self._bytes = np.frombuffer(content + bytes(_WIDEST), np.uint8)
        ends = np.flatnonzero(self._bytes == ord("\n")).astype(np.int32)
        self._bounds = np.concatenate([np.array([-1], np.int32), ends])
        code_lines = np.arange(0, len(ends) - 1, 2, dtype=np.int32)
        self.codes = self._numbers(code_lines, "a group code").clip(-1, 2000).astype(np.int16)
        codes = self.codes
        numeric = np.flatnonzero(np.isin(codes, _NUMBER_CODES, kind="table"))
        self.values = np.zeros(len(codes))  # 0 where the value is text
        self.values[numeric] = self._numbers(2 * numeric + 1, "a number")
        self.starts = np.append(np.flatnonzero(codes == 0), len(codes))
        page = _CODE_PAGE.search(content[:100_000])
        self._decoded = lru_cache(100_000)(lambda raw: _decoded(raw, page and page[1].decode()))
        self._firsts: dict[int, Ints] = {}
        self.kinds = self.texts_at(self.starts[:-1])

    def number(self, entities: Ints, code: int, default: float = 0.0) -> Floats:
        tags = self._first(code)[entities]
        return np.where(tags < 0, default, self.values[tags])

    def point(self, entities: Ints, code: int, default: tuple[float, ...] = (0, 0, 0)) -> Floats:
        """x has the code, and y and z have the codes 10 and 20 above it."""
        return np.column_stack([self.number(entities, code + 10 * n, default[n]) for n in range(3)])

    def flag(self, entities: Ints, bit: int) -> np.ndarray:
        return self.number(entities, 70) // bit % 2 == 1

    def has(self, entities: Ints, code: int) -> np.ndarray:
        return self._first(code)[entities] >= 0

    def text(self, entities: Ints, code: int, default: str = "") -> Texts:
        tags, texts = self._first(code)[entities], np.full(len(entities), default, object)
        texts[tags >= 0] = self.texts_at(tags[tags >= 0])
        return texts

    def texts_at(self, tags: Ints) -> Texts:
        spans = zip(
            (self._bounds[2 * tags + 1] + 1).tolist(),
            self._bounds[2 * tags + 2].tolist(),
            strict=True,
        )
        return np.array([self._decoded(self._content[first:last]) for first, last in spans], object)

    def every(self, entities: Ints, code: int) -> Ints:
        """All their tags that have this code."""
        firsts = self.starts[entities]
        own = runs(firsts, self.starts[entities + 1] - firsts)
        return own[self.codes[own] == code]

    def owner(self, tags: Ints) -> Ints:
        return np.searchsorted(self.starts, tags, side="right") - 1

    def place(self, entity: int) -> str:
        """For a message."""
        handle = self.text(np.array([entity]), 5)[0]
        return f"handle {handle}" if handle else f"line {2 * self.starts[entity] + 1}"

    def _first(self, code: int) -> Ints:
        """For each entity, its first tag with this code, or -1."""
        if code not in self._firsts:
            tags = np.flatnonzero(self.codes == code)
            tags = tags[tags >= self.starts[0]]
            owners, firsts = np.unique(self.owner(tags), return_index=True)
            self._firsts[code] = np.full(len(self.starts) - 1, -1, np.int32)
            self._firsts[code][owners] = tags[firsts]
        return self._firsts[code]

    def _numbers(self, lines: np.ndarray, expected: str) -> Floats:
        values = np.full(len(lines), np.nan)
        for start in range(0, len(lines), 200_000):  # a batch at a time, to bound the memory
            batch = slice(start, start + 200_000)
            firsts = self._bounds[lines[batch]] + 1
            widths = self._bounds[lines[batch] + 1] - firsts
            width = int(np.clip(widths.max(), 1, _WIDEST))
            cells = sliding_window_view(self._bytes, width)[firsts] * (
                np.arange(width) < widths[:, None]
            )
            with suppress(ValueError):
                values[batch] = np.where(
                    widths > width, np.nan, cells.view(f"S{width}")[:, 0].astype(float)
                )
            for index in start + np.flatnonzero(~np.isfinite(values[batch])):
                values[index] = self._one_number(lines[index], expected)
        return values

    def _one_number(self, line: int, expected: str) -> float:
        text = self._content[self._bounds[line] + 1 : self._bounds[line + 1]]
        with suppress(ValueError):
            if np.isfinite(value := float(text)):
                return value
        found = text[:40].decode("ascii", "replace").strip()
        raise InputError(f"Line {line + 1}: expected {expected}, and found {found!r}.")


@contextmanager
def as_input_error() -> Iterator[None]:
    """On a damaged drawing ezdxf raises errors of nearly every type."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        cause = " ".join(str(error).split())[:200] or type(error).__name__
        raise InputError(f"The drawing is damaged: {cause.rstrip('.')}.") from error


def _as_text(content: bytes, findings: Findings) -> bytes:
    """Lines that end in a line feed, up to the mark of the end."""
    if content.startswith(b"AutoCAD Binary DXF"):
        from ezdxf.lldxf.tagger import binary_tags_loader

        with as_input_error():
            tags = (
                (code, str(value).replace("\n", " ")) for code, value in binary_tags_loader(content)
            )
            content = "".join(f"{code}\n{value}\n" for code, value in tags).encode(errors="replace")
    elif b"\0" in content[:100]:
        content = decode(content, None, findings).encode()
    content = content.removeprefix(codecs.BOM_UTF8).lstrip()
    content = content.replace(b"\r", b"" if b"\n" in content[:1000] else b"\n")
    if not (end := _END.search(content, max(0, len(content) - 2000))):
        lines = content.rstrip().count(b"\n") + 1
        raise InputError(
            f"Line {lines}: the drawing ends without its EOF mark, so it is cut short or is not a "
            "DXF file."
        )
    return content[: end.end()] + b"\n"


def _decoded(raw: bytes, code_page: str | None) -> str:
    try:
        text = raw.decode()
    except UnicodeError:
        try:
            text = raw.decode(f"cp{code_page}", "replace")
        except LookupError:
            text = raw.decode("cp1252", "replace")
    if "\\M+" in text:
        from ezdxf.lldxf.encoding import decode_mif_to_unicode

        text = decode_mif_to_unicode(text)
    if "\\U+" in text:
        text = storable(_ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), text))
    return text.strip()
