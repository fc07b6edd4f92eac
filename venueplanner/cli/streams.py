"""Standard output and error as other people's machines have them: narrow, full or missing."""

import codecs
import io
import os
import sys
import unicodedata
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, redirect_stderr, redirect_stdout, suppress
from typing import TextIO

# Our own signs, for a code page that lacks them.
_PLAIN = {
    "−": "-", "–": "-", "—": "-", "±": "+/-", "×": "x", "·": "-", "°": "deg", "≤": "<=", "≥": ">=",
    "≈": "~", "→": "->", "′": "'", "’": "'", "‘": "'", "“": '"', "”": '"',
    "β": "beta", "γ": "gamma", "ε": "epsilon", "σ": "sigma", "ψ": "psi",
}  # fmt: skip


def _plainer(error: UnicodeError) -> tuple[str, int]:
    """Our signs spelt out, a letter without its accent, and for the rest its escape: `\\u5e2d`."""
    assert isinstance(error, UnicodeEncodeError)
    letter = error.object[error.start]
    bare = unicodedata.normalize("NFKD", letter).encode("ascii", "ignore").decode()
    return _PLAIN.get(letter) or bare or ascii(letter)[1:-1], error.start + 1


codecs.register_error("venueplanner-plainer", _plainer)


@contextmanager
def tolerant_streams() -> Iterator[None]:
    """Within the block both streams exist, and take any letter."""
    with ExitStack() as undo:
        for stream, redirect in ((sys.stdout, redirect_stdout), (sys.stderr, redirect_stderr)):
            if stream is None:  # closed, or a Windows program with no console
                undo.enter_context(redirect(io.StringIO()))
            elif isinstance(stream, io.TextIOWrapper):
                undo.callback(_settle, stream, stream.errors)
                stream.reconfigure(errors="venueplanner-plainer")
        yield


def _settle(stream: io.TextIOWrapper, errors: str | None) -> None:
    try:
        stream.reconfigure(errors=errors)  # which flushes
    except OSError:
        _discard(stream)


def _discard(stream: TextIO) -> None:
    """Or Python would try to flush it again at exit, and print that failure too."""
    with suppress(OSError), open(os.devnull, "wb") as nowhere:  # noqa: PTH123
        os.dup2(nowhere.fileno(), stream.fileno())
