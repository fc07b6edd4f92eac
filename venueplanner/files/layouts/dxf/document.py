"""Loading a DXF file with ezdxf, and turning whatever goes wrong into a message."""

import io
import logging
import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ezdxf import recover
from ezdxf.document import Drawing
from ezdxf.lldxf.tagger import binary_tags_loader

from venueplanner.core.errors import InputError
from venueplanner.core.phrases import counted
from venueplanner.files.import_log import Findings
from venueplanner.files.source import decode

# Without a handler, Python would print ezdxf's remarks on damaged files among our notes.
logging.getLogger("ezdxf").addHandler(logging.NullHandler())

_END = re.compile(rb"\n\s*0\s+EOF\b")
_NUMBER_CODES = {*range(10, 60), *range(210, 240)}


def load(content: bytes, findings: Findings) -> Any:
    if content.startswith(b"AutoCAD Binary DXF"):
        return Drawing.load(binary_tags_loader(content))
    if b"\0" in content[:100]:
        content = decode(content, None, findings).encode()
    lines = [line.rstrip() for line in content.removeprefix(b"\xef\xbb\xbf").strip().splitlines()]
    content = b"\n".join(lines) + b"\n"
    if not _END.search(content[-2000:]):
        raise InputError(
            f"Line {len(lines)}: the drawing ends without its EOF mark, so it is cut short or is "
            "not a DXF file."
        )
    _check_numbers(lines)
    document, auditor = recover.read(io.BytesIO(content), errors="replace")
    # The audit removes what it cannot mend, and that could be a seat.
    lost = [fix for fix in (*auditor.errors, *auditor.fixes) if _loses_an_entity(fix.message)]
    if lost:
        findings.doubt(f"The drawing has {counted(len(lost), 'damaged part')}: {lost[0].message}")
    return document


def _loses_an_entity(message: str) -> bool:
    removes = re.search(r"(?i)\b(delet|remov|discard)", message)
    return bool(removes and re.search(r"INSERT|CIRCLE|LINE|FACE|MESH|POINT|ELLIPSE|ARC", message))


def _check_numbers(lines: list[bytes]) -> None:
    """ezdxf would mend `1,5` to 1 and `abc` to 0, which moves a seat."""
    for index in range(0, len(lines) - 1, 2):
        line = index
        try:
            code = int(lines[line])
            if code == 0 and lines[index + 1].strip() == b"EOF":
                return
            if code in _NUMBER_CODES:
                line += 1
                if not math.isfinite(float(lines[line])):
                    raise ValueError
        except ValueError:
            text = lines[line][:40].decode("ascii", "replace").strip()
            expected = "a group code" if line == index else "a number"
            raise InputError(f"Line {line + 1}: expected {expected}, and found {text!r}.") from None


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
