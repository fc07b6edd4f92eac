"""An immutable value never follows the array that it was made from."""

import copy
import pickle

import numpy as np
import pytest

import venueplanner as vp
from venueplanner.core.values import frozen


def read_only(array):
    view = array.view()
    view.flags.writeable = False
    return view


@pytest.mark.parametrize(
    "given",
    [
        lambda array: array,
        lambda array: array[1:],
        lambda array: array.T,
        lambda array: np.broadcast_to(array, (2, 3, 2)),
        lambda array: np.frombuffer(memoryview(array).toreadonly()),
        read_only,
    ],
)
def test_a_frozen_array_does_not_follow_its_source(given):
    source = np.arange(6.0).reshape(3, 2)
    before, kept = given(source).copy(), frozen(given(source))
    source += 1  # which also shows that the caller's array is still theirs to write
    assert np.array_equal(kept, before)
    assert type(kept) is np.ndarray and kept.flags.c_contiguous


def test_a_source_that_was_read_only_for_a_while_is_not_trusted():
    source = np.zeros(3)
    source.flags.writeable = False
    kept = frozen(source)
    source.flags.writeable = True
    source += 1
    assert not kept.any()


def test_a_frozen_array_cannot_be_written_or_unlocked():
    kept = frozen(np.zeros(3))
    with pytest.raises(ValueError, match="read-only"):
        kept[0] = 1
    with pytest.raises(ValueError, match="WRITEABLE"):
        kept.flags.writeable = True


def test_what_is_frozen_already_is_not_copied():
    kept = frozen(np.zeros((4, 2)))
    assert frozen(kept) is kept
    assert np.shares_memory(frozen(kept[1:]), kept)
    assert frozen(kept[:, 0]).flags.c_contiguous


def test_what_is_worked_out_from_a_frozen_array_is_not_taken_for_frozen():
    result = frozen(np.zeros(3)) + 1
    kept = frozen(result)
    result += 1
    assert kept.tolist() == [1, 1, 1]


@pytest.mark.parametrize(
    "through", [lambda v: v, copy.deepcopy, lambda v: pickle.loads(pickle.dumps(v))]
)
def test_channels_and_seats_keep_what_they_were_given(through):
    gain, cosines, xyz_m = np.ones((1, 1, 2), complex), np.zeros((1, 1, 2)), np.ones((1, 3))
    ids = np.array(["A1"], dtype=object)
    channel, seats = through((vp.Channel(gain, cosines, cosines), vp.Seats.at(xyz_m, id=ids)))
    gain[:], cosines[:], xyz_m[:], ids[:] = 0, 1, 9, "B2"
    assert (channel.gain.sum(), channel.cos_aod.sum(), seats.xyz_m.sum()) == (2, 0, 3)
    assert seats.id.tolist() == ["A1"]
    assert not channel.gain.flags.writeable and not seats.xyz_m.flags.writeable
