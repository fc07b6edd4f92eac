"""A choice of the parts of a venue, by index."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from venueplanner.core.values import ArrayValue, Floats, Ints
from venueplanner.venue.model import Venue

ITEMS = ("aps", "obstacles", "mounts")  # the tuples of a Venue, and of a Selection


@dataclass(frozen=True, eq=False)
class Selection(ArrayValue):
    seats: Ints = field(default_factory=lambda: np.empty(0, dtype=np.int64))
    aps: tuple[int, ...] = ()
    obstacles: tuple[int, ...] = ()
    mounts: tuple[int, ...] = ()
    stage: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "seats", np.asarray(self.seats, dtype=np.int64).reshape(-1))
        super().__post_init__()

    def __len__(self) -> int:
        return len(self.seats) + len(self.aps) + len(self.obstacles) + len(self.mounts) + self.stage

    def __or__(self, other: "Selection") -> "Selection":
        return self._combined(other, np.union1d, self.stage or other.stage)

    def __sub__(self, other: "Selection") -> "Selection":
        return self._combined(other, np.setdiff1d, self.stage and not other.stage)

    def holds(self, other: "Selection") -> bool:
        return not other - self

    def within(self, venue: Venue) -> "Selection":
        """Without the indexes that `venue` does not have."""
        kept: dict[str, Any] = {
            n: tuple(i for i in getattr(self, n) if i < len(getattr(venue, n))) for n in ITEMS
        }
        return replace(self, seats=self.seats[self.seats < len(venue.seats)], **kept)

    def points_m(self, venue: Venue) -> Floats:
        """Every position and corner that is selected, shaped (points, 2)."""
        shapes = [venue.obstacles[i] for i in self.obstacles] + [
            venue.mounts[i] for i in self.mounts
        ]
        return np.concatenate([
            venue.seats.xy_m[self.seats],
            venue.ap_positions_m()[list(self.aps), :2],
            np.array([venue.stage_m[:2]])[: int(self.stage)],
            *(np.array(shape.outline_m) for shape in shapes),
        ])  # fmt: skip

    def _combined(
        self, other: "Selection", combine: Callable[..., Ints], stage: bool
    ) -> "Selection":
        aps, obstacles, mounts = (
            tuple(map(int, combine(getattr(self, name), getattr(other, name)))) for name in ITEMS
        )
        return Selection(combine(self.seats, other.seats), aps, obstacles, mounts, stage)


def everything(venue: Venue) -> Selection:
    aps, obstacles, mounts = (tuple(range(len(getattr(venue, name)))) for name in ITEMS)
    return Selection(np.arange(len(venue.seats)), aps, obstacles, mounts, stage=True)


def whole_sections(venue: Venue, seats: Ints) -> Ints:
    sections = set(venue.seats.section[seats])
    return np.flatnonzero([section in sections for section in venue.seats.section])


def whole_rows(venue: Venue, seats: Ints) -> Ints:
    """The seats that share a section and a row label; where there is no label, only the seat."""
    keys = list(zip(venue.seats.section, venue.seats.row, strict=True))
    rows = {keys[seat] for seat in seats if keys[seat][1]}
    return np.union1d(seats, np.flatnonzero([key in rows for key in keys]))
