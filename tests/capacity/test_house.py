"""One snapshot of a full house: against a plain reading, and in closed form."""

import math
from dataclasses import replace

import numpy as np
import pytest

from tests.capacity import plain
from tests.propagation import rooms
from venueplanner import AccessPoint, Seats, Settings, Venue
from venueplanner.capacity.bounds import TOP_RATE_MBPS
from venueplanner.capacity.result import NO_AP, Reason
from venueplanner.capacity.verdict import house_snapshot
from venueplanner.radio.mcs import MCS_MBPS

# Everyone is active, nobody is in the way, and a device is all but at its seat's centre.
BARE = Settings(active_share=1, blockage="none", body_radius_m=0.01)


def overhead(x_m, height_m, channel=None):
    return AccessPoint(f"At {x_m}", x_m, 0, height_m + 0.7, 0, tilt_deg=90, channel=channel)


def steered_dbm(distance_m):
    spreading_db = 20 * math.log10(299_792_458 / 60e9 / (4 * math.pi * distance_m))
    return 40 + spreading_db - 0.015 * distance_m + 10 * math.log10(15) - 10


def huddle(count):
    return Seats.at([(0.05 * n, 0) for n in range(count)])


@pytest.mark.parametrize(
    ("venue", "changes"),
    [
        (rooms.hall(), {"channels": 1, "active_share": 0.25}),
        (rooms.hall(), {"channels": 2, "active_share": 0.3, "max_clients": 7, "seed": 1}),
        (
            rooms.jumble(2),
            {"channels": 1, "max_clients": 3, "eirp_limit_dbm": 55, "orientation": "uniform"},
        ),
        (
            rooms.jumble(5),
            {"channels": 1, "panel_columns": 16, "panel_rows": 3, "device_antennas": 4}
            | {"channel_noise_dbm": -78, "efficiency": 0.7, "device_loss_db": 4},
        ),
    ],
)
def test_a_plain_reading_confirms_every_user(venue, changes):
    settings = Settings(**changes)
    found = house_snapshot(venue, settings)
    users = found.users
    assert len(users.seat) == round(settings.active_share * venue.seats.occupied.sum())
    assert venue.seats.occupied[users.seat].all() and (np.diff(users.seat) > 0).all()
    expected = plain.snapshot(
        replace(venue, aps=found.aps), settings, users.seat, users.orientation_rad
    )
    for name in ("ap", "signal_dbm", "sinr_db", "phy_mbps", "mbps"):
        np.testing.assert_allclose(getattr(users, name), [e[name] for e in expected], atol=0.03)
    assert np.nanmax(users.signal_dbm - settings.channel_noise_dbm - users.sinr_db) > 0.3


def test_one_ap_shares_its_time_equally():
    users = house_snapshot(Venue(huddle(4), [overhead(0, 23)]), BARE).users
    assert users.signal_dbm == pytest.approx(steered_dbm(23), abs=0.01)
    assert users.sinr_db == pytest.approx(steered_dbm(23) + 70.7, abs=0.01)
    assert list(users.mbps) == [3850 * 0.5 / 4] * 4


def test_two_aps_on_one_channel_interfere_by_the_array_factor():
    seats, height_m, gap_m = Seats.at([(0, 0), (3, 0)]), 8, 3
    venue = Venue(seats, [overhead(0, height_m), overhead(gap_m, height_m)])
    off_rad = math.atan2(gap_m, height_m)  # 21°, which is inside the device's cone
    half_rad = math.pi / 2 * math.sin(off_rad)
    leak_dbm = steered_dbm(math.hypot(gap_m, height_m)) - 12 * (math.degrees(off_rad) / 65) ** 2
    leak_mw = 10 ** (leak_dbm / 10) * (math.sin(8 * half_rad) / (8 * math.sin(half_rad))) ** 2
    sinr_db = steered_dbm(height_m) - 10 * math.log10(leak_mw + 10**-7.07)

    shared = house_snapshot(venue, replace(BARE, channels=1, demand_mbps=2000)).users
    assert shared.sinr_db == pytest.approx(sinr_db, abs=0.03)
    assert list(shared.reason[~shared.satisfied]) == [Reason.INTERFERENCE] * 2
    apart = house_snapshot(venue, replace(BARE, demand_mbps=2000)).users
    assert apart.sinr_db == pytest.approx(steered_dbm(height_m) + 70.7, abs=0.01)
    assert apart.satisfied.all()


def test_an_ap_with_no_clients_is_silent():
    venue = Venue(huddle(1), [overhead(0, 5, channel=1), overhead(0.5, 6, channel=1)])
    assert house_snapshot(venue, BARE).users.sinr_db == pytest.approx(steered_dbm(5) + 70.7, 1e-3)


def test_a_full_ap_turns_away_its_weakest_users():
    seats, settings = Seats.at([(x_m, 0) for x_m in (3, 0, 2, 1)]), replace(BARE, max_clients=2)
    alone = house_snapshot(Venue(seats, [overhead(0, 5)]), settings).users
    assert list(alone.ap) == [NO_AP, 0, NO_AP, 0]
    assert list(alone.mbps) == [0, 1155, 0, 1155]
    assert list(alone.reason[~alone.satisfied]) == [Reason.ROOM] * 2

    venue = Venue(seats, [overhead(0, 5), overhead(3, 45)])
    helped = house_snapshot(venue, replace(settings, demand_mbps=1000)).users
    assert list(helped.ap) == [1, 0, 1, 0]
    assert list(helped.reason[~helped.satisfied]) == [Reason.ROOM] * 2


@pytest.mark.parametrize(
    ("height_m", "count", "demand_mbps", "reason"),
    [
        (200, 2, 100, Reason.SIGNAL),  # no link
        (80, 6, 150, Reason.SIGNAL),  # a slow one
        (5, 6, 400, Reason.SHARING),
        (40, 6, 300, Reason.SHARING),  # a fair one
    ],
)
def test_why_a_user_falls_short(height_m, count, demand_mbps, reason):
    venue = Venue(huddle(count), [overhead(0, height_m)])
    users = house_snapshot(venue, replace(BARE, demand_mbps=demand_mbps)).users
    assert not users.satisfied.any() and (users.reason == reason).all()


def test_the_demand_itself_satisfies():
    venue = Venue(huddle(6), [overhead(0, 5)])
    assert house_snapshot(venue, replace(BARE, demand_mbps=385)).users.satisfied.all()
    assert max(MCS_MBPS) == TOP_RATE_MBPS
