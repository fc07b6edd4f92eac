"""What every reader returns: points as the file has them, before scale and axes are settled."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from venueplanner.core.phrases import listed
from venueplanner.core.values import Floats, Ints
from venueplanner.files.import_log import line_spans

SEAT, AP, STAGE = range(3)


@dataclass(frozen=True, eq=False, kw_only=True)
class Layout:
    """Seats, APs and the stage, with one entry each in every array."""

    xyz: Floats  # z is NaN where the file gives no height
    kind: Ints  # SEAT, AP or STAGE
    places: Sequence[int] | Sequence[str]  # line numbers, or descriptions, for messages
    # By role: id, section, row, seat, facing, occupied, picked, pinned, tilt and channel.
    values: Mapping[str, np.ndarray] = field(default_factory=dict)
    units: str | None = None  # as declared; "px" says that there is no scale
    height_units: str | None = None  # where they are declared apart
    y_down: bool | None = False  # None where the file may be either
    z_may_be_depth: bool = False
    own_form: bool = False  # the columns are those of the venue CSV
    stage_side: str | None = None
    lines: Floats = field(default_factory=lambda: np.empty((0, 4)))  # for the backdrop

    def of_kind(self, kind: int) -> Ints:
        return np.flatnonzero(self.kind == kind)

    def where(self, which: Sequence[int] | Ints) -> str:
        places = [self.places[index] for index in which]
        lines = [place for place in places if isinstance(place, int)]
        return line_spans(sorted(set(lines))) if lines else listed(places)

    def at(self, index: int) -> str:
        """The start of a message about one point."""
        place = self.where([index])
        return place[0].upper() + place[1:]
