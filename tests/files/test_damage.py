"""Whatever is done to a file, reading it ends in a venue or in a message."""

import json
import os
import random
import re
import zipfile

import pytest

from tests.files.helpers import FIXTURES, read
from venueplanner.core.assets import SAMPLES
from venueplanner.core.errors import InputError
from venueplanner.files.project.file import read_project, save_project

ROUNDS = int(os.environ.get("VENUEPLANNER_FUZZ_ROUNDS", 60))
PIECES = [
    *(bytes([byte]) for byte in b",;\t\n\r\" #-.'([{}0\0\xff"),
    *b"nan 1e999 1e300 1e-300 -1 99999999999999999999 null x y seat ap stage EOF mm".split(),
    "²٣é座".encode(),
]
VALUES = [None, True, -1, 0, 1e300, 10**400, "", "\ud800", "inf", [], [[]], {}, {"empty": [0, 9]}]
OPTIONS = [
    {},
    {"seat_pitch_m": 0.5},
    {"units": "mm", "rake_m": 0.1, "drop_duplicates": True},
    {"seat_pitch_m": 0.5, "height_axis": "y", "y_direction": "down"},
    {"read_as": "chart", "separator": "spaces"},
    {"read_as": "manifest"},
    {"header_line": 2, "columns": {"x": 1, "y": 2}, "decimal": "comma"},
    {"seat_pitch_m": 0.5, "wall_layers": ["Walls"], "like": ["109,119"], "records": ["seats"]},
]


def damaged_bytes(content, rng):
    for _ in range(rng.choice([1, 1, 2, 8])):
        lines = content.splitlines(keepends=True) or [b""]
        at, line = rng.randrange(len(content) + 1), rng.randrange(len(lines))
        word = rng.choice(list(re.finditer(rb"[\w.]+|$", content)))
        content = rng.choice([
            content[:at],
            content[:at] + content[at + rng.randrange(1, 40) :],
            content[:at] + rng.choice(PIECES) + content[at:],
            *[content[: word.start()] + rng.choice(PIECES) + content[word.end() :]] * 3,
            b"".join(lines[:line] + lines[line + rng.choice([1, 2]) :]),
            b"".join([*lines[:line], rng.choice(lines), *lines[line:]]),
        ])  # fmt: skip
    return content


def damaged_json(content, rng):
    record = part = json.loads(content)
    while True:
        key = rng.choice(list(part) if isinstance(part, dict) else range(len(part)))
        if not (part[key] and isinstance(part[key], dict | list)) or rng.random() < 0.2:
            break
        part = part[key]
    if rng.random() < 0.2:
        del part[key]
    else:
        part[key] = rng.choice(VALUES)
    return json.dumps(record).encode()


def damaged_workbook(path, rng, folder):
    with zipfile.ZipFile(path) as whole, zipfile.ZipFile(folder / "bad.zip", "w") as bad:
        target = rng.choice([name for name in whole.namelist() if name.startswith("xl/")])
        for name in whole.namelist():
            part = whole.read(name)
            bad.writestr(name, damaged_bytes(part, rng) if name == target else part)
    return (folder / "bad.zip").read_bytes()


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "path", [SAMPLES["Classroom"], *sorted(FIXTURES.iterdir())], ids=lambda path: path.name
)
def test_only_input_errors_come_out(tmp_path, path):
    refused = 0
    for seed in range(ROUNDS):
        rng = random.Random(seed)
        if path.suffix == ".json" and seed % 4:
            content = damaged_json(path.read_bytes(), rng)
        elif path.suffix == ".xlsx" and seed % 4:
            content = damaged_workbook(path, rng, tmp_path)
        else:
            content = damaged_bytes(path.read_bytes(), rng)
        try:
            project = read(tmp_path, content, path.name, **rng.choice(OPTIONS)).project
        except InputError as error:
            assert str(error).startswith(f"{tmp_path / path.name}: "), seed
            refused += 1
        else:
            save_project(project, tmp_path / "again.venue.json")
            assert read_project(tmp_path / "again.venue.json") == project, seed
    assert 0 < refused < ROUNDS
