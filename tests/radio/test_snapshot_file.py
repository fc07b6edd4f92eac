import io
import zipfile

import numpy as np
import pytest

from tests.allocation.support import random_channel
from venueplanner.core.errors import InputError
from venueplanner.files.channel_file import read_channel, write_channel

CHANNEL = random_channel(0, 4, 2)
ARRAYS = {name: getattr(CHANNEL, name) for name in ("gain", "cos_aod", "cos_aoa")}


def test_a_channel_comes_back_exactly_under_the_name_given(tmp_path):
    write_channel(CHANNEL, tmp_path / "kept.bin")
    assert read_channel(tmp_path / "kept.bin") == CHANNEL
    assert [path.name for path in tmp_path.iterdir()] == ["kept.bin"]
    assert sorted(np.load(tmp_path / "kept.bin")) == sorted(ARRAYS)


def test_other_number_types_and_layouts_are_read(tmp_path):
    gain, cos = np.asfortranarray(CHANNEL.gain.real.astype(">f4")), np.zeros((4, 2, 3), np.int8)
    np.savez(tmp_path / "s.npz", gain=gain, cos_aod=cos, cos_aoa=cos, other=[1])
    assert (read_channel(tmp_path / "s.npz").gain == gain).all()


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"gain": None}, "gain is missing"),
        ({"gain": np.array([{}])}, "not object"),
        ({"gain": np.array(["a"])}, "must hold complex numbers"),
        ({"cos_aod": CHANNEL.gain}, "must hold float numbers"),
        ({"gain": CHANNEL.gain[:3]}, "share one shape"),
        (dict.fromkeys(ARRAYS, np.zeros((4, 2))), "share one shape"),
        (dict.fromkeys(ARRAYS, 0.5), "share one shape"),
        (dict.fromkeys(ARRAYS, np.zeros((0, 2, 3))), "at least one user"),
        ({"gain": CHANNEL.gain * np.nan}, "finite"),
        ({"gain": CHANNEL.gain * 1e200}, "finite"),
        ({"cos_aoa": CHANNEL.cos_aoa * 90}, "from -1 to 1"),
    ],
)
def test_wrong_arrays_are_refused_with_the_file_and_the_cause(tmp_path, change, cause):
    np.savez(tmp_path / "s.npz", **{k: v for k, v in (ARRAYS | change).items() if v is not None})
    with pytest.raises(InputError, match=f"s.npz: .*{cause}"):
        read_channel(tmp_path / "s.npz")


def test_a_small_file_cannot_claim_a_huge_array(tmp_path):
    header = io.BytesIO()
    description = {"descr": "<c16", "fortran_order": False, "shape": (10**6, 10**6, 3)}
    np.lib.format.write_array_header_1_0(header, description)
    with zipfile.ZipFile(tmp_path / "s.npz", "w") as archive:
        archive.writestr("gain.npy", header.getvalue())
    with pytest.raises(InputError, match="limit of 5,000,000"):
        read_channel(tmp_path / "s.npz")


def test_what_is_not_a_file_is_refused(tmp_path):
    for path in (tmp_path, tmp_path / "absent.npz"):
        with pytest.raises(InputError, match="no such file"):
            read_channel(path)


@pytest.mark.parametrize("save", [np.savez, np.savez_compressed])
def test_damage_is_refused_or_harmless(tmp_path, save):
    path, rng, refused = tmp_path / "s.npz", np.random.default_rng(0), 0
    save(path, **ARRAYS)
    whole = path.read_bytes()
    for _ in range(300):
        at = rng.integers(len(whole))
        tail = (whole[at + 1 :], whole[at:], b"")[rng.integers(3)]
        path.write_bytes(whole[:at] + rng.bytes(1) + tail)
        try:
            assert read_channel(path) == CHANNEL
        except InputError as error:
            assert "s.npz" in str(error)
            refused += 1
    assert refused > 200
