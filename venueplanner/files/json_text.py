"""Parsing JSON, with the line and cause of any fault."""

import json
from typing import Any

import msgspec

from venueplanner.core.errors import InputError
from venueplanner.files.import_log import quoted
from venueplanner.files.labels import storable


def parse_json(text: str) -> Any:
    try:
        try:
            return msgspec.json.decode(text)
        except msgspec.DecodeError:
            record = json.loads(text)  # slower, but it knows the line, and takes NaN
            return json.loads(storable(json.dumps(record, ensure_ascii=False)))
    except json.JSONDecodeError as error:
        rest = text[error.pos : error.pos + 30].strip()
        place = f"at {quoted(rest)}" if rest else "where it is cut short"
        cause = error.msg.removesuffix(" at").removesuffix(" starting").lower()
        raise InputError(f"Line {error.lineno}: the JSON is damaged {place} ({cause}).") from None
    except (RecursionError, ValueError):
        raise InputError("The JSON is damaged: it nests too deeply or has a huge number.") from None
