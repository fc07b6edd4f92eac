from dataclasses import replace

import numpy as np
import pytest

from tests.blockage import ray_caster
from venueplanner.blockage.caster import Caster
from venueplanner.blockage.causes import CLEAR, FIRST_OBSTACLE, SELF
from venueplanner.blockage.checks import check_aps
from venueplanner.blockage.coverage import CoverageTracker, clear_links, coverage
from venueplanner.blockage.orientation import draw_orientations
from venueplanner.core.errors import InputError
from venueplanner.core.settings import Settings
from venueplanner.venue.model import AccessPoint, Obstacle, Venue
from venueplanner.venue.seats import Seats

PSI = ray_caster.angles(1440)


def grid(columns=7, rows=6, pitch=0.6, rise=0.12, y0=3.0, z0=0.0):
    return [
        ((c - columns // 2) * pitch, y0 + r, z0 + r * rise)
        for r in range(rows)
        for c in range(columns)
    ]


def venue_of(seats, aps, obstacles=()):
    return Venue(
        Seats.at(seats), [AccessPoint(f"AP{i}", *at) for i, at in enumerate(aps)], obstacles
    )


def box(x0, y0, x1, y1, bottom, top):
    return Obstacle("Box", ((x0, y0), (x1, y0), (x1, y1), (x0, y1)), bottom, top)


HIGH = [(0, 1, 5), (-4, 6, 4), (3, 10, 3)]
ELL = Obstacle("Ell", ((-2, 4), (1, 4), (1, 4.5), (-1, 4.5), (-1, 7), (-2, 7)), 2.0, 2.6)
HORSESHOE = Obstacle(
    "Horseshoe", ((-6, 0), (-5, 0), (-5, 11), (1.5, 11), (5, 6), (6, 6), (6, 12), (-6, 12)), 0, 5
)
CASES = {
    "raked": (venue_of(grid(), HIGH), {}),
    "overlapping bodies": (venue_of(grid(pitch=0.45), HIGH), {}),
    "balcony": (venue_of(grid() + grid(rows=3, y0=5, z0=3), [(0, 0, 6), (0.3, 9, 2.5)]), {}),
    "low AP": (venue_of(grid(rise=0.3), [(0, 0, 0.2), (4, 5, 1.0), (-5, 3, 0.7)]), {}),
    "overhead": (venue_of(grid(), [(0, 5, 4), (0.1, 4.1, 3), (0.3, 6, 1.7)]), {}),
    "held out": (venue_of(grid(), [*HIGH, (0, 5, 4)]), {"device_offset_m": 0.45}),
    "held overhead": (venue_of(grid(rise=0.4), [*HIGH, (0, 0, 0)]), {"device_height_m": 1.4}),
    "uniform": (venue_of(grid(), HIGH), {"orientation": "uniform"}),
    "wide spread": (venue_of(grid(), HIGH), {"orientation_spread_deg": 150}),
    "obstacles": (venue_of(grid(), HIGH, [ELL, box(0.8, 2, 1.1, 2.3, 0, 8)]), {}),
    "slab": (venue_of(grid(), HIGH, [box(-3, 5.5, 3, 9, 2.5, 2.8)]), {}),
    "horseshoe room, with an AP on its ceiling": (
        venue_of(grid(), [*HIGH, (-5, 2, 3), (7, 5, 4)], [HORSESHOE, box(-6, -1, 6, 12, 5, 5.2)]),
        {},
    ),
    "bow tie": (
        venue_of(grid(), HIGH, [Obstacle("Tie", ((-2, 2), (2, 6), (2, 2), (-2, 6)), 2, 3)]),
        {},
    ),
    "AP on a wall": (
        venue_of(grid(), [(1.9, 5, 3), (1.9, 0, 3), (1.9, 2, 3)], [box(1.9, 2, 2.4, 9, 0, 6)]),
        {},
    ),
}


def assert_agrees(venue, settings, reference=ray_caster.clear):
    found, facings = coverage(venue, settings), venue.seat_facings_rad()
    for seat in range(len(venue.seats)):
        rays = np.array([reference(venue, settings, seat, ap, PSI) for ap in venue.aps])
        assert (rays != found.is_clear(np.full(len(PSI), seat), PSI).T).sum() <= 1
        weights = ray_caster.weights(PSI, facings[seat], settings)
        assert found.p_los[seat] == pytest.approx(rays @ weights, abs=0.005)
        assert found.p_any[seat] == pytest.approx(rays.any(axis=0) @ weights, abs=0.005)
    assert found.p_any.max() > 0


def random_venue(seed):
    rng = np.random.default_rng(seed)
    seats = Seats.at(rng.uniform([-4, -4, 0], [4, 4, 2], (40, 3)), occupied=rng.random(40) < 0.8)
    obstacles = []
    for i in range(3):
        turn = (np.arange(6) + rng.random(6)) * np.pi / 3
        star = (
            rng.uniform(-4, 4, 2)
            + rng.uniform(0.1, 1.5, (6, 1)) * np.c_[np.cos(turn), np.sin(turn)]
        )
        bottom = rng.uniform(0, 3)
        obstacles.append(Obstacle(f"O{i}", star, bottom, bottom + rng.uniform(0.1, 3)))
    aps = [AccessPoint(f"AP{i}", *rng.uniform([-6, -6, 0], [6, 6, 7])) for i in range(3)]
    return Venue(seats, aps, obstacles)


@pytest.mark.parametrize("name", CASES)
def test_exact_agrees_with_ray_casting(name):
    venue, changes = CASES[name]
    assert_agrees(venue, Settings(**changes))


@pytest.mark.parametrize("seed", range(6))
def test_random_venues_agree_with_ray_casting(seed):
    assert_agrees(random_venue(seed), Settings(device_offset_m=0.27 + 0.1 * (seed % 3)))


@pytest.mark.parametrize("name", ["raked", "overlapping bodies", "obstacles", "overhead"])
def test_paper_model_follows_its_five_steps(name):
    assert_agrees(CASES[name][0], Settings(blockage="paper"), ray_caster.clear_by_paper)


def test_a_lone_person_sees_the_ap_between_the_tangents():
    found = coverage(venue_of([(0, 0, 0)], [(0, 3, 4)]), Settings(orientation="uniform"))
    half = np.arccos(0.27 / 3)
    assert found.clear[0].of(0)[:, :2].tolist() == [
        pytest.approx([np.pi / 2 - half, np.pi / 2 + half])
    ]
    assert found.p_any[0] == pytest.approx(half / np.pi)


@pytest.mark.parametrize("seed", range(3))
def test_explained_arcs_fill_the_circle_and_name_what_the_ray_hits(seed):
    venue, settings = random_venue(seed), Settings()
    end = np.array(venue.aps[0].xyz_m)
    arcs = Caster(venue, settings).arcs(venue.aps[0].xyz_m, explain=True)
    for seat in range(len(venue.seats)):
        rows = arcs.of(seat)
        assert np.append(rows[:, 0], 2 * np.pi) == pytest.approx(np.append(0, rows[:, 1]), abs=1e-5)
        for low, high, cause in rows:
            psi, cause = np.array([(low + high) / 2]), int(cause)
            start = ray_caster.devices(venue, settings, seat, psi)
            if cause == CLEAR:
                assert ray_caster.clear(venue, settings, seat, venue.aps[0], psi)
            elif cause <= FIRST_OBSTACLE:
                assert ray_caster.hits_obstacle(start, end, venue.obstacles[FIRST_OBSTACLE - cause])
            else:
                body = venue.seats.xyz_m[[seat if cause == SELF else cause]]
                assert ray_caster.hits_bodies(start, end, body, settings)


def test_a_large_crowd_split_over_threads_agrees_with_ray_casting():
    venue, settings = venue_of(grid(100, 90, rise=0.1), [(3, 20, 9)]), Settings()
    caster = Caster(venue, settings)
    split, whole = (caster.arcs(venue.aps[0].xyz_m, cores=cores) for cores in (2, 1))
    assert all(np.array_equal(split.of(seat), whole.of(seat)) for seat in range(9000))
    found, psi = coverage(venue), PSI[::20]
    for seat in range(0, 9000, 450):
        rays = ray_caster.clear(venue, settings, seat, venue.aps[0], psi)
        assert np.array_equal(found.is_clear(np.full(len(psi), seat), psi)[:, 0], rays)


def test_many_thin_pillars_leave_many_arcs():
    pillars = [box(x, 0.5, x + 0.002, 0.501, 0, 9) for x in np.arange(-0.2, 0.2, 0.004)]
    assert len(coverage(venue_of([(0, 0, 0)], [(0, 30, 5)], pillars)).clear[0].of(0)) == 101


def test_survey_coordinates_change_nothing():
    far = np.array([500_000, 5_000_000, 0])
    moved = replace(venue_of(grid() + far, HIGH + far), stage_m=tuple(far))
    assert coverage(moved).p_any == pytest.approx(coverage(CASES["raked"][0]).p_any, abs=1e-5)


def test_tracker_matches_a_fresh_start_after_each_edit():
    tracker, venue, settings = CoverageTracker(), random_venue(1), Settings()
    edits = [
        lambda v, s: (replace(v, aps=(replace(v.aps[0], x_m=v.aps[0].x_m + 1), *v.aps[1:])), s),
        lambda v, s: (replace(v, aps=(*v.aps[1:], v.aps[1])), s),
        lambda v, s: (replace(v, stage_m=(v.stage_m[0] + 3, 0, 0)), s),
        lambda v, s: (replace(v, obstacles=v.obstacles[1:]), s),
        lambda v, s: (replace(v, seats=v.seats.take(np.arange(1, len(v.seats)))), s),
        lambda v, s: (v, replace(s, device_height_m=s.device_height_m + 0.05)),
        lambda v, s: (v, replace(s, orientation_spread_deg=s.orientation_spread_deg + 5)),
    ]
    for edit in np.random.default_rng(0).choice(edits, 30, p=[0.4] + [0.1] * 6):
        venue, settings = edit(venue, settings)
        tracked, fresh = tracker.update(venue, settings), coverage(venue, settings)
        assert tracked.p_any == pytest.approx(fresh.p_any)
        assert tracked.p_los == pytest.approx(fresh.p_los)


@pytest.mark.parametrize("orientation", ["normal", "uniform"])
def test_drawn_orientations_are_clear_as_often_as_predicted(orientation):
    venue, settings = CASES["raked"][0], Settings(orientation=orientation)
    seats = np.full(40_000, 24)
    psi = draw_orientations(venue.seat_facings_rad()[seats], settings, np.random.default_rng(0))
    share = clear_links(venue, settings, seats, psi).mean(axis=0)
    assert share == pytest.approx(coverage(venue, settings).p_los[24], abs=0.01)


def test_no_aps_no_seats_and_no_blockage():
    assert coverage(venue_of(grid(), [])).p_los.shape == (42, 0)
    assert coverage(venue_of(grid(), [])).mean_p_any == 0
    assert coverage(venue_of([], HIGH)).p_los.shape == (0, 3)
    assert coverage(venue_of(grid(), HIGH), Settings(blockage="none")).p_any == pytest.approx(1)


def test_a_heap_of_seats_is_refused():
    with pytest.raises(InputError, match="units"):
        coverage(venue_of(np.array(grid(100, 90)) / 1000, HIGH))


def test_a_buried_ap_is_refused():
    with pytest.raises(InputError, match="AP0 is inside the person in seat 4"):
        check_aps(venue_of(grid(), [(0, 3, 1)]), Settings())
    with pytest.raises(InputError, match="AP0 is inside Ell"):
        check_aps(venue_of(grid(), [(-1.5, 5, 2.3)], [ELL]), Settings())
    check_aps(CASES["AP on a wall"][0], Settings())
