"""How a file's axes and units map to the plan."""

from dataclasses import dataclass

import numpy as np

from venueplanner.core.errors import InputError
from venueplanner.core.values import Floats
from venueplanner.files.import_log import Findings
from venueplanner.files.layouts.layout import SEAT, Layout
from venueplanner.files.layouts.options import METRES_PER_UNIT, ImportOptions
from venueplanner.files.layouts.plan.scale import FEW_SEATS, metres_per_unit
from venueplanner.venue.limits import MAX_COORDINATE_M

_LARGEST_COORDINATE = MAX_COORDINATE_M / min(METRES_PER_UNIT.values())
_LARGEST_PAGE = 100_000  # pixels; larger numbers are those of a survey


@dataclass(frozen=True)
class Frame:
    metres_per_unit: float = 1.0
    y_down: bool = False
    y_is_height: bool = False

    def positions_m(self, layout: Layout) -> Floats:
        return self.points_m(layout.xyz, layout.height_units)

    def points_m(self, xyz: Floats, height_units: str | None = None) -> Floats:
        height_scale = METRES_PER_UNIT.get(height_units or "", self.metres_per_unit)
        scales = np.array([self.metres_per_unit, self.metres_per_unit, height_scale])
        xyz_m = _z_up(xyz, self.y_is_height) * scales
        if self.y_down:
            xyz_m[:, 1] = 0.0 - xyz_m[:, 1]
        # 550 mm should be 0.55 m and not 0.5500000000000001.
        return np.where(scales == 1, xyz_m, xyz_m.round(9))

    def facings_deg(self, layout: Layout) -> Floats:
        facing_deg = layout.values.get("facing", np.full(len(layout.xyz), np.nan))
        return -facing_deg % 360 if self.y_down else facing_deg

    def lines_m(self, layout: Layout) -> Floats:
        flip = -1 if self.y_down else 1
        return (layout.lines * [1, flip, 1, flip] * self.metres_per_unit).round(4)


def choose_frame(layout: Layout, options: ImportOptions, findings: Findings) -> Frame:
    check_range(layout, layout.xyz, _LARGEST_COORDINATE)
    y_is_height = _y_is_height(layout, options, findings)
    scale = metres_per_unit(layout, _z_up(layout.xyz, y_is_height), options, findings)
    y_down = _y_down(layout, options, findings)
    findings.choose(height_axis="y" if y_is_height else "z", y_direction="down" if y_down else "up")
    return Frame(scale, y_down, y_is_height)


def check_range(layout: Layout, xyz: Floats, largest: float) -> None:
    for index, axis in np.argwhere(np.abs(xyz) > largest)[:1]:
        raise InputError(
            f"{layout.at(index)}: the coordinate {xyz[index, axis]:g} is beyond the limit of "
            f"±{MAX_COORDINATE_M:,.0f} m."
        )


def _z_up(xyz: Floats, y_is_height: bool) -> Floats:
    return xyz[:, [0, 2, 1]] if y_is_height else xyz


def _y_is_height(layout: Layout, options: ImportOptions, findings: Findings) -> bool:
    no_z = np.flatnonzero(np.isnan(layout.xyz[:, 2]))
    if options.height_axis == "y" and len(no_z):
        raise InputError(f"{layout.at(no_z[0])}: z is missing, so y cannot be the height.")
    if options.height_axis:
        return options.height_axis == "y"
    _, y, z = layout.xyz[layout.kind == SEAT].T
    if not layout.z_may_be_depth or len(no_z) or len(z) <= FEW_SEATS:
        return False
    # No seating is as steep as this, even with balconies.
    if np.ptp(z) > 1.2 * np.ptp(y) and len(set(z.tolist())) > 2:
        findings.doubt(
            f"y was taken as the height and z as the depth, since the seats span {np.ptp(z):.4g} "
            f"in z and only {np.ptp(y):.4g} in y.",
            "--height-axis",
        )
        return True
    return False


def _y_down(layout: Layout, options: ImportOptions, findings: Findings) -> bool:
    if options.y_direction:
        return options.y_direction == "down"
    seats = layout.xyz[layout.kind == SEAT]
    on_a_page = bool(options.seat_pitch_m and (seats[:, :2] >= 0).all())
    # JSON with no scale and no heights is made for a web page.
    flat_json = findings.of_records and not layout.units and np.isnan(seats[:, 2]).all()
    web_page = on_a_page and flat_json and (seats[:, :2] < _LARGEST_PAGE).all()
    if layout.y_down is not None and not web_page:
        return layout.y_down
    xy = layout.xyz[:, :2]
    if layout.units == "px" or web_page or (on_a_page and (xy == xy.round()).all()):
        findings.doubt("The positions look like pixels, so y runs down the page.", "--y-direction")
        return True
    return False
