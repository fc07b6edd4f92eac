"""Every choice that an import leaves to the user. None lets the file decide."""

import codecs
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from venueplanner.core.declared import check_settings, setting
from venueplanner.core.errors import InputError
from venueplanner.venue.limits import check_coordinates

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

SCALE, TABLE, PLAN = "Scale", "Table", "Plan"

_CELLS = ("table", "chart", "manifest")
_APPLIES_TO = {
    "units": ("table", "pretix", "dxf"),
    "y_direction": ("table", "pretix", "dxf"),
    "height_axis": ("table", "dxf"),
    "row_pitch_m": ("chart", "manifest"),
    "layers": ("dxf",),
    "blocks": ("dxf",),
    "columns": ("table", "manifest"),
    "seat_kinds": ("table", "manifest"),
    "header_line": ("table", "manifest"),
    "decimal": ("table",),
    "read_as": _CELLS,
    "separator": _CELLS,
    "sheet": _CELLS,
}


def _choice(*args: Any, **kwargs: Any) -> Any:
    return setting(None, *args, automatic="Automatic", **kwargs)


@dataclass(frozen=True, kw_only=True)
class ImportOptions:
    """How to read a layout. A value that is not allowed raises InputError."""

    # fmt: off
    units: str | None = _choice(
        SCALE, "Units", "The unit of the file's coordinates.", choices=tuple(METRES_PER_UNIT))
    seat_pitch_m: float | None = _choice(
        SCALE, "Seat pitch", "The distance between neighbouring seats, which sets the scale.",
        "m", (0.05, 20.0), flag="--seat-pitch")
    row_pitch_m: float | None = _choice(
        SCALE, "Row pitch", "The distance between the rows of a chart or a manifest.",
        "m", (0.05, 20.0), flag="--row-pitch")

    read_as: str | None = _choice(
        TABLE, "Read as",
        "A table has positions, a chart has a cell for each seat, and a manifest lists rows and "
        "seat numbers.", choices=("table", "chart", "manifest"))
    separator: str | None = _choice(
        TABLE, "Separator", "What stands between the cells of a line.", choices=tuple(SEPARATORS))
    decimal: str | None = _choice(
        TABLE, "Decimal mark", "Whether one and a half is 1.5 or 1,5.", choices=("point", "comma"))
    header_line: int | None = _choice(
        TABLE, "Header line", "The line that names the columns, or 0 for none.",
        limits=(0, 1000))

    y_direction: str | None = _choice(
        PLAN, "y runs", "Drawings count y up the page; pictures and web maps count it down.",
        choices=("up", "down"))
    height_axis: str | None = _choice(
        PLAN, "Height axis", "The axis that points up. With y, z is the depth.", choices=("z", "y"))
    rake_m: float | None = _choice(
        PLAN, "Rake", "The rise from each row to the next, in place of the file's heights.",
        "m", (0.0, 2.0), flag="--rake")
    ap_height_m: float | None = _choice(
        PLAN, "AP height", "For APs that have no height: how far above the nearest seat's floor.",
        "m", (0.0, 200.0), flag="--ap-height")
    # fmt: on

    stage: str | tuple[float, float] | None = None  # one of STAGE_SIDES, or x and y in metres
    columns: Mapping[str, str | int | None] = field(default_factory=dict)  # role: name or number
    seat_kinds: tuple[str, ...] = ()  # the values of the kind column that are seats
    sheet: str | None = None
    encoding: str | None = None
    layers: tuple[str, ...] = ()
    blocks: tuple[str, ...] = ()
    backdrop: bool = True
    drop_duplicates: bool = False

    def __post_init__(self) -> None:
        check_settings(self)
        for name in ("seat_kinds", "layers", "blocks"):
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


def applies(option: str, form: str) -> bool:
    """Whether an option of ImportOptions has any effect on this form of file."""
    return form != "project" and form in _APPLIES_TO.get(option, (form,))
