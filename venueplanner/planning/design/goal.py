"""What a design is asked for, and what it answers."""

from dataclasses import dataclass

from venueplanner.capacity.result import Verdict
from venueplanner.core.declared import check_settings, setting
from venueplanner.core.errors import InputError
from venueplanner.venue.limits import MAX_APS
from venueplanner.venue.model import AccessPoint


@dataclass(frozen=True, kw_only=True)
class DesignGoal:
    """By default, the fewest APs that meet the settings' requirement.

    With `count`, the best layout of that many. With `reaim`, new aims and channels for the APs
    where they hang. APs go on the venue's mounts, or else on a ceiling over the seats.
    """

    # fmt: off
    count: int | None = setting(
        None, "Design", "Number of APs", "In all, with the pinned ones.",
        limits=(1, MAX_APS), automatic="Fewest")
    height_m: float | None = setting(
        None, "Design", "Ceiling height",
        "Without mounts. Automatic is that of the highest AP, or 3 to 10 m above the top row.",
        "m", (-1000.0, 10_000.0), automatic="Auto", flag="--height")
    # fmt: on
    reaim: bool = False

    def __post_init__(self) -> None:
        check_settings(self)
        if self.reaim and self.count is not None:
            raise InputError("Re-aiming keeps the present APs, so it takes no number of APs.")


@dataclass(frozen=True)
class DesignPoint:
    """A layout, judged on snapshots that the search did not see."""

    aps: tuple[AccessPoint, ...]
    satisfied: float
    satisfied_ci95: float


@dataclass(frozen=True)
class Design:
    """The chosen layout with its verdict, and the best found for some other numbers of APs."""

    goal: DesignGoal
    verdict: Verdict  # of the venue with the chosen APs
    curve: tuple[DesignPoint, ...]  # by rising number of APs, with the chosen layout among them

    @property
    def aps(self) -> tuple[AccessPoint, ...]:
        """Pinned APs are as they were. `verdict.aps` fills in any aim or channel of theirs."""
        return self.verdict.venue.aps

    @property
    def satisfied(self) -> float:
        return self.verdict.satisfied
