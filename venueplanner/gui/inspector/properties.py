"""The editable properties of each kind of thing: their declarations, values and edits."""

from typing import Any

import numpy as np

from venueplanner.core.declared import Spec
from venueplanner.core.errors import InputError
from venueplanner.gui.state.tool_options import HEIGHTS_M, SECTION_SPEC, SHAPE_SPECS
from venueplanner.gui.widgets.form import MIXED
from venueplanner.venue import edits
from venueplanner.venue.limits import MAX_CHANNEL, MAX_COORDINATE_M
from venueplanner.venue.model import Venue
from venueplanner.venue.selection import ITEMS, Selection

_ANYWHERE_M, _DEGREES, _YES_NO = (
    (-MAX_COORDINATE_M, MAX_COORDINATE_M),
    (-360.0, 360.0),
    ("no", "yes"),
)
_FACING = "Anticlockwise from +x, which is to the right. Leave it blank to face the"
_TILT = "Down from level: 90 looks straight down. Leave it blank to tilt towards the seats."
_CHANNEL = "From 1. Leave it blank for the one that interferes least."
_NAME = Spec("", "Name", "Shown on the plan and in reports.")
_SHAPE = {"name": _NAME, "bottom_m": SHAPE_SPECS["bottom_m"], "top_m": SHAPE_SPECS["top_m"]}

PROPERTIES: dict[str, dict[str, Spec]] = {
    "seats": {
        "id": Spec("", "Label", "The seat's name in results."),
        "section": SECTION_SPEC,
        "z_m": Spec("", "Floor height", "Of the floor under the seat.", "m", HEIGHTS_M),
        "facing_deg": Spec("", "Facing", f"{_FACING} stage.", "°", _DEGREES, automatic="Stage"),
        "occupied": Spec("", "Occupied", "An empty seat blocks nobody.", choices=_YES_NO),
        "picked": Spec("", "Active user", "Served when users are picked.", choices=_YES_NO),
    },
    "aps": {
        "name": _NAME,
        "z_m": Spec("", "Height", "Of the antenna, above the datum of the floors.", "m", HEIGHTS_M),
        "facing_deg": Spec("", "Facing", f"{_FACING} seats.", "°", _DEGREES, automatic="Auto"),
        "tilt_deg": Spec("", "Tilt", _TILT, "°", (-90.0, 90.0), automatic="Auto"),
        "channel": Spec("", "Channel", _CHANNEL, limits=(1, MAX_CHANNEL), automatic="Auto"),
        "pinned": Spec("", "Pinned", "Automatic placement leaves it in place.", choices=_YES_NO),
    },
    "obstacles": _SHAPE | {"material": SHAPE_SPECS["material"]},
    "mounts": _SHAPE,
}
POSITION = {
    f"{axis}_m": Spec(
        "", f"Position {axis}", "Of the middle of what is selected.", "m", _ANYWHERE_M
    )
    for axis in "xy"
}


def values_of(venue: Venue, selection: Selection, home: str) -> dict[str, Any]:
    """Of the selected seats, APs, obstacles or mounts."""
    indexes, values = getattr(selection, home), {}
    for name in PROPERTIES[home] if len(indexes) else ():
        if home in ITEMS:
            each = [getattr(getattr(venue, home)[index], name) for index in indexes]
        else:
            column = getattr(venue.seats, name)[indexes]
            each = (
                column.tolist() if column.dtype == object else np.unique(column)[[0, -1]].tolist()
            )
        distinct = {None if value != value else value for value in each}  # NaN is automatic
        value = distinct.pop() if len(distinct) == 1 else MIXED
        if len(indexes) == 1 or name not in ("id", "name"):
            values[name] = _YES_NO[value] if isinstance(value, bool) else value
    return values


def with_value(venue: Venue, selection: Selection, home: str, name: str, value: Any) -> Venue:
    if name in ("id", "name") and not value:
        raise InputError("A name cannot be blank.")
    value = value == "yes" if PROPERTIES[home][name].choices == _YES_NO else value
    if home == "seats":
        return edits.with_seats(
            venue, selection.seats, **{name: np.nan if value is None else value}
        )
    if home == "mounts" and name != "name":  # a mount at one height is the usual case
        for index in selection.mounts:
            mount = venue.mounts[index]
            ends = {
                "bottom_m": min(mount.bottom_m, value),
                "top_m": max(mount.top_m, value),
                name: value,
            }
            venue = edits.with_items(venue, home, [index], **ends)
        return venue
    return edits.with_items(venue, home, getattr(selection, home), **{name: value})
