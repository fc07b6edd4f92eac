from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial import KDTree

from venueplanner.blockage.coverage import coverage
from venueplanner.core.assets import SAMPLES
from venueplanner.core.errors import InputError
from venueplanner.core.settings import Settings
from venueplanner.files.layouts.importer import read_venue
from venueplanner.files.project.file import read_project, save_project
from venueplanner.files.project.model import Project
from venueplanner.gui.state.document import Document, State
from venueplanner.venue import edits, generators
from venueplanner.venue.generators import RowStyle
from venueplanner.venue.model import AccessPoint, Mount, Obstacle, Venue
from venueplanner.venue.rake import raked
from venueplanner.venue.seats import Seats
from venueplanner.venue.selection import Selection, everything

STYLE = RowStyle()
START = Venue(
    generators.seated(generators.block((-1, 3), (2, 6), (0, 0), STYLE), STYLE, "Stalls"),
    (AccessPoint("AP1", 0, 1, 4), AccessPoint("AP2", 3, 4, 4, 170)),
    (Obstacle("Pillar 1", generators.rectangle((0.1, 2), (0.4, 2.3)), 0, 9, "pillar"),),
)

metres = st.floats(-20, 20)
points = st.tuples(metres, metres)
changes = st.one_of(
    st.builds(lambda by: lambda v, s: edits.moved(v, s, by), points),
    st.builds(lambda deg: lambda v, s: edits.rotated(v, s, deg), st.floats(-360, 360)),
    st.builds(
        lambda axis, at: lambda v, s: edits.mirrored(v, s, axis, at), st.integers(0, 1), points
    ),
    st.builds(lambda by: lambda v, s: edits.duplicated(v, s, by)[0], points),
    st.just(edits.deleted),
    st.builds(lambda rise: lambda v, s: raked(v, s.seats, rise), st.floats(0, 1)),
    st.builds(
        lambda deg: lambda v, s: edits.with_seats(v, s.seats, facing_deg=deg, occupied=False),
        metres,
    ),
    st.builds(
        lambda name: lambda v, s: edits.with_seats(v, s.seats, section=name, picked=True), st.text()
    ),
    st.builds(lambda z: lambda v, s: edits.with_items(v, "aps", s.aps, z_m=z, pinned=True), metres),
    st.builds(
        lambda at: lambda v, s: edits.added(v, Seats.at([at]), AccessPoint("New", *at, 3))[0],
        points,
    ),
    st.just(lambda v, s: edits.added(v, Mount("Truss", ((0, 0), (1, 2)), 5, 6, "truss"))[0]),
)


def part_of(venue, seed):
    rng, whole = np.random.default_rng(seed), everything(venue)
    items = (
        tuple(i for i in each if rng.random() < 0.5)
        for each in (whole.aps, whole.obstacles, whole.mounts)
    )
    return Selection(whole.seats[rng.random(len(whole.seats)) < 0.5], *items, rng.random() < 0.5)


@settings(max_examples=60)
@given(
    st.lists(
        st.tuples(changes, st.integers(0, 3), st.sampled_from(["", "undo", "cancel"])), max_size=10
    )
)
def test_any_edits_undo_to_the_start_and_survive_save_and_load(tmp_path_factory, steps):
    document, seen = Document(), [Project(START)]
    document.load(seen[0], None)
    for change, seed, then in steps:
        venue = change(seen[-1].venue, part_of(seen[-1].venue, seed))
        state = State(Project(venue, Settings(seed=seed)))
        document.preview(state)
        if then == "cancel":
            document.abandon()
        else:
            document.commit("Edit", state)
            seen += [state.project] * (state.project != seen[-1])
        if then == "undo" and len(seen) > 1:
            document.undo()
            seen.pop()
    path = tmp_path_factory.getbasetemp() / "edited.venue.json"
    save_project(document.state.project, path)
    assert read_project(path) == seen[-1]
    for project in reversed(seen):
        assert document.state.project == project
        document.undo()
    assert not document.modified
    for project in seen[1:]:
        document.redo()
        assert document.state.project == project


