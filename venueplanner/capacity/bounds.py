"""What client limits and airtime allow, wherever the APs hang."""

import math

from venueplanner.core.settings import Settings

TOP_RATE_MBPS = 4620.0  # MCS 12. The table's module loads numba, which reports do without.


def most_satisfied_per_ap(settings: Settings) -> int:
    """With every client at the top rate. It is 0 where no link can carry the demand."""
    most_mbps = TOP_RATE_MBPS * settings.efficiency
    if settings.demand_mbps * settings.max_clients <= most_mbps:
        return settings.max_clients
    return math.floor(most_mbps / settings.demand_mbps)


def best_possible_share(aps: int, users: int, settings: Settings) -> float:
    """No layout of this many APs satisfies more of this many active users."""
    return min(aps * most_satisfied_per_ap(settings) / users, 1.0) if settings.demand_mbps else 1.0


def fewest_possible_aps(users: int, settings: Settings) -> int | None:
    """No fewer APs can meet the requirement. None if no number of them can."""
    if not (settings.required_share and settings.demand_mbps):
        return 1
    each = most_satisfied_per_ap(settings)
    return max(math.ceil(settings.required_share * users / each - 1e-9), 1) if each else None


def impossible_demand(settings: Settings) -> str:
    """Says so if not even a lone user at the top rate would be satisfied."""
    if settings.demand_mbps <= (most_mbps := TOP_RATE_MBPS * settings.efficiency):
        return ""
    return (
        f"No layout can deliver {settings.demand_mbps:,.7g} Mbit/s: a user with an AP to itself "
        f"gets {most_mbps:,.0f} Mbit/s at most. Lower the demand."
    )
