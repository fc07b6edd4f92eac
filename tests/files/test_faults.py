"""The reference inputs that were once misread. Other tests cover the kind of each."""

import numpy as np
import pytest

from venueplanner.core.errors import InputError
from venueplanner.files.layouts.importer import import_aps, import_layout
from venueplanner.files.layouts.options import ImportOptions


def imported_from(shared, name):
    pitch_m = 0.55 if name.endswith(".json") else None
    return import_layout(shared / "faults" / name, ImportOptions(seat_pitch_m=pitch_m))


@pytest.mark.parametrize(
    ("name", "seats", "sections", "note"),
    [
        ("floors_overlap.json", 36, 2, '"Gallery" overlaps "Stalls"'),
        ("floors_overlap_partly.json", 36, 2, '"Gallery" overlaps "Stalls"'),
        ("bits_with_counts.txt", 26, 1, "Skipped lines 1-2, 7"),
        ("ap_under_floor.csv", 15, 1, "under the floor"),
        ("manifest_area_name.csv", 16, 2, "2 sections"),
        ("manifest_levels.csv", 32, 4, '"level" was used'),
        ("manifest_nbsp.csv", 15, 1, "1 section"),
        ("tight_pitch.csv", 18, 1, "0.215 m apart"),
        ("stray_cell_other_sheet.xlsx", 50, 1, '"Notes"'),
        ("frozen_insert.dxf", 50, 1, '"OPTION-B"'),
        ("frozen_case.dxf", 50, 1, '"Seats-Old"'),
        ("invisible.dxf", 30, 1, '"SEATS"'),
        ("xref.dxf", 50, 1, '"balcony.dwg"'),
        ("binary_cyrillic.dxf", 50, 1, "Партер"),
    ],
)
def test_counts_and_notes(shared, name, seats, sections, note):
    imported = imported_from(shared, name)
    found, said = imported.project.venue.seats, " ".join(map(str, imported.findings.notes))
    assert (len(found), len(set(found.section))) == (seats, sections)
    assert note in said and "--drop-duplicates" not in said


def test_positions(shared):
    def venue(name):
        return imported_from(shared, name).project.venue

    assert np.ptp(venue("floors_overlap.json").seats.xy_m, axis=0) == pytest.approx(
        (2.8, 1.8), abs=0.05
    )
    assert venue("three_sides.csv").stage_m == pytest.approx((0, 5, 0), abs=0.5)
    assert venue("mirrored_stage.dxf").stage_m[0] == pytest.approx(22.7)
    assert np.diff(venue("chart_tabs_and_spaces.txt").seats.xy_m[2:4, 0]) > 1
    added = import_aps(shared / "faults" / "aps_mounting_height.csv", venue("raked_seats.csv"))
    assert added.project.venue.aps[0].z_m == 6.2


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("prices_not_positions.csv", "column 5 and column 6"),
        ("error_rows.xlsx", 'Line 22: x is "#REF!"'),
        ("stray_far_cell.ods", "stray cells"),
        ("million_seats.dxf", "more than the limit"),
        ("planner.esx", "Ekahau"),
    ],
)
def test_refusals(shared, name, cause):
    with pytest.raises(InputError, match=cause):
        imported_from(shared, name)
