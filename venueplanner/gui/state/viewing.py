"""How the user is looking at the project. None of this is saved or undone."""

from dataclasses import dataclass

# Each map's name in the menu, and what it shows.
MAPS = {
    "any": ("Line of sight: any AP", "The chance that at least one AP is in sight, P(any AP)."),
    "one": ("Line of sight: one AP", "The chance that the chosen AP is in sight, P(LoS)."),
    "best": ("Best AP", "The AP that each seat is most likely to see."),
    "power": ("802.11ad signal ceiling", "Expected received power of one link at the EIRP limit."),
    "phy": ("802.11ad rate ceiling", "Expected PHY rate of one link that has the air to itself."),
    "floor": ("Floor height", "The height of the floor under each seat."),
    "run": ("Allocation", "The users, links and rates of the last run."),
    "study rate": ("Study: mean rate", "Each seat's mean rate over the runs of the study."),
    "study outage": ("Study: outage", "How often each seat was active but unserved."),
    "placement": ("Placement", "The proposed APs, or where one more would help most."),
}


@dataclass(frozen=True)
class Viewing:
    map: str = "any"
    ap: int = 0  # the one that the one-AP map, the shadows and the side view are about
    shadows: bool = True
    snap: bool = False
    hidden: frozenset[str] = frozenset()  # sections
    level: int | None = None  # the one in focus, with the others faint; None shows all alike
    orientation_rad: float | None = None  # of the probed person; None is as they sit
    study_case: int = 0  # the row of the study's summary that its maps are of
    tool: str = "select"
