"""Results and written files as plain data, and how today's may differ from a release's.

Keys, attributes, sheets and trailing columns may be added. Nothing may go, move or change.
"""

import csv
import dataclasses
import json
import math
from pathlib import Path

import numpy as np
import openpyxl

from venueplanner import read_project

# Only the presence of these is pinned. The first line is wording, which may be improved. The
# second is the simple link budget of 1.0.0, whose keys now hold the traced figures.
FREE = {
    *("notes", "problems", "fault", "shortfall", "causes", "What blocks it", "version", "Version"),
    *("ceiling_dbm", "ceiling_mbps", "Mean 802.11ad ceiling"),
    *("802.11ad ceiling (dBm)", "802.11ad ceiling (Mbit/s)"),
}
# The power solver stops at a relative gain of 1e-4, so other libraries' rounding shows this far.
TOLERANCE = {"rel_tol": 1e-4, "abs_tol": 1e-6}


def plain(value):
    """As JSON would hold it, with floats cut to seven digits."""
    if dataclasses.is_dataclass(value):
        return plain({each.name: getattr(value, each.name) for each in dataclasses.fields(value)})
    if isinstance(value, dict):
        return {key: "..." if key in FREE else plain(each) for key, each in value.items()}
    if isinstance(value, np.ndarray | np.generic):
        return plain(value.tolist())
    if isinstance(value, list | tuple):
        return [plain(each) for each in value]
    if isinstance(value, complex):
        return plain([value.real, value.imag])
    if isinstance(value, float):
        return float(f"{value:.7g}") if math.isfinite(value) else str(value)
    return value


def attributes(value, names=""):
    """That each public attribute is there, and the values of those that are named."""
    present = dict.fromkeys((name for name in dir(value) if name[0] != "_"), "...")
    return present | {name: getattr(value, name) for name in names.split()}


def file_content(path):
    path = Path(path)
    if path.name.endswith(".venue.json"):  # its format may grow, so what it holds is pinned
        project = read_project(path)
        return {"venue": project.venue, "settings": project.settings}
    if path.suffix == ".json":
        return json.loads(path.read_bytes())
    if path.suffix == ".csv":
        with path.open(encoding="utf-8-sig", newline="") as file:
            return _table([[_number(cell) for cell in row] for row in csv.reader(file)])
    if path.suffix == ".xlsx":
        return {sheet.title: _sheet(sheet) for sheet in openpyxl.load_workbook(path)}
    if path.suffix == ".npz":
        with np.load(path) as arrays:
            return dict(arrays)
    return {"starts with": path.read_bytes()[:4].decode("latin-1")}


def _sheet(sheet):
    header, *rows = (list(row) for row in sheet.values)
    if sheet.title == "Summary":  # these two are looked up by name, so rows may be added
        return _table([header]) | {"rows": {row[0]: row[1:3] for row in rows}}
    if sheet.title == "Settings":
        return _table([header]) | {"rows": {row[3]: row[1:3] for row in rows}}
    if sheet.title == "Convergence":  # hundreds of rows
        return _table([header, *rows[:3], rows[-1]])
    return _table([header] if sheet.title == "Notes" else [header, *rows])


def _table(lines):
    """Each column under its place and its name, since some programs count and others look up."""
    header, *rows = lines
    return {
        f"{at + 1}: {name}": "..." if name in FREE else [row[at] for row in rows]
        for at, name in enumerate(header)
    }


def _number(cell):
    try:
        return float(cell)
    except ValueError:
        return cell


def keys_of(answer):
    """A plain answer with its figures left out. A list of records becomes the keys of its first."""
    if isinstance(answer, dict):
        return {key: v if key == "exit code" else keys_of(v) for key, v in answer.items()}
    if isinstance(answer, list) and answer and isinstance(answer[0], dict):
        return {"[0]": keys_of(answer[0])}
    return "..."


def differences(released, today, where=""):
    """A sentence for each part of `released` that `today` lacks, or answers otherwise."""
    if released == "...":
        return
    if isinstance(released, dict) and isinstance(today, list) and today:
        today = {"[0]": today[0]}
    if isinstance(released, dict) and isinstance(today, dict):
        for key, value in released.items():
            if key in today:
                yield from differences(value, today[key], f"{where}/{key}")
            else:
                yield f"{where}/{key} is gone"
    elif isinstance(released, list) and isinstance(today, list) and len(released) == len(today):
        for at, (before, now) in enumerate(zip(released, today, strict=True)):
            yield from differences(before, now, f"{where}/{at}")
    elif not _same(released, today):
        yield f"{where} was {released!r:.200}, and is {today!r:.200}"


def _same(released, today):
    if {type(released), type(today)} in ({float}, {float, int}):
        return math.isclose(released, today, **TOLERANCE)
    return type(released) is type(today) and released == today
