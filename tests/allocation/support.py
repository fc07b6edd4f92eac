"""Made-up channels and venues, and the audit that every allocation must pass."""

import numpy as np
import pytest

from tests.allocation.plain import Model, plan_of
from venueplanner.allocation.run import allocate_channel
from venueplanner.core.settings import Settings
from venueplanner.radio.channel import Channel
from venueplanner.venue.model import AccessPoint, Venue
from venueplanner.venue.seats import Seats

QUICK = Settings(rf_chains=2, antennas=12, effort=0.02, cooling=0.7)


def random_channel(seed, users, aps, paths=3, blocked=0.4):
    """With the gains of a hall some 10 m across."""
    rng = np.random.default_rng(seed)
    shape = (users, aps, paths)
    exponent = np.where(np.arange(paths) == 0, 2.25, 3.71)
    gain = np.sqrt(8e-8 * rng.uniform(4, 14, (users, aps, 1)) ** -exponent)
    gain = gain * (rng.normal(size=shape) + 1j * rng.normal(size=shape))
    gain[:, :, 0] *= rng.random((users, aps)) >= blocked
    return Channel(gain, rng.uniform(-1, 1, shape), rng.uniform(-1, 1, shape))


def small_hall(**seat_columns):
    """Forty raked seats and two APs."""
    positions_m = [(0.6 * x - 2.1, 3 + y, 0.15 * y) for y in range(5) for x in range(8)]
    aps = (AccessPoint("Left", -3, 1, 4), AccessPoint("Right", 3, 2, 4))
    return Venue(Seats.at(positions_m, **seat_columns), aps)


def audited(channel, settings):
    result = allocate_channel(channel, settings)
    audit(channel, settings, result)
    return result


def audit(channel, settings, result):
    """Confirm every rate, and every constraint of problem (13), by the plain reading."""
    model, antennas = Model(channel, settings), settings.antennas
    rate, mean_power_w = np.zeros((2, channel.users))
    for slot in result.slots:
        plan = plan_of(slot.schedule, antennas)
        on = [k for groups in plan for group in groups for k, _ in group]
        assert len(on) == len(set(on))
        assert (result.round[on] == slot.round).all()
        power_w = np.zeros(channel.users)
        power_w[on] = slot.power_w
        assert power_w.min() >= 0
        assert power_w.sum() <= settings.total_power_w
        for ap, groups in enumerate(plan):
            assert len(groups) <= settings.rf_chains
            for group in groups:
                assert sum(count for _, count in group) == antennas
                strengths = [model.strength(k, ap) for k, _ in group]
                assert strengths == sorted(strengths, reverse=True)
                for k, count in group:
                    assert count >= settings.fewest_antennas
                    assert (result.ap[k], result.antennas[k]) == (ap, count)
        slot_rate, decoding = model.rates(plan, power_w)
        for weak, limit in decoding.items():
            assert slot_rate[weak] <= limit + 1e-7
            assert result.sic_margin[weak] == pytest.approx(limit - slot_rate[weak], abs=1e-6)
        rate += slot.share * slot_rate
        mean_power_w += slot.share * result.rounds * power_w

    served = result.served
    assert sum(slot.share for slot in result.slots) <= 1 + 1e-12
    assert result.rate == pytest.approx(rate, abs=1e-6)
    assert result.power_w == pytest.approx(mean_power_w)
    assert (rate[served] * result.rounds >= settings.min_rate - 1e-7).all()
    assert not rate[~served].any()
    assert result.feasible == served.all() == (not result.problems)
    assert ((result.fault == "") == served).all()
    assert ((result.role == "unserved") == ~served).all()
    for k in np.flatnonzero(served):
        sharing = (result.ap == result.ap[k]) & (result.chain == result.chain[k])
        sharing &= result.round == result.round[k]
        assert set(np.flatnonzero(sharing)) == {k, result.partner[k]} - {-1}
        assert (result.role[k] == "single") == (result.partner[k] < 0)
