"""The paths between each active user and each AP in one snapshot."""

from dataclasses import dataclass

from venueplanner.core.values import ArrayValue, Complexes, Floats


@dataclass(frozen=True, eq=False)
class Channel(ArrayValue):
    """Arrays shaped (users, APs, paths). Path 0 is the line of sight, with gain 0 when blocked."""

    gain: Complexes  # √ρ·α
    cos_aod: Floats
    cos_aoa: Floats
