from dataclasses import replace
from itertools import combinations, product

import numpy as np
import pytest

from tests.blockage.test_arcs import box, grid, venue_of
from tests.placement.grid_search import clear_bits, exact_mean, greedy_with_swaps
from venueplanner.blockage.checks import check_aps
from venueplanner.blockage.coverage import coverage
from venueplanner.core.assets import SAMPLES
from venueplanner.core.errors import Cancelled, InputError
from venueplanner.core.settings import Settings
from venueplanner.files.layouts.importer import read_venue
from venueplanner.planning.placement.goal import PlacementGoal, usual_ceiling_m
from venueplanner.planning.placement.planner import gain_map, place_aps
from venueplanner.venue.generators import rectangle
from venueplanner.venue.model import AccessPoint, Mount, Obstacle, Venue
from venueplanner.venue.rooms import RoomStyle, with_room
from venueplanner.venue.seats import Seats

USUAL = Settings()
ROOM = venue_of(grid(), [])


def under(venue, x0, y0, x1, y1, height_m):
    return replace(
        venue, mounts=[Mount("Ceiling", rectangle((x0, y0), (x1, y1)), height_m, height_m)]
    )


def place(venue, settings=USUAL, **goal):
    return place_aps(venue, settings, PlacementGoal(**goal))


@pytest.mark.parametrize(
    ("count", "model"), [(1, "exact"), (3, "exact"), (5, "exact"), (3, "paper")]
)
def test_at_least_as_good_as_greedy_with_swaps_on_a_metre_grid(count, model):
    venue, settings = (
        under(read_venue(SAMPLES["Lecture hall"]), -10, 0, 10, 16, 5),
        Settings(blockage=model),
    )
    points_m = np.array(list(product(range(-10, 11), range(17), [5.0])))
    plain = points_m[greedy_with_swaps(clear_bits(venue, settings, points_m), count)]
    placement = place(venue, settings, count=count)
    assert placement.mean_p_any >= exact_mean(venue, settings, plain)
    assert placement.mean_p_any == pytest.approx(
        exact_mean(venue, settings, [ap.xyz_m for ap in placement.aps])
    )
    assert all(abs(ap.x_m) <= 10 and 0 <= ap.y_m <= 16 and ap.z_m == 5 for ap in placement.aps)


@pytest.mark.parametrize("count", [1, 2, 3])
def test_it_finds_the_optimum_of_an_exhaustive_search_along_a_truss(count):
    venue = replace(ROOM, mounts=[Mount("Truss", ((0.5, 0), (0.5, 9)), 4, 4, "truss")])
    points_m = np.array([(0.5, y_m, 4) for y_m in np.linspace(0, 9, 91)])
    bits = clear_bits(venue, USUAL, points_m, 256)
    best = max(
        combinations(range(91), count),
        key=lambda rows: np.bitwise_count(np.bitwise_or.reduce(bits[list(rows)])).sum(),
    )
    placement = place(venue, count=count)
    assert placement.mean_p_any >= exact_mean(venue, USUAL, points_m[list(best)]) - 0.001
    assert {ap.x_m for ap in placement.aps} == {0.5}


def test_a_vast_ceiling_does_as_well_as_a_snug_one():
    snug, vast = (place(under(ROOM, -m, -m, m, m, 4), count=2).mean_p_any for m in (10, 5000))
    assert vast == pytest.approx(snug, abs=0.005)


def test_a_wall_run_is_used_within_its_heights():
    placement = place(
        replace(ROOM, mounts=[Mount("Wall", ((-3, 1), (3, 1)), 2, 3.5, "wall")]), count=2
    )
    assert all(ap.y_m == 1 and 2 <= ap.z_m <= 3.5 for ap in placement.aps)
    assert max(ap.z_m for ap in placement.aps) == 3.5


def test_pinned_aps_stay_and_count():
    pinned = AccessPoint("AP1", 9, 9, 3, 45, pinned=True)
    venue = replace(ROOM, aps=[AccessPoint("Old", 0, 0, 4), pinned])
    assert [ap.name for ap in place(venue, count=3).aps] == ["AP1", "AP2", "AP3"]
    assert place(venue, count=1).aps == (pinned,)
    with pytest.raises(InputError, match="2 APs are pinned"):
        place(replace(ROOM, aps=[pinned, pinned]), count=1)


