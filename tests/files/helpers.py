"""A small hall, and ways to write it down and read it back."""

from pathlib import Path

import numpy as np

from venueplanner.files.layouts.importer import import_layout
from venueplanner.files.layouts.options import ImportOptions

FIXTURES = Path(__file__).parent / "fixtures"

# Four raked rows of six: row, seat, x, y and z.
SEATS = [
    (row, seat + 1, round(-1.35 + 0.55 * seat, 2), round(4.1 + 0.9 * r, 2), round(0.15 * r, 2))
    for r, row in enumerate("ABCD")
    for seat in range(6)
]
XYZ = np.array([seat[2:] for seat in SEATS])
FLAT = XYZ * [1, 1, 0]


def text_of(header, line, scale=1.0):
    """`line` is a format with the fields i, row, seat, x, y and z."""
    lines = [
        line.format(i=i + 1, row=row, seat=seat, x=x * scale, y=y * scale, z=z * scale)
        for i, (row, seat, x, y, z) in enumerate(SEATS)
    ]
    return "\n".join(([header] if header else []) + lines) + "\n"


def read(folder, content, name="hall.csv", **options):
    path = folder / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return import_layout(path, ImportOptions(**options))


def positions(imported):
    return imported.project.venue.seats.xyz_m


def notes(imported):
    return "\n".join(imported.notes)


def assert_at(imported, expected):
    np.testing.assert_allclose(positions(imported), expected, atol=1e-4)
