import math

import numpy as np
import pytest

from tests.propagation import plain
from venueplanner import Settings
from venueplanner.core.vector_math import atan2, decibels, f32
from venueplanner.radio.mcs import mcs_at, phy_rate_mbps, rate_at_mbps
from venueplanner.radio.panel import array_factor, device_gain, device_of, panel_axes, panel_of


def test_the_array_factor_is_the_sum_over_the_elements():
    panel, rng = panel_of(Settings(panel_columns=6, panel_rows=3)), np.random.default_rng(0)
    column, row = np.mgrid[:6, :3]
    for across, up in [(0, 0), (2, 0), *rng.uniform(-2, 2, (50, 2))]:
        field = np.exp(1j * np.pi * (column * across + row * up)).mean()
        assert array_factor(panel, across, up) == pytest.approx(abs(field) ** 2, abs=1e-9)


def test_a_panel_that_looks_down_has_its_top_towards_its_facing():
    assert np.allclose(panel_axes(math.pi / 2, math.pi / 2), [(0, 0, -1), (-1, 0, 0), (0, 1, 0)])


def test_the_devices_cone_holds_one_part_in_n_of_the_sphere():
    device, cosines = device_of(Settings()), np.linspace(-1, 1, 3001)
    assert np.mean([device_gain(device, cos) == 15 for cos in cosines]) == pytest.approx(
        1 / 15, 0.01
    )


def test_the_rate_is_the_fastest_that_the_power_allows():
    powers_dbm = np.append(np.arange(-70, -50, 0.5), np.nan)
    expected = list(map(plain.rate_mbps, powers_dbm))
    assert phy_rate_mbps(powers_dbm).tolist() == list(map(rate_at_mbps, powers_dbm)) == expected
    assert [mcs_at(power) for power in (-68.1, -68, -62.5, -62, -20)] == [None, 1, 6, 7, 12]


def test_single_precision_functions_are_as_exact_as_they_say():
    rng = np.random.default_rng(0)
    for y, x in f32([(0, 0), (0, -1), (1, 0), *rng.normal(size=(500, 2))]):
        assert abs(atan2(y, x) - math.atan2(y, x)) < 1e-6
    for ratio in f32(10 ** rng.uniform(-37, 37, 500)):
        assert abs(float(decibels(ratio)) - 10 * math.log10(ratio)) < 1e-4
