import itertools
import math
from dataclasses import replace

import numpy as np
import pytest

from tests.propagation import plain, rooms
from venueplanner import AccessPoint, InputError, Obstacle, Seats, Settings, Venue
from venueplanner.core.declared import specs
from venueplanner.propagation.aiming import ap_axes, roll_offs_db, signals_dbm
from venueplanner.propagation.paths import DIRECT
from venueplanner.propagation.seat_tracing import trace_paths
from venueplanner.propagation.tracer import Tracer
from venueplanner.propagation.tracker import signal_map


def check_against_plain_reading(venue, settings, seats, psi):
    """Returns the paths."""
    paths = Tracer(venue, settings).paths(seats, psi, venue.ap_positions_m())
    signal_dbm, room = signals_dbm(paths, ap_axes(venue), settings), plain.Room(venue, settings)
    for user, seat in enumerate(seats):
        expected = room.paths(seat, psi[user])
        rows = list(range(paths.first[user], paths.first[user + 1]))
        assert len(rows) == len(expected)
        for path in expected:
            via = DIRECT if path["via"] is None else path["via"]
            alike = [row for row in rows if (paths.ap[row], paths.via[row]) == (path["ap"], via)]
            row = min(alike, key=lambda row: math.dist(paths.arrival[row], path["arrival"]))
            rows.remove(row)
            for name in ("length_m", "departure", "arrival"):
                assert np.allclose(getattr(paths, name)[row], path[name], atol=1e-4, rtol=0)
            assert abs(paths.last_leg_m[row] - math.dist(*path["points"][-2:])) < 1e-4
            assert abs(paths.gain_db[row] - path["gain_db"]) < 0.01
            assert abs(paths.body_loss_db[row] - path["body_loss_db"]) < 0.01
            assert abs(signal_dbm[row] - path["signal_dbm"]) < 0.01
    return paths


@pytest.mark.parametrize(
    ("seed", "changes"),
    [
        (0, {}),
        (1, {"device_offset_m": 0.6, "device_height_m": 0.5, "element_beamwidth_deg": 100}),
        (2, {"carrier_ghz": 5, "least_body_loss_db": 0.1, "narrowest_mirror_m": 0.1}),
        (3, {"least_body_loss_db": 8, "body_height_m": 1.8, "blockage": "paper"}),
        (4, {"blockage": "none"}),
    ],
)
def test_every_path_agrees_with_a_plain_reading(seed, changes):
    rng = np.random.default_rng(seed)
    seats, psi = rng.integers(150, size=30), rng.uniform(0, math.tau, 30)
    paths = check_against_plain_reading(rooms.jumble(seed), Settings(**changes), seats, psi)
    assert (paths.via == DIRECT).sum() > 20 and (paths.via != DIRECT).sum() > 50


def trace_all(venue, settings=None):
    paths = trace_paths(venue, settings or Settings())
    assert all(np.isfinite(values).all() for values in (paths.signal_dbm, paths.arrival))
    return paths


def test_a_large_raked_crowd_agrees_too():
    """Deep enough for every level of the search, with paths that graze dozens of heads."""
    venue, rng = rooms.hall(rooms.rows(70, 70, rise=0.2)), np.random.default_rng(0)
    aps = [replace(ap, x_m=4 * ap.x_m, y_m=8 * ap.y_m, z_m=12 + ap.z_m) for ap in venue.aps]
    venue = replace(venue, aps=aps, obstacles=rooms.shell(-22, 0, 22, 75, top=19))
    paths = check_against_plain_reading(
        venue, Settings(), rng.integers(4900, size=8), rng.uniform(0, math.tau, 8)
    )
    assert paths.body_loss_db.max() > 200


def test_one_body_in_the_middle_of_a_level_link_costs_17_6_db():
    seats = Seats.at([(-0.27, 0), (2.5, 0)], facing_deg=0)
    settings = Settings(device_height_m=0.6)
    paths = trace_paths(
        Venue(seats, [AccessPoint("AP", 5, 0, 0.6, 180, tilt_deg=0)]), settings, seats=[0]
    )
    assert paths.body_loss_db == pytest.approx([17.6], abs=0.05)
    assert paths.gain_db == pytest.approx([-81.99 - 0.075 - 17.6], abs=0.05)
    assert paths.signal_dbm - paths.gain_db == pytest.approx([40 + 11.76 - 10], abs=0.01)


@pytest.mark.parametrize("blockage", ["exact", "none"])
@pytest.mark.parametrize("seams", [(-5, 5), (-5, 0, 0.3, 5)])
def test_a_sealed_wall_gives_no_link_anywhere(blockage, seams):
    wall = [rooms.box("Wall", a, 2, b, 2.2) for a, b in itertools.pairwise(seams)]
    aps = [AccessPoint("AP", x, y, z) for x, y, z in ((0, 1, 5), (0.3, 2, 6), (-5, 0, 3))]
    venue = Venue(rooms.rows(across=11), aps, (*rooms.shell(-5, 0, 5, 12), *wall))
    settings = Settings(blockage=blockage)
    assert not len(trace_all(venue, settings).ap)
    found = signal_map(venue, settings)
    assert (found.outage == 1).all() and not found.rate_mbps.any()
    assert np.isnan(found.median_dbm).all() and (found.serving_ap == -1).all()


