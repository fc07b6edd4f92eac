"""Keeping labels as text that can be saved, and that a spreadsheet leaves as it is."""

import re
import unicodedata

WHOLE_FLOAT = re.compile(r"\d{1,15}\.0+|\d(\.\d+)?[eE]\+0\d")
_WHOLE_NUMBER = re.compile(r"-\d+")


def guarded(label: str) -> str:
    """`'=1+1` for `=1+1`. Labels that reading would tidy are guarded too."""
    formula = label.startswith(("=", "+", "-", "@", "'")) and not _WHOLE_NUMBER.fullmatch(label)
    if not formula and label == _tidy(label) and not WHOLE_FLOAT.fullmatch(label):
        return label
    closing = "'" if label[-1].isspace() or label[-1] == "'" else ""
    return f"'{label}{closing}"


def unguarded(cell: str) -> str:
    """The label that `guarded` wrote, or any other cell's text."""
    if cell.startswith("'"):
        for label in (cell[1:], cell[1:-1]):
            if guarded(label) == cell:
                return label
    if len(cell) > 3 and cell.startswith('="') and cell.endswith('"'):
        return cell[2:-1]
    return _tidy(cell)


def storable(text: str) -> str:
    """Without the half characters that JSON, DXF and file names can hold, and UTF-8 cannot."""
    return text.encode(errors="replace").decode()


def _tidy(text: str) -> str:
    return unicodedata.normalize("NFC", text.strip())
