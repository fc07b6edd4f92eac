"""The sizes beyond which an allocation is refused, before any work is done."""

from venueplanner.core.errors import InputError
from venueplanner.core.settings import Settings
from venueplanner.radio.channel import MAX_PATHS

MAX_USERS = 50_000
MAX_USERS_AT_ONCE = 768
MAX_TABLE_BYTES = 1e9


def check_size(users: int, aps: int, paths: int, settings: Settings) -> None:
    if users > MAX_USERS:
        raise InputError(f"{users:,} active users is more than the limit of {MAX_USERS:,}.")
    if users * aps * paths > MAX_PATHS:
        raise InputError(
            f"{users:,} users × {aps} APs × {paths} paths is more than the limit of "
            f"{MAX_PATHS:,} paths in a snapshot."
        )
    at_once = min(users, 2 * aps * settings.rf_chains)
    if at_once > MAX_USERS_AT_ONCE:
        raise InputError(
            f"{aps} APs with {settings.rf_chains} RF chains would serve {at_once:,} users at once, "
            f"and the limit is {MAX_USERS_AT_ONCE}. Use fewer users, APs or chains."
        )
    if (size := _table_bytes(at_once, aps, paths, settings)) > MAX_TABLE_BYTES:
        raise InputError(
            f"Serving {at_once} users at once from {aps} APs of {settings.antennas} antennas needs "
            f"{size / 1e9:.1f} GB, and the limit is {MAX_TABLE_BYTES / 1e9:g} GB. "
            "Use fewer users, APs, chains or antennas."
        )


def _table_bytes(users: int, aps: int, paths: int, settings: Settings) -> float:
    """The tables of the stage that has the largest."""
    chains = min(settings.rf_chains, users)
    assigning = users**2 * (8 * aps + 16 * chains) + 64 * users * aps**2
    splitting = 4 * users**2 * (settings.antennas - 2 * settings.fewest_antennas + 1)
    refining = 32 * users * aps * paths * (chains + 2 * aps)
    return max(assigning, splitting, refining if settings.method == "refined" else 0)
