"""Every path from a venue's APs to some of its seats."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from numbers import Integral

import numpy as np

from venueplanner.core.errors import InputError
from venueplanner.core.progress import Progress, silent
from venueplanner.core.settings import Settings
from venueplanner.core.values import ArrayValue, Floats, Ints
from venueplanner.propagation.aiming import ap_axes, signals_dbm
from venueplanner.propagation.tracer import tracer_for
from venueplanner.venue.model import Venue
from venueplanner.venue.seats import Seats


@dataclass(frozen=True, eq=False)
class PathList(ArrayValue):
    """One entry a path, by seat in the order asked for and then by AP, each direct ray first."""

    venue: Venue
    seat: Ints
    ap: Ints
    via: Ints  # the obstacle that reflects it; -1 for a direct ray
    length_m: Floats
    gain_db: Floats  # spreading, oxygen, reflection and bodies; no antennas
    body_loss_db: Floats
    signal_dbm: Floats  # with the AP and the device both steered along this path
    departure: Floats  # (paths, 3): the unit vector that leaves the AP
    arrival: Floats  # (paths, 3): the unit vector from the device, back along the path


def trace_paths(
    venue: Venue,
    settings: Settings = Settings(),
    progress: Progress = silent,
    *,
    seats: Iterable[int | str] | None = None,
    turn_deg: float = 0.0,
) -> PathList:
    """The paths to these seats, or to all, with each person turned anticlockwise from their facing.

    A seat is given by its id, which is a string, or by its index.
    """
    if not math.isfinite(turn_deg):
        raise InputError(f"The turn must be a finite number of degrees: got {turn_deg}.")
    chosen = seat_indexes(venue.seats, seats)
    orientation_rad = venue.seat_facings_rad()[chosen] + math.radians(turn_deg)
    paths = tracer_for(venue, settings).paths(
        chosen, orientation_rad, venue.ap_positions_m(), progress=progress
    )
    return PathList(
        venue,
        seat=chosen[paths.user],
        ap=paths.ap.astype(np.int64),
        via=paths.via.astype(np.int64),
        length_m=paths.length_m.astype(float),
        gain_db=paths.gain_db.astype(float),
        body_loss_db=paths.body_loss_db.astype(float),
        signal_dbm=signals_dbm(paths, ap_axes(venue), settings),
        departure=paths.departure.astype(float),
        arrival=paths.arrival.astype(float),
    )


def seat_indexes(seats: Seats, wanted: Iterable[int | str] | None) -> Ints:
    """Each once, in the order given. An id that several seats share stands for them all."""
    if wanted is None:
        return np.arange(len(seats))
    found: list[int] = []
    for seat in [wanted] if isinstance(wanted, str) else wanted:
        if isinstance(seat, Integral):
            if not 0 <= int(seat) < len(seats):
                raise InputError(f"There is no seat {seat}: the venue has {len(seats):,}, from 0.")
            found.append(int(seat))
        elif matches := np.flatnonzero(seats.id == seat).tolist():
            found += matches
        else:
            example = f" The first seat's is {seats.id[0]}." if len(seats) else ""
            raise InputError(f"No seat has the id {seat}.{example}")
    return np.array(list(dict.fromkeys(found)), dtype=np.int64)
