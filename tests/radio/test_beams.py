import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.allocation.plain import Model, plan_of, steering
from tests.allocation.support import random_channel
from venueplanner.allocation.paper.split_table import every_split
from venueplanner.core.settings import Settings
from venueplanner.radio.beams import array_gain, array_sum, split_beam
from venueplanner.radio.evaluator import Evaluator
from venueplanner.radio.precoder import antenna_weights, effective_channel, zero_forcing
from venueplanner.radio.schedule import Schedule

cosines = st.floats(-1, 1) | st.sampled_from([-1.0, 0.0, 1.0])

SETTINGS = Settings(rf_chains=3, antennas=31)
# Two pairs round an idle chain, then two single users and a pair, then an idle AP.
SCHEDULE = Schedule(
    np.array([[[0, 1], [-1, -1], [2, 3]], [[4, -1], [5, 6], [7, -1]], [[-1, -1]] * 3]),
    np.array([[9, 0, 20], [0, 15, 0], [0, 0, 0]]),
)


@given(st.integers(0, 300), cosines, cosines)
def test_the_closed_form_is_the_sum_over_elements(elements, one, other):
    expected = np.vdot(steering(elements, other), steering(elements, one))
    assert array_sum(elements, np.array(one - other)) == pytest.approx(expected, abs=1e-9)
    if elements:
        gain = array_gain(elements, np.array(one - other))
        assert gain == pytest.approx(abs(expected) ** 2 / elements, abs=1e-9)


@given(st.integers(2, 130), cosines, cosines, cosines)
def test_the_table_of_splits_agrees_with_the_closed_form(antennas, first, second, towards):
    splits = np.arange(1, antennas)[:, None]
    expected = split_beam(np.array([towards]), first, second, splits, antennas)
    table = np.empty((antennas - 1, 1))
    every_split(np.array([first - towards]), np.array([second - towards]), antennas, table)
    assert table == pytest.approx(np.abs(expected) ** 2, abs=1e-9)


def test_antenna_weights_are_those_of_equation_1():
    channel = random_channel(0, 8, 3)
    groups = plan_of(SCHEDULE, 31)[1]
    expected = np.column_stack([Model(channel, SETTINGS).beam(1, group) for group in groups])
    assert antenna_weights(channel, SCHEDULE, 1, 31) == pytest.approx(expected)


def test_zero_forcing_silences_other_chains_at_single_users():
    channel = random_channel(1, 8, 3)
    users, place = SCHEDULE.on(1)
    own = effective_channel(channel, SCHEDULE, 1, users, np.ones(4, int), SETTINGS)
    precoder = zero_forcing(own, place)
    heard = np.abs(own @ precoder)
    assert np.linalg.norm(precoder, axis=0) == pytest.approx(1)
    assert heard[0, 1:].max() < 1e-9 * heard[0, 0]
    assert heard[3, :2].max() < 1e-9 * heard[3, 2]


@pytest.mark.parametrize("final", [False, True])
@pytest.mark.parametrize("seed", range(4))
def test_rates_agree_with_dense_matrices(seed, final):
    channel = random_channel(seed, 8, 3)
    power = np.random.default_rng(seed).dirichlet(np.ones(8))
    links = Evaluator(channel if final else channel.main, SETTINGS, precoded=final).links(SCHEDULE)
    rate, decoding = Model(channel, SETTINGS).rates(plan_of(SCHEDULE, 31), power, final)
    assert links.rates(power) == pytest.approx(rate)
    assert links.sic_margins(power) == pytest.approx([decoding[k] - rate[k] for k in (1, 3, 6)])


def test_the_evaluator_forgets_what_a_turned_combiner_changes():
    channel = random_channel(2, 8, 3)
    moved = Schedule(SCHEDULE.user[[0, 2, 1]], SCHEDULE.split[[0, 2, 1]])
    evaluator = Evaluator(channel, SETTINGS)
    for schedule in (SCHEDULE, SCHEDULE.without([0, 7]), moved, SCHEDULE):
        assert evaluator.links(schedule) == Evaluator(channel, SETTINGS).links(schedule)
