"""The sizes that a round may have, and those at which an allocation is refused before any work."""

import math

from venueplanner.core.errors import InputError
from venueplanner.core.settings import Settings
from venueplanner.radio.channel import MAX_PATHS

MAX_USERS = 50_000
MAX_USERS_AT_ONCE = 768
MAX_TABLE_BYTES = 1e9
MAX_SCHEDULES, MAX_CASES = 50_000, 1_000_000  # of the exhaustive method, over all rounds

MAX_AUTO_SIZE = 384  # a round's time grows faster than the square of its size
AUTO_START = 0.95  # users for each chain: nearly all chains busy, and few pairs
AUTO_STEP = 1.2


def check_size(users: int, aps: int, paths: int, settings: Settings) -> None:
    if users > MAX_USERS:
        raise InputError(f"{users:,} active users is more than the limit of {MAX_USERS:,}.")
    if users * aps * paths > MAX_PATHS:
        raise InputError(
            f"{users:,} users × {aps} APs × {paths} paths is more than the limit of "
            f"{MAX_PATHS:,} paths in a snapshot."
        )
    round_sizes(users, aps, paths, settings)


def round_sizes(users: int, aps: int, paths: int, settings: Settings) -> list[int]:
    """The most users that a round may hold: one size, or for `auto` several, rising."""
    sizes = [min(users, 2 * aps * settings.rf_chains)]
    if settings.round_size == "auto":
        most, start = min(sizes[0], MAX_AUTO_SIZE), first_auto_size(users, aps, settings)
        ladder = (math.ceil(start * AUTO_STEP**rung) for rung in range(-40, 6))
        sizes = sorted({min(size, most) for size in ladder})
    elif isinstance(settings.round_size, int):
        sizes = [min(sizes[0], settings.round_size)]
    allowed, refusal = [], InputError()
    for size in sizes[::-1]:
        try:
            _check_round(users, size, aps, paths, settings)
            allowed.append(size)
        except InputError as error:
            refusal = error
    if not allowed:
        raise refusal
    return allowed[::-1]


def first_auto_size(users: int, aps: int, settings: Settings) -> int:
    return min(math.ceil(AUTO_START * aps * settings.rf_chains), users, MAX_AUTO_SIZE)


def _check_round(users: int, at_once: int, aps: int, paths: int, settings: Settings) -> None:
    if at_once > MAX_USERS_AT_ONCE:
        raise InputError(
            f"{aps} APs with {settings.rf_chains} RF chains would serve {at_once:,} users at once, "
            f"and the limit is {MAX_USERS_AT_ONCE}. Use a round size of auto, or fewer users, "
            "APs or chains."
        )
    if (size := _table_bytes(at_once, aps, paths, settings)) > MAX_TABLE_BYTES:
        raise InputError(
            f"Serving {at_once} users at once from {aps} APs of {settings.antennas} antennas needs "
            f"{size / 1e9:.1f} GB, and the limit is {MAX_TABLE_BYTES / 1e9:g} GB. "
            "Use a round size of auto, or fewer users, APs, chains or antennas."
        )
    if settings.method == "exhaustive":
        _check_exhaustive(users, math.ceil(users / at_once), aps, settings)


def _check_exhaustive(users: int, rounds: int, aps: int, settings: Settings) -> None:
    at_once = math.ceil(users / rounds)
    # Past 20 users the pairings alone are far too many, and even counting them is slow.
    schedules, cases = count_cases(at_once, aps, settings) if at_once <= 20 else (math.inf,) * 2
    if rounds * schedules > MAX_SCHEDULES or rounds * cases > MAX_CASES:
        raise InputError(
            f"The exhaustive method cannot finish {users:,} users on {aps} APs with "
            f"{settings.rf_chains} RF chains and {settings.antennas} antennas. Its limit is "
            f"{MAX_SCHEDULES:,} schedules, or {MAX_CASES:,} with their antenna splits: about "
            "5 users on 2 APs with 2 chains. Use the refined method instead."
        )


def count_cases(users: int, aps: int, settings: Settings) -> tuple[int, int]:
    """The number of schedules of one round, and of schedules with their splits."""
    # ways[g]: in how many ways g given groups go on the APs so far.
    ways = [1] + [0] * users
    for _ in range(aps):
        ways = [
            sum(math.comb(g, own) * ways[g - own] for own in range(min(g, settings.rf_chains) + 1))
            for g in range(users + 1)
        ]
    by_pairs = [
        math.perm(users, 2 * pairs) // (2**pairs * math.factorial(pairs)) * ways[users - pairs]
        for pairs in range(users // 2 + 1)
    ]
    cases = sum(count * len(settings.splits) ** pairs for pairs, count in enumerate(by_pairs))
    return sum(by_pairs), cases


def _table_bytes(users: int, aps: int, paths: int, settings: Settings) -> float:
    """The tables of the stage that has the largest."""
    chains = min(settings.rf_chains, users)
    assigning = users * (users + aps) * (16 * chains + 24) + 16 * users * aps**2
    splitting = 4 * users**2 * len(settings.splits)
    refining = 32 * users * aps * paths * (chains + 2 * aps)
    evaluating = 128 * users * paths * chains
    precoded = settings.method in ("refined", "exhaustive")
    return max(assigning, splitting, evaluating, refining * precoded)
