"""Traced paths and signal maps as tables and as JSON."""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from venueplanner.core.values import Ints
from venueplanner.propagation.signal_map import SignalMap
from venueplanner.report.table import Column, Table
from venueplanner.venue.aims import aims_of
from venueplanner.venue.model import Venue

if TYPE_CHECKING:  # this loads numba, which the window starts without
    from venueplanner.propagation.seat_tracing import PathList

_PATH_COLUMNS = (
    Column("ap", "AP"),
    Column("via", "Via"),
    Column("length_m", "Length (m)", 2),
    Column("gain_db", "Gain (dB)", 1),
    Column("body_loss_db", "Body loss (dB)", 1),
    Column("signal_dbm", "Signal (dBm)", 1),
)


def signal_table(found: SignalMap, seats: Ints | None = None) -> Table:
    """Of these seats, or of all. The serving AP is an index."""
    columns: dict[Column, Any] = {
        Column("id", "Seat"): found.venue.seats.id,
        Column("median_dbm", "Median signal (dBm)", 1): found.median_dbm,
        Column("rate_mbps", "Mean rate (Mbit/s)", 0): found.rate_mbps,
        Column("outage", "Outage", 2): found.outage,
        Column("ap", "Serving AP"): np.array([*range(len(found.venue.aps)), None])[
            found.serving_ap
        ],
    }
    cells = (values[slice(None) if seats is None else seats] for values in columns.values())
    return Table("Signal", tuple(columns), list(zip(*map(np.ndarray.tolist, cells), strict=True)))


def weakest_seats_table(found: SignalMap, count: int) -> Table:
    """Those with the lowest rate, with their APs by name."""
    weakest = np.lexsort((np.nan_to_num(found.median_dbm, nan=-np.inf), found.rate_mbps))
    table, aps = signal_table(found, weakest[:count]), found.venue.aps
    rows = [(*row, None if ap is None else aps[ap].name) for *row, ap in table.rows]
    return Table("Weakest seats", table.columns, rows)


def signal_json(found: SignalMap) -> dict[str, Any]:
    """What `signal --json` prints."""
    return {
        "median_dbm": found.median_seat_dbm,
        "mean_rate_mbps": found.mean_rate_mbps,
        "mean_outage": found.mean_outage,
        "aps": aimed_aps(found.venue),
        "seats": signal_table(found).records(),
    }


def aimed_aps(venue: Venue) -> list[dict[str, Any]]:
    """With the default aim where an AP has none of its own."""
    return [
        {"name": ap.name, **dict(zip("xyz", ap.xyz_m, strict=True)), **aim._asdict()}
        for ap, aim in zip(venue.aps, aims_of(venue), strict=True)
    ]


def path_table(paths: "PathList") -> Table:
    ids, aps = paths.venue.seats.id[paths.seat], paths.venue.aps
    rows = [
        (id, aps[ap].name, "Direct" if via is None else via, *figures)
        for id, (ap, via, *figures) in zip(ids, _path_rows(paths), strict=True)
    ]
    return Table("Paths", (Column("seat", "Seat"), *_PATH_COLUMNS), rows)


def paths_by_seat(paths: "PathList", seats: Iterable[int]) -> Iterator[dict[str, Any]]:
    """The entries of `seats` in what `paths --json` prints."""
    keys = [column.key for column in _PATH_COLUMNS]
    own: dict[int, list[dict[str, Any]]] = {seat: [] for seat in seats}
    for seat, row in zip(paths.seat.tolist(), _path_rows(paths), strict=True):
        own[seat].append(dict(zip(keys, row, strict=True)))
    return ({"id": paths.venue.seats.id[seat], "paths": found} for seat, found in own.items())


def _path_rows(paths: "PathList") -> Iterator[tuple[Any, ...]]:
    names = np.array([*(obstacle.name for obstacle in paths.venue.obstacles), None], object)
    figures = (paths.length_m, paths.gain_db, paths.body_loss_db, paths.signal_dbm)
    # They were worked out in single precision, so further digits would be noise.
    rounded = (values.round(5).tolist() for values in figures)
    return zip(paths.ap.tolist(), names[paths.via].tolist(), *rounded, strict=True)
