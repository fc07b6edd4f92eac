"""Pin a release: `python -m tests.api.record NAME` writes `releases/NAME.json`.

It holds the names and flags, and each answer that the earlier files do not already hold. Once a
release is out, its file never changes.
"""

import json
import os
import sys
import tempfile
from pathlib import Path

from tests.api import surface
from tests.api.calls import CALLS, answer

FOLDER = Path(__file__).parent / "releases"


def releases():
    return {path.stem: json.loads(path.read_bytes()) for path in sorted(FOLDER.glob("*.json"))}


def record(name):
    earlier = [each["answers"] for other, each in releases().items() if other != name]
    answers = {}
    for call in CALLS:
        with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryDirectory() as home:
            os.environ["VENUEPLANNER_HOME"] = home
            new = answer(call, folder)
        for each in earlier:
            new = _without(new, each[call]) if call in each else new
        if new is not None:
            answers[call] = new
    pinned = {
        "signatures": surface.signatures(),
        "flags": surface.grouped(surface.flags()),
        "answers": answers,
    }
    (FOLDER / f"{name}.json").write_text(_lines(pinned) + "\n", encoding="utf-8")


def _without(new, known):
    """The keys of `new` that `known` lacks, at any depth, or None where there are none."""
    if isinstance(new, dict) and isinstance(known, dict):
        rest = {
            key: _without(value, known[key]) if key in known else value
            for key, value in new.items()
        }
        return {
            k: value for k, value in rest.items() if value is not None or k not in known
        } or None
    if isinstance(new, list) and isinstance(known, list):
        rest = [_without(*pair) for pair in zip(new, known, strict=True)]
        return [each or "..." for each in rest] if any(rest) else None
    return None


def _lines(value, depth=0):
    """JSON with a line for each small part, so that it can be read and compared."""
    text = json.dumps(value, ensure_ascii=False)
    if len(text) < 400 or not isinstance(value, dict):
        return text
    indent = "\n" + " " * (depth + 1)
    items = (f"{json.dumps(k, ensure_ascii=False)}: {_lines(value[k], depth + 1)}" for k in value)
    return "{" + indent + f",{indent}".join(items) + "}"


if __name__ == "__main__":
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    record(sys.argv[1])
