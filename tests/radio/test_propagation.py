import numpy as np
import pytest
from scipy import stats

from venueplanner.core.settings import Settings
from venueplanner.propagation.statistical import draw_channel
from venueplanner.radio.channel import Channel
from venueplanner.venue.model import AccessPoint, Venue
from venueplanner.venue.seats import Seats

# The device is at (3, 4, 1.2), which is 13 m from the AP.
SETTINGS = Settings(device_offset_m=0.5)
VENUE = Venue(Seats.at([(3, 4.5, 0.5)]), (AccessPoint("AP", 0, 0, 13.2, facing_deg=90),))


def drawn(users, clear=True):
    return draw_channel(
        VENUE,
        SETTINGS,
        np.zeros(users, int),
        np.full(users, -np.pi / 2),
        np.full((users, 1), clear),
        np.random.default_rng(0),
    )


def test_line_of_sight_angles_follow_both_facings():
    channel = drawn(1)
    assert channel.cos_aod[0, 0, 0] == pytest.approx(-0.6)  # to the AP's right
    assert channel.cos_aoa[0, 0, 0] == pytest.approx(-0.6)  # and to the device's


@pytest.mark.parametrize(("path", "exponent"), [(0, 2.25), (1, 3.71), (2, 3.71)])
def test_gains_are_complex_normal_around_the_path_loss(path, exponent):
    mean_gain = (3e8 / (4 * np.pi * 60e9)) ** 2 * 13.0**-exponent
    fading = drawn(20_000).gain[:, 0, path] / np.sqrt(mean_gain)
    for component in (fading.real, fading.imag):
        assert stats.kstest(component * np.sqrt(2), "norm").pvalue > 1e-3


def test_scattered_angles_are_uniform_and_independent():
    channel = drawn(20_000)
    for cos in (channel.cos_aod[:, 0, 1], channel.cos_aoa[:, 0, 2]):
        assert stats.kstest(np.arccos(cos) / np.pi, "uniform").pvalue > 1e-3
    assert abs(np.corrcoef(channel.cos_aod[:, 0, 1], channel.cos_aoa[:, 0, 1])[0, 1]) < 0.03


def test_blockage_removes_the_line_of_sight_and_nothing_else():
    clear, blocked = drawn(5), drawn(5, clear=False)
    assert not blocked.gain[:, :, 0].any()
    assert (blocked.gain[:, :, 1:] == clear.gain[:, :, 1:]).all()


def test_the_main_path_is_the_line_of_sight_even_when_it_is_not_the_strongest():
    gain = np.array([[[1, 3j, 2], [0, 2, -3]]], complex)
    cos = np.array([[[0.1, 0.2, 0.3]] * 2])
    channel = Channel(gain, cos, -cos)
    assert channel.strength.tolist() == [[1, 9]]
    assert channel.main.cos_aod.ravel().tolist() == [0.1, 0.3]
