"""Every choice that an import leaves to the user. None lets the file decide."""

import codecs
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from venueplanner.core.declared import check_settings, setting
from venueplanner.core.errors import InputError
from venueplanner.files.import_log import Findings
from venueplanner.venue.limits import check_coordinates
from venueplanner.venue.materials import MATERIALS

METRES_PER_UNIT = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "in": 0.0254}
UNIT_NAMES = {"m": "metres", "cm": "centimetres", "mm": "millimetres", "ft": "feet", "in": "inches"}
SEPARATORS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ",", "spaces": " "}
STAGE_SIDES = ("bottom", "top", "left", "right", "centre")
ROLES = (
    "x", "y", "z", "kind", "id", "section", "row", "seat", "facing",
    "occupied", "picked", "pinned", "units", "last_seat", "seat_count", "tilt", "channel",
)  # fmt: skip

USUAL_SEAT_PITCH_M = 0.55
USUAL_ROW_PITCH_M = 0.9
USUAL_AP_HEIGHT_M = 4.0

SCALE, TABLE, PLAN, WALLS = "Scale", "Table", "Plan", "Walls"

LAID_OUT = ("chart", "manifest")  # these have no positions, so we lay their seats out in metres
DRAWINGS = ("dxf", "svg")
_CELLS = ("table", *LAID_OUT)
_APPLIES_TO = {
    "units": ("table", "pretix", *DRAWINGS),
    "y_direction": ("table", "pretix", *DRAWINGS),
    "height_axis": ("table", "dxf"),
    "row_pitch_m": LAID_OUT,
    "blocks": ("dxf",),
    "decimal": ("table",),
    **dict.fromkeys(("layers", "like", "wall_layers", "wall_height_m", "wall_material"), DRAWINGS),
    **dict.fromkeys(("columns", "seat_kinds", "header_line"), ("table", "manifest")),
    **dict.fromkeys(("read_as", "separator", "sheet", "records", "nested_positions"), _CELLS),
}
_ONLY_RECORDS = ("records", "nested_positions")
_NEVER_RECORDS = ("separator", "sheet", "header_line")
# These are applied to the points that a reader returns, so changing one needs no new reading.
_AFTER_READING = (
    "units", "seat_pitch_m", "row_pitch_m", "y_direction", "rake_m", "ap_height_m", "stage",
    "backdrop", "drop_duplicates", "wall_height_m", "wall_material",
)  # fmt: skip


def _choice(*args: Any, **kwargs: Any) -> Any:
    return setting(None, *args, automatic="Automatic", **kwargs)


