"""Pin a release: `python -m tests.api.record NAME [--values]` writes `releases/NAME.json`.

It holds the names, defaults and flags, and the keys of each call's answer. `--values` keeps the
figures too, as it did for 1.0.0. Once a release is out, its file never changes.
"""

import json
import os
import sys
import tempfile
from pathlib import Path

from tests.api import surface
from tests.api.answers import keys_of
from tests.api.calls import CALLS, answer

FOLDER = Path(__file__).parent / "releases"


def releases():
    return {path.stem: json.loads(path.read_bytes()) for path in sorted(FOLDER.glob("*.json"))}


def record(name, with_values):
    answers = {}
    for call in CALLS:
        with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryDirectory() as home:
            os.environ["VENUEPLANNER_HOME"] = home
            found = answer(call, folder)
        answers[call] = found if with_values else keys_of(found)
    pinned = {
        "signatures": surface.signatures(),
        "flags": surface.grouped(surface.flags()),
        "answers": answers,
    }
    (FOLDER / f"{name}.json").write_text(_lines(pinned) + "\n", encoding="utf-8")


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
    record(sys.argv[1], "--values" in sys.argv)
