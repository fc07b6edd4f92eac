"""The settings of the drawing tools."""

from dataclasses import dataclass, field

from venueplanner.core.declared import Spec
from venueplanner.venue.generators import RowStyle

HEIGHTS_M = (-1000.0, 10_000.0)
SHAPE_SPECS = {
    "bottom_m": Spec("", "Bottom", "Above the same datum as the floors.", "m", HEIGHTS_M),
    "top_m": Spec("", "Top", "Above the same datum as the floors.", "m", HEIGHTS_M),
    "thickness_m": Spec("", "Thickness", "Of the wall.", "m", (0.01, 10.0)),
    "height_m": Spec(
        "", "Height", "Where APs hang, above the datum of the floors.", "m", HEIGHTS_M
    ),
}
SECTION_SPEC = Spec("", "Section", "Seats of one section are selected and hidden together.")


def _usual_sizes() -> dict[str, dict[str, float]]:
    return {
        "wall": {"bottom_m": 0.0, "top_m": 4.0, "thickness_m": 0.2},
        "pillar": {"bottom_m": 0.0, "top_m": 10.0},
        "balcony slab": {"bottom_m": 3.5, "top_m": 3.9},
        "scoreboard": {"bottom_m": 8.0, "top_m": 12.0},
        "ceiling": {"height_m": 6.0},
        "truss": {"height_m": 6.0},
        "wall run": {"bottom_m": 3.0, "top_m": 5.0},
    }


@dataclass
class ToolOptions:
    style: RowStyle = field(default_factory=RowStyle)
    section: str = "Stalls"
    sizes: dict[str, dict[str, float]] = field(default_factory=_usual_sizes)  # by tool
