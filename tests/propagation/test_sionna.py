import numpy as np
import pytest

from venueplanner.propagation.paths import DIRECT
from venueplanner.propagation.tracer import Tracer


def test_paths_agree_with_sionna_in_a_room_with_a_pillar():
    rt = pytest.importorskip("sionna.rt", exc_type=ImportError)
    from tests.propagation import sionna_room

    venue = sionna_room.pillared_room(60)
    theirs = sionna_room.solve(rt.PathSolver(), sionna_room.scene_of(venue))
    tracer = Tracer(venue, sionna_room.SETTINGS)
    paths = tracer.paths(np.arange(60), np.zeros(60), venue.ap_positions_m())
    errors = []
    for user, expected in enumerate(theirs):
        own = paths.of_users(user, user + 1)
        ours = np.c_[own.length_m, own.gain_db][own.length_m.argsort()]
        assert ours.shape == expected.shape
        errors += abs(ours - expected).tolist()
    length_m, gain_db = np.max(errors, axis=0)
    print(f"{len(errors)} paths agree to {length_m:.5f} m and {gain_db:.4f} dB")
    assert length_m < 1e-3 and gain_db < 0.1
    assert 10 < (paths.via == DIRECT).sum() < 55 and set(paths.via) == set(range(-1, 6))
