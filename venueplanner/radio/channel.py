"""The paths between each active user and each AP in one snapshot."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from venueplanner.core.errors import InputError
from venueplanner.core.values import ArrayValue, Bools, Complexes, Floats, Ints

MAX_PATHS = 5_000_000  # users × APs × paths
MAX_GAIN = 1e3  # far above any passive path, and low enough that powers never overflow


@dataclass(frozen=True, eq=False)
class Channel(ArrayValue):
    """Arrays shaped (users, APs, paths). Path 0 is the line of sight, with gain 0 when blocked."""

    gain: Complexes  # √ρ·α
    cos_aod: Floats
    cos_aoa: Floats

    def __post_init__(self) -> None:
        super().__post_init__()
        shape = self.gain.shape
        if len(shape) != 3 or not shape == self.cos_aod.shape == self.cos_aoa.shape:
            raise InputError("gain, cos_aod and cos_aoa must share one shape: (users, APs, paths).")
        if 0 in shape:
            raise InputError("A channel needs at least one user, one AP and one path.")
        if not (np.abs(self.gain) <= MAX_GAIN).all():
            raise InputError(f"Every gain must be a finite number of size {MAX_GAIN:,g} at most.")
        for name in ("cos_aod", "cos_aoa"):
            # The slack admits cosines that were rounded to single precision.
            if not (np.abs(getattr(self, name)) <= 1 + 1e-6).all():
                raise InputError(f"Every {name} must be a number from -1 to 1.")

    @property
    def users(self) -> int:
        return self.gain.shape[0]

    @property
    def aps(self) -> int:
        return self.gain.shape[1]

    @property
    def paths(self) -> int:
        return self.gain.shape[2]

    @property
    def is_clear(self) -> Bools:
        """Shaped (users, APs)."""
        return self.gain[:, :, 0] != 0

    @cached_property
    def main(self) -> "Channel":
        """Each link's main path alone: the line of sight when clear, otherwise the strongest."""
        path = np.where(self.is_clear, 0, np.abs(self.gain).argmax(axis=2))[:, :, None]
        return Channel(
            np.take_along_axis(self.gain, path, axis=2),
            np.take_along_axis(self.cos_aod, path, axis=2),
            np.take_along_axis(self.cos_aoa, path, axis=2),
        )

    @cached_property
    def strength(self) -> Floats:
        """Main-path power gain, shaped (users, APs). It sets the decoding order."""
        return np.abs(self.main.gain[:, :, 0]) ** 2

    def take(self, users: Ints) -> "Channel":
        return Channel(self.gain[users], self.cos_aod[users], self.cos_aoa[users])