def test_a_target_takes_the_fewest_aps_on_a_rising_curve():
    placement = place(ROOM, target=0.85)
    means = {len(layout.aps): layout.mean_p_any for layout in placement.curve}
    assert means[len(placement.aps) - 1] < 0.85 <= placement.mean_p_any
    assert list(means.values()) == sorted(means.values())
    assert not placement.shortfall
    assert placement == place(ROOM, target=0.85)


def test_an_unreachable_target_says_what_can_be_reached():
    placement = place(under(ROOM, -1, 12, 1, 13, 4), target=0.9)
    assert placement.mean_p_any < 0.9
    assert f"{placement.mean_p_any:.1%}" in placement.shortfall


def test_favouring_the_worst_lifts_them():
    venue = read_venue(SAMPLES["Lecture hall"])
    mean, worst = (
        coverage(replace(venue, aps=place(venue, count=2, favour=f).aps)).p_any
        for f in ("mean", "worst")
    )
    assert np.sort(worst)[:30].mean() > np.sort(mean)[:30].mean()
    assert worst.mean() < mean.mean()


def test_no_ap_goes_inside_a_body_or_an_obstacle():
    venue = under(venue_of(grid(), [], [box(-2, 0, 2, 2.5, 1, 3)]), -2, 0, 2, 9, 1.6)
    for layout in place(venue, count=3).curve:
        check_aps(replace(venue, aps=layout.aps), USUAL)
    for low in (under(ROOM, -1, 4, 1, 6, 0.8), under(ROOM, -9, -9, 9, 9, -5)):
        with pytest.raises(InputError, match="Raise the height"):
            place(low, count=1)


def test_no_ap_goes_beyond_the_walls_or_the_ceiling():
    low_m, high_m = ROOM.seats.xy_m.min(axis=0) - 0.5, ROOM.seats.xy_m.max(axis=0) + 0.5
    indoors, _ = with_room(ROOM, rectangle(low_m, high_m), RoomStyle(3.0))
    for venue in (under(indoors, -30, -30, 30, 30, 2.5), replace(indoors, mounts=())):
        points_m = gain_map(venue, USUAL).points_m
        assert (points_m >= [*low_m - 1e-3, 0]).all() and (points_m <= [*high_m + 1e-3, 3]).all()
    with pytest.raises(InputError, match="outside the room"):
        place(under(indoors, -30, -30, 30, 30, 4), count=1)


def test_the_automatic_height_is_under_a_low_lid_and_ignores_a_high_one():
    def height_m(lid_m):
        lid = Obstacle("Lid", rectangle((-30, -30), (30, 30)), lid_m, lid_m + 0.2)
        return usual_ceiling_m(replace(ROOM, obstacles=[lid]))

    assert height_m(20) == usual_ceiling_m(ROOM) > 3.0
    assert height_m(3.0) == pytest.approx(2.7)


def test_as_many_aps_as_the_venue_can_hold():
    few = under(replace(ROOM, seats=ROOM.seats.take(np.arange(6))), -2, 2, 2, 6, 4)
    placement = place(few, count=100)
    assert len({ap.xyz_m for ap in placement.aps}) == 100
    vast = Venue(Seats.at(np.zeros((100_000, 2))))
    with pytest.raises(InputError, match="can hold 100 APs"):
        place(vast, count=101)


def test_the_gain_map_is_what_one_more_ap_adds():
    venue = venue_of(grid(), [(0, 1, 4)])
    gains, now = gain_map(venue, USUAL), coverage(venue).mean_p_any
    for at in (gains.gain.argmax(), 0, len(gains.gain) // 2):
        added = exact_mean(venue, USUAL, [(0, 1, 4), gains.points_m[at]]) - now
        assert gains.gain[at] == pytest.approx(added, abs=0.005)


def test_cancel_and_bad_goals():
    def cancel(step):
        if step.stage == "Fine-tuning":
            raise Cancelled

    with pytest.raises(Cancelled):
        place_aps(ROOM, USUAL, PlacementGoal(count=2), cancel)
    with pytest.raises(InputError, match="no seats"):
        place(Venue(), count=1)
    for goal in ({}, {"count": 0}, {"count": 2, "target": 0.5}, {"target": 1.5}):
        with pytest.raises(InputError):
            PlacementGoal(**goal)
