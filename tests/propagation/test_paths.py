import math

import numpy as np
import pytest

from tests.propagation import plain, rooms
from venueplanner import Settings
from venueplanner.propagation.aiming import ap_axes, signals_dbm
from venueplanner.propagation.paths import DIRECT
from venueplanner.propagation.tracer import Tracer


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
