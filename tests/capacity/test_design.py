"""Designs: their quality, their constraints, and the search for the fewest APs."""

import json
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.capacity_venues import pillared_hall
from tests.propagation import rooms
from venueplanner import AccessPoint, Cancelled, InputError, Mount, Seats, Settings, Venue
from venueplanner.capacity.bounds import best_possible_share, fewest_possible_aps
from venueplanner.capacity.verdict import full_house
from venueplanner.planning.design.counts import Outcome, chosen_count, next_count
from venueplanner.planning.design.designer import design_aps, design_layouts
from venueplanner.planning.design.goal import DesignGoal
from venueplanner.report.design_tables import (
    design_curve_chart,
    design_json,
    design_sentence,
    limit_sentence,
)
from venueplanner.venue.generators import rectangle
from venueplanner.venue.rooms import RoomStyle, with_room
from venueplanner.venue.siting import misplaced_aps

BUSY = Settings(active_share=0.4, demand_mbps=150)


def test_five_aps_satisfy_the_pillared_hall():
    venue, settings = pillared_hall(), Settings(active_share=0.3)
    (aps,) = design_layouts(venue, settings, [5])
    assert full_house(replace(venue, aps=aps), replace(settings, seed=99)).satisfied > 0.925


def test_the_fewest_aps_meet_the_requirement_and_one_less_does_not(hasty):
    steps = []
    design = design_aps(Venue(rooms.rows()), BUSY, DesignGoal(height_m=4), steps.append)
    shares = {len(point.aps): point.satisfied for point in design.curve}
    count = len(design.aps)
    assert shares[count] == design.satisfied >= 0.9 > shares[count - 1]
    assert count >= fewest_possible_aps(32, BUSY) == 2
    assert all(share <= best_possible_share(n, 32, BUSY) for n, share in shares.items())
    assert list(shares) == sorted(shares) and max(shares) > count
    again = full_house(design.verdict.venue, replace(BUSY, seed=5))
    assert again.satisfied == pytest.approx(design.satisfied, abs=0.015)
    assert any(step.partial for step in steps) and not limit_sentence(design.verdict)


def test_pins_mounts_and_the_room_are_respected(hasty):
    pinned = AccessPoint("AP2", 2, 9, 3.5, pinned=True)
    mounts = (
        Mount("Through the wall and the ceiling", ((-9, 5), (0, 5)), 3, 9, "truss"),
        Mount("Outside", rectangle((6, 0), (9, 12)), 3, 3),
    )
    venue = Venue(rooms.rows(), (AccessPoint("Old", 0, 1, 3), pinned), mounts=mounts)
    venue, _ = with_room(venue, rectangle((-4, 0), (4, 12)), RoomStyle(5.5))
    goal, settings = DesignGoal(count=3), replace(BUSY, channels=2)
    design = design_aps(venue, settings, goal)
    assert design.aps[0] == pinned and [ap.name for ap in design.aps] == ["AP2", "AP1", "AP3"]
    for point in design.curve:
        assert point.aps[0] == pinned and not misplaced_aps(replace(venue, aps=point.aps))
        for ap in point.aps[1:]:
            assert ap.y_m == 5 and -4 <= ap.x_m <= 0 and 3 <= ap.z_m <= 5.5
            assert ap.channel in (1, 2)
    assert design_layouts(venue, settings, [3]) == (design.aps,)


def test_reaiming_turns_only_what_it_may(hasty):
    hall = rooms.hall()
    away = [replace(ap, facing_deg=ap.facing_deg + 180, tilt_deg=-20) for ap in hall.aps]
    away[1:] = replace(away[1], channel=3), replace(away[2], pinned=True)
    venue = replace(hall, aps=away)
    design = design_aps(venue, BUSY, DesignGoal(reaim=True))
    assert [(ap.name, ap.xyz_m) for ap in design.aps] == [(ap.name, ap.xyz_m) for ap in away]
    assert design.aps[1].channel == 3 and design.aps[2] == away[2]
    by_eye = full_house(replace(hall, aps=[*hall.aps[:2], away[2]]), BUSY).satisfied
    assert design.satisfied > by_eye - 0.01 > full_house(venue, BUSY).satisfied


