"""How the user is looking at the project. None of this is saved or undone."""

from dataclasses import dataclass
from typing import NamedTuple


class MapEntry(NamedTuple):
    label: str
    tip: str
    step: str  # of the work, which is also the menu that lists it


# fmt: off
MAPS = {
    "floor": MapEntry("Floor height", "The height of the floor under each seat.", "Venue"),
    "placement": MapEntry(
        "Proposed APs", "The proposed APs, or where one more would help most.", "APs"),
    "any": MapEntry(
        "Line of sight: any AP", "The chance that at least one AP is in sight, P(any AP).",
        "Coverage"),
    "one": MapEntry(
        "Line of sight: one AP", "The chance that the chosen AP is in sight, P(LoS).", "Coverage"),
    "best": MapEntry("AP most in sight", "The AP that each seat most often sees.", "Coverage"),
    "power": MapEntry(
        "Signal", "The median signal from the best AP, through the room and the bodies.",
        "Coverage"),
    "phy": MapEntry(
        "Single-link rate", "The mean 802.11ad rate of a link that has the air to itself.",
        "Coverage"),
    "outage": MapEntry("Outage", "How often no AP is strong enough for a link.", "Coverage"),
    "serving": MapEntry("Serving AP", "The AP whose signal is most often the best.", "Coverage"),
    "satisfied": MapEntry(
        "Chance satisfied", "How often a user in this seat gets the demand in a full house.",
        "Capacity"),
    "throughput": MapEntry("Throughput", "What each seat gets in a full house.", "Capacity"),
    "sinr": MapEntry(
        "SINR", "Signal over interference and noise, in a full house.", "Capacity"),
    "channel": MapEntry("Channel", "The channel of each seat's usual AP.", "Capacity"),
    "run": MapEntry("Allocation", "The users, links and rates of the last run.", "Allocation"),
    "study rate": MapEntry(
        "Study: mean rate", "Each seat's mean rate or throughput in the study.", "Allocation"),
    "study outage": MapEntry(
        "Study: shortfall", "How often each seat was unserved or, in a full house, unsatisfied.",
        "Allocation"),
}
# fmt: on
SIGHT_MAPS = ("any", "one", "best")
SIGNAL_MAPS = ("power", "phy", "outage", "serving")
CAPACITY_MAPS = ("satisfied", "throughput", "sinr", "channel")


@dataclass(frozen=True)
class Viewing:
    map: str = "any"
    ap: int = 0  # the one that the one-AP map, the shadows and the side view are about
    shadows: bool = True
    all_footprints: bool = False  # and not only those of the selected APs
    snap: bool = False
    fit_colours: bool = True  # to the data, and not to all that a figure could be
    hidden: frozenset[str] = frozenset()  # sections
    level: int | None = None  # the one in focus, with the others faint; None shows all alike
    orientation_rad: float | None = None  # of the probed person; None is as they sit
    seat_tab: str = "sight"  # what the inspector explains of a seat: "sight" or "signal"
    path: int = 0  # which of the probed seat's paths from that AP is taken apart
    study_case: int = 0  # the row of the study's summary that its maps are of
    tool: str = "select"

    def for_another_project(self, map: str) -> "Viewing":
        """The user's habits stay, and whatever was about the old venue goes."""
        return Viewing(map, shadows=self.shadows, snap=self.snap, fit_colours=self.fit_colours)
