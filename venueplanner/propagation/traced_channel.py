"""The allocator's channel, from traced paths."""

import numpy as np

from venueplanner.core.progress import Progress, Step, silent
from venueplanner.core.settings import Settings
from venueplanner.core.values import Bools, Floats, Ints
from venueplanner.propagation.aiming import ap_axes, roll_offs_db
from venueplanner.propagation.paths import DIRECT
from venueplanner.propagation.tracer import tracer_for
from venueplanner.radio.channel import Channel
from venueplanner.venue.model import Venue

_WEAKEST_DB = -300.0  # far under any noise, and its powers' products are still floating-point
_LINKS_AT_ONCE = 30_000


def trace_channel(
    venue: Venue, settings: Settings, seats: Ints, orientation_rad: Floats,
    rng: np.random.Generator, progress: Progress = silent,
) -> tuple[Channel, Bools]:  # fmt: skip
    """The channel, and which links have a direct ray, shaped (users, APs).

    A path's gain has the element's gain less its roll-off, the device's loss and a random phase.
    Both arrays are level lines across the facing, so a cosine is a direction's part along one.

    A channel's main path is path 0 unless that is 0, and beams must aim along the strongest. So
    path 0 holds the direct ray only when it is the strongest; the rest follow in falling order.
    """
    tracer, axes, aps = tracer_for(venue, settings), ap_axes(venue), len(venue.aps)
    shape = (len(seats), aps, 1 + settings.traced_paths)
    size, cos_aod, cos_aoa = np.zeros((3, *shape))
    has_direct = np.zeros(shape[:2], bool)
    step = max(_LINKS_AT_ONCE // aps, 1)
    for start in range(0, len(seats), step):
        progress(Step("Tracing paths", start / len(seats)))
        some = slice(start, start + step)
        paths = tracer.paths(
            seats[some], orientation_rad[some], venue.ap_positions_m(),
            weakest_db=_WEAKEST_DB, reflections=settings.traced_paths > 0,
        )  # fmt: skip
        gain_db = paths.gain_db - roll_offs_db(paths, axes, settings)
        gain_db += settings.element_gain_dbi - settings.device_loss_db
        user, direct = start + paths.user, paths.via == DIRECT
        has_direct[user[direct], paths.ap[direct]] = True
        slot = _slots(user * aps + paths.ap, gain_db, direct)
        kept = np.flatnonzero(slot < shape[2])
        at = user[kept], paths.ap[kept], slot[kept]
        psi_rad, (east, north, _) = orientation_rad[user[kept]], paths.arrival[kept].T
        size[at] = 10 ** (gain_db[kept] / 20)
        cos_aod[at] = np.einsum("ij,ij->i", paths.departure[kept], axes[paths.ap[kept], 1])
        cos_aoa[at] = north * np.cos(psi_rad) - east * np.sin(psi_rad)
    # Each AP has a stream of its own, so more users or more APs leave the other links as they were.
    phase = np.stack([stream.random((shape[0], shape[2])) for stream in rng.spawn(aps)], axis=1)
    gain = size * np.exp(2j * np.pi * phase)
    return Channel(gain, cos_aod.clip(-1, 1), cos_aoa.clip(-1, 1)), has_direct


def _slots(link: Ints, gain_db: Floats, direct: Bools) -> Ints:
    """Each path's rank in its link, from 0 where the direct ray leads and from 1 where it does not.

    `link` is sorted.
    """
    order = np.argsort(link * 1024 - gain_db, kind="stable")  # gains span under 1,024 dB
    leader = np.searchsorted(link, link)
    slot = np.empty(len(link), np.int64)
    slot[order] = np.arange(len(link)) - leader + ~direct[order[leader]]
    return slot
