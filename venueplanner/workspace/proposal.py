"""APs that a search proposes. They are a preview until the user accepts them."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from venueplanner.planning.placement.goal import Layout

if TYPE_CHECKING:  # this loads numba, which the window starts without
    from venueplanner.blockage.coverage import Coverage


@dataclass(frozen=True, eq=False)
class Proposal:
    layout: Layout
    coverage: "Coverage | None" = None  # once the search has ended