def test_a_reflection_on_the_seam_of_two_faces_counts_once():
    """The ceiling is cut into triangles along the line of the link, and the wall has a joint."""
    ceiling = Obstacle("Ceiling", ((0, -9), (9, 0), (0, 30), (-9, 0), (-1, -1)), 5, 6)
    wall = Obstacle("Wall", ((-3, 8), (0, 8), (3, 8), (3, 9), (-3, 9)), 0, 5)
    seats = Seats.at([(0, y) for y in range(1, 7)], facing_deg=90)
    paths = trace_all(Venue(seats, [AccessPoint("AP", 0, 0, 3)], [ceiling, wall]))
    assert paths.via.tolist() == [-1, 1, 0] * 6


def test_an_ap_on_a_face_reaches_only_its_own_side():
    seats = Seats.at([(0, -3), (0, 3), (0, 0.1)], facing_deg=0)
    wall, ceiling = rooms.box("Wall", -9, 0, 9, 0.2), rooms.box("Ceiling", -9, -9, 9, 9, 6, 6.2)
    for z_m, vias in ((3, [-1, 1]), (6, [-1])):
        paths = trace_all(Venue(seats, [AccessPoint("AP", 1, 0, z_m)], [wall, ceiling]))
        assert paths.via[paths.seat == 0].tolist() == vias and 1 not in paths.seat
        assert z_m == 6 or 2 not in paths.seat  # whose device is inside the wall
    assert not len(trace_all(Venue(seats, [AccessPoint("Buried", 1, 0.1, 3)], [wall])).ap)


def test_an_ap_straight_over_the_device_or_on_it():
    seats = Seats.at([(0, 0), (0.5, 0)], facing_deg=0)
    above, on = AccessPoint("Above", 0.27, 0, 5), AccessPoint("On", 0.27, 0, 0.7)
    paths = trace_all(Venue(seats, [above, on], rooms.shell(-3, -3, 3, 3)))
    assert paths.body_loss_db[0] == 0 and paths.length_m[0] == pytest.approx(4.3)
    assert paths.gain_db.max() <= 0


def test_an_outline_with_no_thickness_blocks_and_reflects():
    sheet = Obstacle("Sheet", ((-5, 0), (0, 0), (5, 0)), 0, 6)
    paths = trace_all(Venue(Seats.at([(1, -3), (1, 3)]), [AccessPoint("AP", 2, 2, 3)], [sheet]))
    assert (paths.seat.tolist(), paths.via.tolist()) == ([1, 1], [-1, 0])


def test_survey_coordinates_give_the_same_paths():
    near, shift = rooms.hall(), np.array([6e5, 5e6, 0])
    far = Venue(
        Seats.at(near.seats.xyz_m + shift),
        [replace(ap, x_m=ap.x_m + shift[0], y_m=ap.y_m + shift[1]) for ap in near.aps],
        [replace(o, outline_m=o.outline_m + shift[:2]) for o in near.obstacles],
        stage_m=shift,
    )
    assert trace_all(far).signal_dbm == pytest.approx(trace_all(near).signal_dbm, abs=0.01)


@pytest.mark.parametrize("end", [0, 1])
def test_settings_at_their_limits_give_finite_results(end):
    names = (
        "carrier_ghz", "body_radius_m", "body_height_m", "device_height_m", "device_antennas",
        "orientation_spread_deg", "element_beamwidth_deg", "most_roll_off_db", "least_body_loss_db",
        "narrowest_mirror_m", "oxygen_loss_db_per_km",
    )  # fmt: skip
    for name in names:
        settings = Settings(**{name: specs(Settings)[name].limits[end]})
        assert len(trace_all(rooms.jumble(0), settings).ap)
        assert np.isfinite(signal_map(rooms.hall(), settings).median_dbm).all()


def test_leaving_out_weak_paths_leaves_out_no_others():
    venue, seats, settings = rooms.jumble(8), np.arange(150), Settings()
    tracer, axes, aps_m = Tracer(venue, settings), ap_axes(venue), venue.ap_positions_m()
    every = tracer.paths(seats, seats * 1.0, aps_m)
    aimed_db = every.gain_db - roll_offs_db(every, axes, settings)
    some = tracer.paths(seats, seats * 1.0, aps_m, weakest_db=-105.0, axes=axes)
    assert np.array_equal(some.gain_db, every.gain_db[aimed_db >= -105])
    assert 50 < len(some.ap) < len(every.ap) / 2
    direct = tracer.paths(seats, seats * 1.0, aps_m, reflections=False)
    assert np.array_equal(direct.gain_db, every.gain_db[every.via == DIRECT])


def test_too_many_paths_at_once_are_refused(monkeypatch):
    monkeypatch.setattr("venueplanner.propagation.tracer.MAX_PATHS", 1000)
    with pytest.raises(InputError, match="limit of 1,000 paths"):
        trace_paths(rooms.hall())


def test_too_many_faces_are_refused():
    towers = [rooms.pillar("Tower", 50 * i, 99, 20, sides=200) for i in range(100)]
    with pytest.raises(InputError, match="more reflecting faces than the limit of 20,000"):
        signal_map(replace(rooms.hall(), obstacles=towers))
    scribble = Obstacle("Scribble", np.random.default_rng(0).uniform(0, 9, (1000, 2)), 0, 1)
    with pytest.raises(InputError, match="as that of Scribble does"):
        signal_map(replace(rooms.hall(), obstacles=[scribble]))
    drapes = [replace(tower, material="absorber") for tower in towers]
    with pytest.raises(InputError, match="80,000 corners"):
        signal_map(replace(rooms.hall(), obstacles=drapes * 4))
