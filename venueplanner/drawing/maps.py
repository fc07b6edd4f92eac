"""Figures for each seat, turned into colours and a legend."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from venueplanner.allocation.result import Run
from venueplanner.core.values import Floats, Ints
from venueplanner.drawing.colours import GOOD, RAMP_STEPS, Rgb, rgb, series_colour
from venueplanner.drawing.viewport import round_step
from venueplanner.venue.model import Venue

if TYPE_CHECKING:  # these load numba, which the window starts without
    from venueplanner.blockage.coverage import Coverage


@dataclass(frozen=True, eq=False)
class Scale:
    """Colours for values from `low` to `high`, or for named kinds."""

    title: str
    colours: Rgb
    low: float = 0.0
    high: float = 1.0
    pattern: str = "{:.0%}"
    kinds: tuple[str, ...] = ()

    def shade(self, values: Floats) -> Ints:
        """Indexes into `colours`; NaN takes the one past the end."""
        steps = (
            values if self.kinds else (values - self.low) * (RAMP_STEPS / (self.high - self.low))
        )
        count = len(self.colours)
        return np.where(np.isnan(values), count, steps.clip(0, count - 1)).astype(np.int64)

    def label(self, value: float) -> str:
        if math.isnan(value):
            return "–"
        return (
            self.kinds[int(value)] if self.kinds else self.pattern.format(value).replace("-", "−")
        )


@dataclass(frozen=True, eq=False)
class SeatMap:
    scale: Scale
    values: Floats  # NaN where a seat has none


def any_ap_map(found: "Coverage") -> SeatMap:
    return SeatMap(Scale("Chance of line of sight to any AP", GOOD), found.p_any)


def one_ap_map(found: "Coverage", ap: int) -> SeatMap:
    title = f"Chance of line of sight to {found.venue.aps[ap].name}"
    return SeatMap(Scale(title, GOOD), found.p_by_ap[ap])


def best_ap_map(found: "Coverage") -> SeatMap:
    names = tuple(ap.name for ap in found.venue.aps)
    scale = Scale(
        "AP most often in sight", rgb(*map(series_colour, range(len(names)))), kinds=names
    )
    return SeatMap(scale, np.where(found.p_any > 0, found.p_los.argmax(axis=1), np.nan))


def power_map(power_dbm: Floats) -> SeatMap:
    return quantity_map("Expected 802.11ad signal (dBm): a ceiling", power_dbm)


def phy_rate_map(rate_mbps: Floats) -> SeatMap:
    title = "Expected 802.11ad rate (Mbit/s): a single-link ceiling"
    return SeatMap(Scale(title, GOOD, 0, 4620, "{:,.0f}"), rate_mbps)


def floor_map(venue: Venue) -> SeatMap:
    return quantity_map("Floor height (m)", venue.seats.z_m)


def rate_map(run: Run) -> SeatMap:
    rate_mbps = np.full(len(run.venue.seats), np.nan)
    rate_mbps[run.seat] = run.allocation.rate * run.settings.bandwidth_mhz
    return quantity_map("Rate of each active user (Mbit/s)", rate_mbps, low=0)


def outage_map(title: str, outage: Floats) -> SeatMap:
    return SeatMap(Scale(title, GOOD[::-1]), outage)


def quantity_map(title: str, values: Floats, low: float | None = None) -> SeatMap:
    """With a scale whose ends and middle are round numbers."""
    known = values[np.isfinite(values)]
    least, most = (known.min(), known.max()) if len(known) else (0.0, 0.0)
    least = least if low is None else low
    step = round_step((most - least) / 20 or 0.5)
    least = math.floor(least / step) * step
    span = 2 * step * max(math.ceil((most - least) / step / 2), 1)
    return SeatMap(Scale(title, GOOD, least, least + span, "{:,.6g}"), values)
