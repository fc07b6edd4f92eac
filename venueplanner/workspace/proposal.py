"""APs that a search proposes. They are a preview until the user accepts them."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from venueplanner.capacity.result import Verdict
from venueplanner.venue.model import AccessPoint

if TYPE_CHECKING:  # this loads numba, which the window starts without
    from venueplanner.blockage.coverage import Coverage


@dataclass(frozen=True, eq=False)
class Proposal:
    """Once its search has ended, it has the figures that the search was for."""

    aps: tuple[AccessPoint, ...]
    coverage: "Coverage | None" = None
    verdict: Verdict | None = None

    def sharpens(self, other: "Proposal") -> bool:
        """Whether this has the same APs, and figures from no fewer snapshots."""
        mine, theirs = (each.verdict.snapshots if each.verdict else 0 for each in (self, other))
        return self.aps is other.aps and mine >= theirs
