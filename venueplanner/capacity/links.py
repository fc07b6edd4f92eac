"""The kernels of a full house: signals from paths, who joins which AP, and what leaks."""

import math
from typing import NamedTuple

import numpy as np

from venueplanner.capacity.beams import Pattern, Singles, mean_array_factor
from venueplanner.core.compiled import in_place, part
from venueplanner.core.values import Floats, Ints
from venueplanner.core.vector_math import f32
from venueplanner.propagation.paths import Paths
from venueplanner.radio.mcs import WEAKEST_LINK_DBM
from venueplanner.radio.panel import Device, Panel, device_gain, roll_off_db

NEPERS_PER_DB = math.log(10) / 10


class Radios(NamedTuple):
    """The equipment, which is the same at every AP and at every device."""

    panel: Panel
    pattern: Pattern
    device: Device
    boresight_dbm: float  # the signal on a path of gain 0 dB that leaves along the AP's aim


class Links(NamedTuple):
    """The strongest path from each AP to each user."""

    signal_dbm: Singles  # (users, APs); −inf with no path
    beam: Singles  # (users, APs, 2): the way that it leaves, along the panel's across and up


class Beams(NamedTuple):
    """The beams that some APs steer at their clients, in some snapshots."""

    start: Ints  # (snapshots, APs): that AP's beams are direction[start:stop]
    stop: Ints
    direction: Singles  # (clients, 2)


class Listeners(NamedTuple):
    """Served users, each of whom aims at its own AP and overhears the others."""

    snapshot: Ints
    ap: Ints


@part
def leaving(axes: Singles, departure: Singles, row: int) -> tuple[float, float, float]:
    """The parts of unit vector `departure[row]` along a panel's axes: ahead, across and up."""
    east, north, up = departure[row, 0], departure[row, 1], departure[row, 2]
    return (
        axes[0, 0] * east + axes[0, 1] * north + axes[0, 2] * up,
        axes[1, 0] * east + axes[1, 1] * north + axes[1, 2] * up,
        axes[2, 0] * east + axes[2, 1] * north + axes[2, 2] * up,
    )


@part
def cosine(first: Singles, row: int, second: Singles, other_row: int) -> float:
    """Of the angle between two unit vectors, each a row of its array."""
    total = f32(0)
    for axis in range(3):
        total += first[row, axis] * second[other_row, axis]
    return total


@part
def _steered(radios: Radios, axes: Singles, paths: Paths, path: int) -> tuple[float, float, float]:
    """A path's signal in dBm with both ends steered along it, and its `across` and `up`."""
    ahead, across, up = leaving(axes[paths.ap[path]], paths.departure, path)
    roll_off = roll_off_db(radios.panel, ahead, across, up)
    return radios.boresight_dbm + paths.gain_db[path] - roll_off, across, up


@in_place
def keep_strongest(radios: Radios, axes: Singles, paths: Paths, rows: Ints, links: Links) -> None:
    """Write the links of the paths' users into these rows of `links`, which start at −inf."""
    for user, row in enumerate(rows):
        for path in range(paths.first[user], paths.first[user + 1]):
            signal_dbm, across, up = _steered(radios, axes, paths, path)
            ap = paths.ap[path]
            if signal_dbm > links.signal_dbm[row, ap]:
                links.signal_dbm[row, ap] = signal_dbm
                links.beam[row, ap, 0], links.beam[row, ap, 1] = across, up


@in_place
def join(signal_dbm: Singles, queue: Ints, room: int, clients: Ints, joined: Ints) -> None:
    """In turn, each user joins the strongest AP that has a link and fewer than `room` clients.

    `queue` (snapshots, users) holds rows of `signal_dbm`. `clients` (snapshots, APs) counts up from
    0. `joined` takes each row's AP, and is left as it is for a user who finds none.
    """
    for snapshot in range(len(queue)):
        for row in queue[snapshot]:
            choice, strongest_dbm = 0, -np.inf
            for ap in range(signal_dbm.shape[1]):
                if signal_dbm[row, ap] > strongest_dbm and clients[snapshot, ap] < room:
                    choice, strongest_dbm = ap, signal_dbm[row, ap]
            if strongest_dbm >= WEAKEST_LINK_DBM:
                joined[row] = choice
                clients[snapshot, choice] += 1


@in_place
def add_leaks(
    radios: Radios, axes: Singles, paths: Paths, listeners: Listeners, beams: Beams, leak_mw: Floats
) -> None:
    """Add to `leak_mw` (listeners, APs) what each hears of each AP but its own.

    leak = Σ over the AP's paths of S · A · G / N. S is the path's signal were both ends steered
    along it, A the mean array factor over the AP's beams, and G the device's gain along the path
    (N or 1) while it aims along the strongest path from its own AP.
    """
    for user, own_ap in enumerate(listeners.ap):
        first, last, snapshot = paths.first[user], paths.first[user + 1], listeners.snapshot[user]
        aimed_along, strongest_dbm = first, -np.inf
        for path in range(first, last):
            if paths.ap[path] == own_ap:
                signal_dbm = _steered(radios, axes, paths, path)[0]
                if signal_dbm > strongest_dbm:
                    aimed_along, strongest_dbm = path, signal_dbm
        for path in range(first, last):
            ap = paths.ap[path]
            if ap != own_ap:
                signal_dbm, across, up = _steered(radios, axes, paths, path)
                steered = beams.direction[beams.start[snapshot, ap] : beams.stop[snapshot, ap]]
                off_aim = cosine(paths.arrival, path, paths.arrival, aimed_along)
                leak_mw[user, ap] += (
                    math.exp(NEPERS_PER_DB * signal_dbm)
                    * mean_array_factor(radios.pattern, steered, across, up)
                    * device_gain(radios.device, off_aim)
                    / radios.device.gain
                )