def test_seats_that_no_mount_reaches_are_what_limits_it(hasty):
    wall = rooms.box("Wall", -50, 6.4, 50, 6.6, top=50, material="absorber")
    ceiling = Mount("Front", rectangle((-3, 1), (3, 6)), 4, 4)
    design = design_aps(Venue(rooms.rows(), obstacles=(wall,), mounts=(ceiling,)), Settings())
    assert design.satisfied == pytest.approx(0.5, abs=0.03) and len(design.aps) <= 3
    assert limit_sentence(design.verdict).startswith("Signal limits it")


@pytest.mark.parametrize(
    ("change", "settings", "goal", "words"),
    [
        ({}, {"demand_mbps": 3000}, {}, "No layout can deliver 3,000"),
        ({}, {"active_share": 0}, {"count": 2}, "nobody to serve"),
        ({"aps": ()}, {}, {"reaim": True}, "no AP to re-aim"),
        ({"mounts": [Mount("Short", ((0, 5), (0.5, 5)), 4, 4, "truss")]}, {}, {"count": 9}, "room"),
        (
            {"mounts": [Mount("Short", ((0, 5), (0.5, 5)), 4, 4, "truss")]},
            {"active_share": 1, "max_clients": 2},
            {},
            "at least 36 APs",
        ),
    ],
)
def test_what_cannot_be_designed_is_said_at_once(change, settings, goal, words):
    with pytest.raises(InputError, match=words):
        design_aps(replace(rooms.hall(), **change), Settings(**settings), DesignGoal(**goal))


def test_a_design_can_be_cancelled():
    def cancel_in_the_search(step):
        if step.partial:
            raise Cancelled

    with pytest.raises(Cancelled):
        design_aps(rooms.hall(), BUSY, DesignGoal(count=2), cancel_in_the_search)


@pytest.mark.parametrize("ceiling", [0.0, 0.7, 1.0])
@pytest.mark.parametrize(("scale", "first"), [(1, 9), (3, 1), (20, 12), (20, 200), (60, 100)])
def test_the_count_is_found_in_a_few_tries(ceiling, scale, first):
    shares = ceiling * (1 - np.exp(-((np.arange(257) / scale) ** 2)))
    tried, count = {}, first
    while count:
        assert count not in tried and 1 <= count <= 256
        tried[count] = Outcome(shares[count], shares[count] >= 0.9)
        count = next_count(tried, 0.9, 1, 256)
    assert len(tried) <= 12
    if ceiling == 1:
        fewest = np.argmax(shares >= 0.9)
        assert fewest <= chosen_count(tried) <= 1.03 * fewest
    else:
        assert shares[chosen_count(tried)] >= ceiling - 0.05


BOW_TIE = Mount("Bow tie", ((-3, 2), (3, 9), (3, 2), (-3, 9)), 4, 4)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("venue", "settings"),
    [
        (Venue(Seats.at([(0, 0)])), {}),
        (Venue(Seats.at([(1, 1)] * 5)), {"active_share": 1, "max_clients": 1}),
        (Venue(rooms.rows(2), mounts=[BOW_TIE]), {"demand_mbps": 0, "channels": 64}),
        (Venue(rooms.rows(2), obstacles=[rooms.box("Over seats", -9, 0, 9, 9, top=2)]), {}),
        (Venue(rooms.rows(2)), {"demand_mbps": 1e6, "panel_columns": 1, "device_antennas": 1}),
        (Venue(rooms.rows(2)), {"channel_noise_dbm": -20, "max_clients": 10_000}),
        (
            Venue(
                rooms.rows(2),
                [AccessPoint("On a wall", 5, 3, 3, pinned=True)],
                rooms.hall().obstacles,
            ),
            {"channel_noise_dbm": -130, "eirp_limit_dbm": 90, "channels": 1},
        ),
    ],
)
def test_odd_venues_and_settings_end_in_finite_figures(hasty, venue, settings):
    design = design_aps(venue, Settings(**settings), DesignGoal(count=2))
    assert len(design.aps) == 2 and 0 <= design.satisfied <= 1
    assert json.dumps(design_json(design), allow_nan=False) and design_sentence(design)
    assert design_curve_chart(design).series[0].x == tuple(len(p.aps) for p in design.curve)
