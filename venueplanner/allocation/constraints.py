"""Each served user's constraints of problem (13), checked on the evaluator's figures."""

import numpy as np

from venueplanner.allocation.result import TOLERANCE, Run
from venueplanner.core.values import Bools

CHECKS = {
    "rate_ok": "Minimum rate",
    "sic_ok": "SIC",
    "antennas_ok": "Antenna limits",
    "power_ok": "Power budget",
}


def constraint_checks(run: Run) -> dict[str, Bools]:
    """By the keys of CHECKS, with an entry a user. All are False for an unserved user."""
    result, settings = run.allocation, run.settings
    antennas_ok = result.antennas >= settings.fewest_antennas
    power_ok = np.ones(len(result.ap), bool)
    for slot in result.slots:
        users = slot.schedule.users()
        ap, chain, _ = slot.schedule.places()
        on_chain = slot.schedule.antennas(settings.antennas).sum(axis=2)[ap, chain]
        antennas_ok[users] &= on_chain <= settings.antennas
        within_budget = slot.power_w.sum() <= settings.total_power_w * (1 + TOLERANCE)
        power_ok[users] &= within_budget & (slot.power_w >= 0)
    met = (
        result.round_rate >= settings.min_rate - TOLERANCE,
        result.sic_margin >= -TOLERANCE,
        antennas_ok,
        power_ok,
    )
    return {key: ok & result.served for key, ok in zip(CHECKS, met, strict=True)}
