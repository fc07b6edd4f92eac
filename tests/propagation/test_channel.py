import math
from dataclasses import replace

import numpy as np
import pytest

from tests.propagation import plain, rooms
from venueplanner import Settings, allocate
from venueplanner.allocation.snapshot import draw_snapshot
from venueplanner.blockage.coverage import clear_links

TRACED = Settings(propagation="traced", users=20, orientation="uniform", seed=3)


def test_a_channel_holds_the_strongest_paths_and_its_main_path_is_the_strongest():
    venue = rooms.hall()
    snapshot, room = draw_snapshot(venue, TRACED), plain.Room(venue, TRACED)
    channel, direct_but_weaker = snapshot.channel, 0
    for user, (seat, psi) in enumerate(zip(snapshot.seat, snapshot.orientation_rad, strict=True)):
        paths = sorted(room.paths(seat, psi), key=lambda p: p["roll_off_db"] - p["gain_db"])
        for index, ap in enumerate(venue.aps):
            own = [path for path in paths if path["ap"] == index]
            start = 0 if own[0]["via"] is None else 1
            direct_but_weaker += any(path["via"] is None for path in own[1:])
            own, facing = own[: 4 - start], math.radians(ap.facing_deg)
            at = user, index, slice(start, start + len(own))
            assert np.count_nonzero(channel.gain[user, index]) == len(own)
            gains_db = [path["gain_db"] + 8 - path["roll_off_db"] - 10 for path in own]
            assert 20 * np.log10(abs(channel.gain[at])) == pytest.approx(gains_db, abs=0.01)
            assert 10 * np.log10(channel.strength[user, index]) == pytest.approx(
                gains_db[0], abs=0.01
            )
            for cos, end, turn in (
                (channel.cos_aod, "departure", facing),
                (channel.cos_aoa, "arrival", psi),
            ):
                across = (-math.sin(turn), math.cos(turn), 0)
                assert cos[at] == pytest.approx([path[end] @ across for path in own], abs=1e-5)
    assert direct_but_weaker > 3
    clear = clear_links(venue, TRACED, snapshot.seat, snapshot.orientation_rad)
    assert np.array_equal(snapshot.in_sight, clear) and (clear != channel.is_clear).any()


def test_phases_follow_the_seed_and_more_users_leave_the_others_alone():
    venue = rooms.hall()
    few, more = draw_snapshot(venue, TRACED), draw_snapshot(venue, replace(TRACED, users=30))
    assert more.channel.take(np.isin(more.seat, few.seat)) == few.channel
    turns = few.channel.gain[few.channel.gain != 0]
    assert abs((turns / abs(turns)).mean()) < 0.2


@pytest.mark.parametrize("method", ["paper", "refined", "tdma", "tdma-rounds"])
def test_users_behind_a_sealed_wall_are_unserved(method):
    hall = rooms.hall()
    wall = rooms.box("Wall", -5, 8.5, 5, 8.6)
    settings = replace(TRACED, method=method, effort=0.02, steps_per_temperature=1, min_rate=0)
    run = allocate(replace(hall, obstacles=(*hall.obstacles, wall)), settings)
    behind = hall.seats.xy_m[run.seat, 1] > 8.5
    assert behind.any() and np.array_equal(run.allocation.served, ~behind)
    assert not run.allocation.rate[behind].any() and not run.has_los[behind].any()
