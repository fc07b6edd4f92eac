"""What the antennas make of traced paths."""

import numpy as np

from venueplanner.core.compiled import in_place
from venueplanner.core.settings import Settings
from venueplanner.core.values import Floats
from venueplanner.propagation.paths import Paths
from venueplanner.radio.panel import Panel, boresight_dbm, panel_axes, panel_of, roll_off_db
from venueplanner.venue.aims import aims_of
from venueplanner.venue.model import Venue


def ap_axes(venue: Venue) -> Floats:
    """Each AP's `panel_axes`, by its own aim or the default one: shaped (APs, 3, 3)."""
    return panel_axes(*np.radians(np.reshape(aims_of(venue), (-1, 2))).T)


def roll_offs_db(paths: Paths, axes: Floats, settings: Settings) -> Floats:
    """What each path loses by leaving its AP off the aim."""
    lost_db = np.empty(len(paths.ap))
    _roll_off(paths, np.array(axes, dtype=float, order="C"), panel_of(settings), lost_db)
    return lost_db


def signals_dbm(paths: Paths, axes: Floats, settings: Settings) -> Floats:
    """Each path's power at the device when both ends steer along it."""
    return boresight_dbm(settings) - roll_offs_db(paths, axes, settings) + paths.gain_db


@in_place
def _roll_off(paths: Paths, axes: Floats, panel: Panel, lost_db: Floats) -> None:
    for path in range(len(lost_db)):
        ahead = across = up = 0.0
        for axis in range(3):
            ahead += axes[paths.ap[path], 0, axis] * paths.departure[path, axis]
            across += axes[paths.ap[path], 1, axis] * paths.departure[path, axis]
            up += axes[paths.ap[path], 2, axis] * paths.departure[path, axis]
        lost_db[path] = roll_off_db(panel, ahead, across, up)
