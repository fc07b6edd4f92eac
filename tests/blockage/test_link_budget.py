import numpy as np
import pytest

from tests.blockage import ray_caster
from tests.blockage.test_arcs import grid, venue_of
from venueplanner.blockage.coverage import coverage
from venueplanner.core.settings import Settings
from venueplanner.propagation.link_budget import MCS_DBM, MCS_MBPS, link_budget, phy_rate_mbps


def test_the_fastest_allowed_row_wins():
    power_dbm = np.array([-68.1, -68, -63.5, -63, -62.5, -62, -53, -20])
    assert phy_rate_mbps(power_dbm).tolist() == [0, 385, 1155, 1540, 1540, 1925, 4620, 4620]


def test_expectations_match_a_sum_over_cast_rays():
    venue, settings = (
        venue_of(grid(), [(0, -20, 9), (-30, 6, 14), (3, 19, 6)]),
        Settings(eirp_limit_dbm=30),
    )
    budget, psi = link_budget(coverage(venue, settings)), ray_caster.angles(1440)
    for seat in range(0, 42, 4):
        by_ap = []
        for ap in venue.aps:
            metres = np.linalg.norm(venue.seats.xyz_m[seat] + (0, 0, 0.7) - ap.xyz_m)
            exponent = np.where(ray_caster.clear(venue, settings, seat, ap, psi), 2.25, 3.71)
            loss_db = 20 * np.log10(4 * np.pi * 60e9 / 3e8) + 10 * exponent * np.log10(metres)
            by_ap.append(30 - loss_db - 0.015 * metres + 10 * np.log10(15))
        power_dbm = np.max(by_ap, axis=0)
        rate_mbps = np.where(power_dbm[:, None] >= MCS_DBM, MCS_MBPS, 0).max(axis=1)
        weights = ray_caster.weights(psi, venue.seat_facings_rad()[seat], settings)
        assert budget.power_dbm[seat] == pytest.approx(power_dbm @ weights, abs=0.1)
        assert budget.rate_mbps[seat] == pytest.approx(rate_mbps @ weights, abs=15)