@dataclass(frozen=True, kw_only=True)
class ImportOptions:
    """How to read a layout. A value that is not allowed raises InputError."""

    # fmt: off
    units: str | None = _choice(
        SCALE, "Units",
        "The unit of the file's coordinates. Give it when the file states none, or the wrong one.",
        choices=tuple(METRES_PER_UNIT))
    seat_pitch_m: float | None = _choice(
        SCALE, "Seat pitch",
        "The real distance from the middle of one seat to the next in its row, often 0.55 m. It "
        "gives a scale to a plan in pixels, or to a chart.",
        "m", (0.05, 20.0), flag="--seat-pitch")
    row_pitch_m: float | None = _choice(
        SCALE, "Row pitch",
        "The distance from one row to the next, for a file that lists seats without positions. "
        "The default is 0.9 m.",
        "m", (0.05, 20.0), flag="--row-pitch")

    read_as: str | None = _choice(
        TABLE, "Read as",
        "What the cells are, if that is guessed wrongly. A table gives each seat's x and y. A "
        "chart is a picture of the hall, with a cell for each seat. A manifest lists only "
        "sections, rows and seat numbers.", choices=("table", "chart", "manifest"))
    separator: str | None = _choice(
        TABLE, "Separator", "What stands between the cells of a line, if that is guessed wrongly.",
        choices=tuple(SEPARATORS))
    decimal: str | None = _choice(
        TABLE, "Decimal mark", "Whether the file writes one and a half as 1.5 or as 1,5.",
        choices=("point", "comma"))
    header_line: int | None = _choice(
        TABLE, "Header line",
        "The number of the line that names the columns, counted from 1, or 0 if there is none.",
        limits=(0, 1000))
    nested_positions: str | None = _choice(
        TABLE, "Positions",
        "For JSON whose rows or sections have positions of their own: whether a seat's position is "
        "measured from theirs (relative) or from the plan's origin (absolute).",
        choices=("absolute", "relative"))

    y_direction: str | None = _choice(
        PLAN, "y runs",
        "Which way y grows on the page: up in CAD drawings, down in pictures and web maps. Change "
        "it if the plan comes out mirrored.", choices=("up", "down"))
    height_axis: str | None = _choice(
        PLAN, "Height axis",
        "The file's axis that points up. It is z, except in some 3D programs.", choices=("z", "y"))
    rake_m: float | None = _choice(
        PLAN, "Rake",
        "How much higher each row's floor is than the row in front, such as 0.15 m in a lecture "
        "hall. It replaces any heights in the file.", "m", (0.0, 2.0), flag="--rake")
    ap_height_m: float | None = _choice(
        PLAN, "AP height",
        "How far above the nearest seat's floor to put APs that have no height in the file. The "
        "default is 4 m.", "m", (0.0, 200.0), flag="--ap-height")

    wall_height_m: float | None = _choice(
        WALLS, "Height",
        "How high the walls and pillars are, from the lowest floor. By default a 3D drawing keeps "
        "its heights, and a flat one gets walls that reach well above the top row.",
        "m", (0.1, 200.0), flag="--wall-height")
    wall_material: str | None = _choice(
        WALLS, "Material",
        "What the walls and pillars are made of, which sets how they reflect. By default it is "
        "what the layer's name says, such as glass, or else concrete.", choices=tuple(MATERIALS))
    # fmt: on

    stage: str | tuple[float, float] | None = None  # one of STAGE_SIDES, or x and y in metres
    columns: Mapping[str, str | int | None] = field(default_factory=dict)  # role: name or number
    seat_kinds: tuple[str, ...] = ()  # the values of the kind column that are seats
    sheet: str | None = None
    encoding: str | None = None
    layers: tuple[str, ...] = ()
    blocks: tuple[str, ...] = ()
    like: tuple[str, ...] = ()  # sample seats of a drawing: an id, a handle, or a point as x,y
    wall_layers: tuple[str, ...] = ()
    records: tuple[str, ...] = ()  # the paths of the JSON collections that hold the seats
    backdrop: bool = True
    drop_duplicates: bool = False

    def __post_init__(self) -> None:
        check_settings(self)
        for name in ("seat_kinds", "layers", "blocks", "like", "wall_layers", "records"):
            value = getattr(self, name) or ()
            object.__setattr__(self, name, (value,) if isinstance(value, str) else tuple(value))
        for role in set(self.columns) - set(ROLES):
            raise InputError(f"A column's role must be one of {', '.join(ROLES)}: got {role}.")
        if self.stage is not None and self.stage not in STAGE_SIDES:
            object.__setattr__(self, "stage", _stage_point(self.stage))
        if self.encoding is not None:
            try:
                "x".encode(codecs.lookup(self.encoding).name)
            except (LookupError, ValueError):
                raise InputError(f"{self.encoding} is not a known text encoding.") from None


def _stage_point(given: Any) -> tuple[float, float]:
    try:
        x_m, y_m = map(float, given.split(",") if isinstance(given, str) else given)
    except (ValueError, TypeError):
        raise InputError(
            f"The stage must be X,Y in metres or one of {', '.join(STAGE_SIDES)}: got {given}."
        ) from None
    check_coordinates((x_m, y_m), "The stage")
    return x_m, y_m


def applies(option: str, findings: Findings) -> bool:
    """Whether an option of ImportOptions has any effect on the file that was read."""
    if findings.form == "project" or option in (
        _NEVER_RECORDS if findings.of_records else _ONLY_RECORDS
    ):
        return False
    return findings.form in _APPLIES_TO.get(option, (findings.form,))


def reading_choices(options: ImportOptions) -> dict[str, Any]:
    """The options that decide which points a reader returns."""
    return {name: value for name, value in vars(options).items() if name not in _AFTER_READING}
