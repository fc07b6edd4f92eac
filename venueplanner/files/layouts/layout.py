"""What every reader returns: points as the file has them, before scale and axes are settled."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from venueplanner.core.phrases import listed
from venueplanner.core.values import Floats, Ints
from venueplanner.files.import_log import line_spans
from venueplanner.files.layouts.options import METRES_PER_UNIT

SEAT, AP, STAGE = range(3)
LABELS = ("id", "section", "row", "seat")


class Places(Sequence[str]):
    """Where each of a drawing's seats comes from, worded only when a message needs it."""

    def __init__(self, sources: Ints, word: Callable[[int], str]) -> None:
        self._sources, self._word = sources, word

    def __len__(self) -> int:
        return len(self._sources)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return list(map(self._word, self._sources[index]))
        return self._word(self._sources[index])


@dataclass(frozen=True, eq=False, kw_only=True)
class Layout:
    """Seats, APs and the stage, with one entry each in every array."""

    xyz: Floats  # z is NaN where the file gives no height
    kind: Ints  # SEAT, AP or STAGE
    places: Sequence[int | str]  # line numbers, or descriptions, for messages
    # By role: id, section, row, seat, facing, occupied, picked, pinned, tilt and channel.
    values: Mapping[str, np.ndarray] = field(default_factory=dict)
    units: str | None = None  # as declared; "px" says that there is no scale
    height_units: str | None = None  # where they are declared apart
    y_down: bool | None = False  # None where the file may be either
    z_may_be_depth: bool = False
    own_form: bool = False  # the columns are those of the venue CSV
    stage_side: str | None = None
    lines: Floats = field(default_factory=lambda: np.empty((0, 4)))  # for the backdrop
    walls: Mapping[str, Floats] = field(default_factory=dict)  # by layer: (lines, 2 ends, 3)
    rare_unit_m: float | None = None  # a declared unit that --units has no name for
    ap_z_above_floor: bool = False  # an AP's z is a mounting height
    other_cells: Sequence[Sequence[str]] = ()  # the columns that have no role
    unused: int = 0  # how many lines, records or shapes could be seats, and were left out

    def with_points_of(self, other: "Layout") -> "Layout":
        """With more points at the end. A role that only one has is blank in the other."""
        count, added = len(self.xyz), len(other.xyz)
        known = {self.units, other.units} <= set(METRES_PER_UNIT)
        scale = METRES_PER_UNIT[str(other.units)] / METRES_PER_UNIT[str(self.units)] if known else 1
        values = {
            role: np.concatenate([part.column(role, like) for part in (self, other)])
            for role, like in {**other.values, **self.values}.items()
        }
        return replace(
            self,
            xyz=np.vstack([self.xyz, other.xyz * scale]),
            kind=np.concatenate([self.kind, other.kind]),
            places=[*self.places, *(str(getattr(at, "path", at)) for at in other.places)],
            values=values,
            ap_z_above_floor=self.ap_z_above_floor or other.ap_z_above_floor,
            other_cells=[[*cells[:count], *[""] * added] for cells in self.other_cells],
        )

    def column(self, role: str, like: np.ndarray) -> np.ndarray:
        blank = {"O": "", "b": role == "occupied"}.get(like.dtype.kind, np.nan)
        return self.values.get(role, np.full(len(self.xyz), blank, like.dtype))

    def is_named(self, point: int) -> bool:
        return any(self.values[role][point] for role in ("id", "seat") if role in self.values)

    def differ(self, first: int, second: int) -> bool:
        """Whether any label or unused cell tells two points apart."""
        columns: list[Any] = [self.values[role] for role in LABELS if role in self.values]
        return any(cells[first] != cells[second] for cells in [*columns, *self.other_cells])

    def of_kind(self, kind: int) -> Ints:
        return np.flatnonzero(self.kind == kind)

    def where(self, which: Sequence[int] | Ints) -> str:
        if len(which) and isinstance(self.places[which[0]], int):
            places = (self.places[index] for index in which)
            return line_spans(sorted({place for place in places if isinstance(place, int)}))
        return listed([*(self.places[index] for index in which[:3]), *which[3:]], 3)

    def at(self, index: int) -> str:
        """The start of a message about one point."""
        place = self.where([index])
        return place[0].upper() + place[1:]
