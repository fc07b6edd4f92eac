"""The settings of the drawing tools."""

from dataclasses import asdict, dataclass, field
from typing import Any

from venueplanner.core.declared import Spec
from venueplanner.venue.generators import RowStyle
from venueplanner.venue.materials import MATERIALS
from venueplanner.venue.rooms import RoomStyle

HEIGHTS_M = (-1000.0, 10_000.0)
_MATERIALS = tuple(MATERIALS)
_MATERIAL = "It sets how well the faces reflect. All block; absorber, as for drapes, only blocks."
ROOM_SPECS = {
    "ceiling_m": Spec(
        "", "Ceiling height", "Above the same datum as the floors. Auto clears the top row.", "m",
        HEIGHTS_M, automatic="Auto"),
    "wall_material": Spec("", "Walls", _MATERIAL, choices=_MATERIALS),
    "ceiling_material": Spec("", "Ceiling", _MATERIAL, choices=_MATERIALS),
}  # fmt: skip
SHAPE_SPECS = {
    "bottom_m": Spec("", "Bottom", "Above the same datum as the floors.", "m", HEIGHTS_M),
    "top_m": Spec("", "Top", "Above the same datum as the floors.", "m", HEIGHTS_M),
    "thickness_m": Spec("", "Thickness", "Of the wall.", "m", (0.01, 10.0)),
    "height_m": Spec(
        "", "Height", "Where APs hang, above the datum of the floors.", "m", HEIGHTS_M
    ),
    "material": Spec("", "Material", _MATERIAL, choices=_MATERIALS),
    "storey_m": Spec(
        "", "Lift", "From the floor of the seats beneath to the balcony's.", "m", (2.5, 100.0)
    ),
    **ROOM_SPECS,
}
SECTION_SPEC = Spec("", "Section", "Seats of one section are selected and hidden together.")


def _usual_sizes() -> dict[str, dict[str, Any]]:
    return {
        "room": asdict(RoomStyle()),
        "balcony": {"storey_m": 3.5, "rise_m": 0.35},
        "wall": {"bottom_m": 0.0, "top_m": 4.0, "thickness_m": 0.2, "material": "concrete"},
        "pillar": {"bottom_m": 0.0, "top_m": 10.0, "material": "concrete"},
        "balcony slab": {"bottom_m": 3.5, "top_m": 3.9, "material": "concrete"},
        "scoreboard": {"bottom_m": 8.0, "top_m": 12.0, "material": "metal"},
        "ceiling": {"height_m": 6.0},
        "truss": {"height_m": 6.0},
        "wall run": {"bottom_m": 3.0, "top_m": 5.0},
    }


@dataclass
class ToolOptions:
    style: RowStyle = field(default_factory=RowStyle)
    section: str = "Stalls"
    sizes: dict[str, dict[str, Any]] = field(default_factory=_usual_sizes)  # by tool
