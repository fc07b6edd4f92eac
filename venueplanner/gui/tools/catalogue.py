"""Every tool, with what the toolbox, the menu and the hint say of it."""

from dataclasses import dataclass

from venueplanner.gui.tools import aim, balcony, markers, seats, select, shapes
from venueplanner.gui.tools.base import Tool

_POLYGON = "Click each corner, then double-click or press Enter."


@dataclass(frozen=True)
class ToolEntry:
    make: type[Tool]
    group: str  # in the toolbox; empty for a tool that is offered elsewhere
    label: str
    icon: str
    key: str
    hint: str


# fmt: off
TOOLS = {
    "select": ToolEntry(
        select.SelectTool, "Select", "Select", "cursor-default-outline", "V",
        "Click or drag a box; Shift adds. Double-click takes a row, and with Ctrl a section."),
    "lasso": ToolEntry(
        select.LassoTool, "Select", "Lasso", "lasso", "L", "Draw around what you want to select."),
    "pan": ToolEntry(
        markers.PanTool, "Select", "Pan", "hand-back-right-outline", "H",
        "Drag the view. The right or middle button pans with any tool."),
    "measure": ToolEntry(
        markers.MeasureTool, "Select", "Measure", "ruler", "M", "Drag between two points."),
    "users": ToolEntry(
        select.PickUsersTool, "Select", "Users", "account-check-outline", "U",
        "Click or box the seats of the active users. A box with Ctrl takes them away."),
    "seat": ToolEntry(
        seats.SingleSeatTool, "Seats", "Seat", "seat-outline", "S", "Click to add one seat."),
    "row": ToolEntry(
        seats.RowTool, "Seats", "Row", "dots-horizontal", "R",
        "Drag from one end of the row to the other. Shift keeps it square."),
    "block": ToolEntry(
        seats.BlockTool, "Seats", "Block", "dots-grid", "B",
        "Drag a rectangle. Its rows rise away from the stage."),
    "curve": ToolEntry(
        seats.CurveTool, "Seats", "Curve", "looks", "C",
        "Click the centre, then one end of the front row, then the other end of the back row."),
    "polygon": ToolEntry(
        seats.PolygonTool, "Seats", "Fill", "vector-polygon", "F",
        f"Start with the two ends of the front row. {_POLYGON}"),
    "room": ToolEntry(
        shapes.RoomTool, "Structure", "Room", "floor-plan", "O",
        "Drag a rectangle for walls and a ceiling. For another shape, click each corner, then "
        "double-click."),
    "wall": ToolEntry(
        shapes.WallTool, "Structure", "Wall", "wall", "W", "Drag along the wall."),
    "pillar": ToolEntry(
        shapes.PillarTool, "Structure", "Pillar", "pillar", "P",
        "Drag from the pillar's centre to its edge."),
    "balcony slab": ToolEntry(
        shapes.SlabTool, "Structure", "Slab", "balcony", "", f"A balcony slab. {_POLYGON}"),
    "scoreboard": ToolEntry(
        shapes.ScoreboardTool, "Structure", "Screen", "scoreboard-outline", "",
        "Drag the outline of a hanging screen or scoreboard."),
    "stage": ToolEntry(
        markers.StageTool, "Arrange", "Stage", "presentation", "T",
        "Click the point that the audience faces."),
    "balcony": ToolEntry(
        balcony.BalconyTool, "Arrange", "Balcony", "layers-plus", "Y",
        "Draw round the balcony's seats, or click its blocks with Shift. Then drag them over the "
        "stalls."),
    "ceiling": ToolEntry(
        shapes.CeilingTool, "Where APs may hang", "Ceiling", "texture-box", "",
        f"An area where APs may be placed. {_POLYGON}"),
    "truss": ToolEntry(
        shapes.TrussTool, "Where APs may hang", "Truss", "bridge", "",
        "Drag along a truss where APs may be placed."),
    "wall run": ToolEntry(
        shapes.WallRunTool, "Where APs may hang", "Wall run", "vector-line", "",
        "Drag along the face of a wall where APs may be placed."),
    "ap": ToolEntry(
        markers.ApTool, "", "Add AP", "access-point", "A", "Put the AP where it should hang."),
    "aim": ToolEntry(
        aim.AimTool, "", "Aim at a spot", "target", "I",
        "Click the spot at which to aim the selected APs. Shift only tilts them."),
    "scale backdrop": ToolEntry(
        markers.ScaleBackdropTool, "", "Scale backdrop", "arrow-expand-horizontal", "",
        "Click two points of the picture whose distance you know."),
    "move backdrop": ToolEntry(
        markers.MoveBackdropTool, "", "Move backdrop", "arrow-all", "",
        "Drag the picture into place."),
}
# fmt: on