def test_a_held_key_is_one_step_and_saving_resets_modified():
    document = Document()
    for seed in (1, 2, 3):
        document.commit("Nudge", State(Project(settings=Settings(seed=seed))), merge=seed > 1)
    document.mark_saved(Path("a.venue.json"))
    assert not document.modified
    document.undo()
    assert (document.state.project, document.modified) == (Project(), True)


@pytest.mark.parametrize(
    "change",
    [
        lambda v, s: edits.rotated(v, s, 37),
        lambda v, s: edits.mirrored(v, s, 0, (5, 5)),
        lambda v, s: edits.mirrored(v, s, 1, (5, 5)),
        lambda v, s: edits.moved(v, s, (100, -7)),
    ],
)
def test_moving_everything_together_leaves_the_coverage_alone(change):
    venue = edits.with_seats(START, np.arange(5), facing_deg=200)
    assert coverage(change(venue, everything(venue))).p_los == pytest.approx(
        coverage(venue).p_los, abs=1e-5
    )


def test_copies_never_repeat_a_name():
    venue = START
    for _ in range(3):
        venue, _ = edits.duplicated(venue, everything(venue), (9, 0))
    assert len(set(venue.seats.id)) == 8 * len(START.seats)
    assert len({ap.name for ap in venue.aps}) == 16


@pytest.mark.parametrize("sweep_deg", [60, -200, 360])
def test_curved_rows_keep_their_pitch_even_where_a_ring_closes(sweep_deg):
    rows = generators.curved_rows((1, 2), (3, 7), 0.3, np.radians(sweep_deg), STYLE)
    seats = generators.seated(rows, STYLE)
    assert KDTree(seats.xy_m).query(seats.xy_m, k=2)[0][:, 1] == pytest.approx(0.6, abs=1e-5)
    assert len(rows) == 5


def test_a_block_beside_the_stage_has_its_rows_across_it():
    rows = generators.block((-9, -2), (-5, 2), (0, 0), STYLE)
    assert [row[0, 0] for row in rows] == [-5, -6, -7, -8, -9]


@pytest.mark.parametrize("name", ["Lecture hall", "Classroom"])
def test_raking_by_labels_gives_each_row_one_step(name):
    venue = read_venue(SAMPLES[name])
    wanted_m = [1 + 0.2 * (ord(row) - ord("A")) for row in venue.seats.row]
    assert raked(venue, np.arange(len(wanted_m)), 0.2, 1).seats.z_m == pytest.approx(wanted_m)


def test_a_wing_that_starts_further_back_is_level_with_the_centre():
    venue = read_venue(SAMPLES["Lecture hall"])
    venue = replace(
        venue, seats=venue.seats.take((venue.seats.section == "Centre") | (venue.seats.z_m > 0.5))
    )
    assert raked(venue, np.arange(len(venue.seats)), 0.18).seats.z_m == pytest.approx(
        venue.seats.z_m
    )


@pytest.mark.parametrize(
    "rows",
    [
        generators.curved_rows((0, 0), (4, 9), 0.5, 2, STYLE),
        generators.filled_polygon([(0, 9), (9, 0), (14, 5), (5, 14)], STYLE),
    ],
)
def test_raking_finds_rows_that_have_no_labels(rows):
    seats = generators.seated(rows, STYLE)
    venue = raked(Venue(Seats.at(seats.xy_m)), np.arange(len(seats)), STYLE.rise_m)
    assert venue.seats.z_m == pytest.approx(seats.z_m)


@pytest.mark.parametrize(
    "make",
    [
        lambda: Seats.at([(0, np.nan)]),
        lambda: Seats.at([(0, 1e9)]),
        lambda: Seats.at([(0, 0)], id=["a", "b"]),
        lambda: Seats.at(np.zeros((250_001, 2))),
        lambda: Venue(Seats.at(np.zeros((50_000, 2))), START.aps * 101),
        lambda: AccessPoint("AP", 0, 0, np.inf),
        lambda: Obstacle("Flat", ((0, 0), (1, 0), (1, 1)), 2, 2),
        lambda: Obstacle("Line", ((0, 0), (1, 0), (0, 0)), 0, 2),
        lambda: Settings(device_offset_m=0.1),
        lambda: Settings(antennas=7.5),
        lambda: RowStyle(seat_pitch_m=0),
    ],
)
def test_impossible_values_are_refused(make):
    with pytest.raises(InputError):
        make()
