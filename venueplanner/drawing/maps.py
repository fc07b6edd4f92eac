"""Figures for each seat, turned into colours and a legend."""

import math
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from venueplanner.allocation.result import Run
from venueplanner.capacity.bounds import TOP_RATE_MBPS
from venueplanner.capacity.result import Verdict
from venueplanner.core.values import Floats, Ints
from venueplanner.drawing.colours import GOOD, RAMP_STEPS, Rgb, rgb, series_colour
from venueplanner.drawing.viewport import round_step
from venueplanner.propagation.signal_map import SignalMap
from venueplanner.venue.model import AccessPoint, Venue

if TYPE_CHECKING:  # these load numba, which the window starts without
    from venueplanner.blockage.coverage import Coverage

_SIGNAL_RANGE_DBM, _SINR_RANGE_DB = (-90.0, -30.0), (-10.0, 50.0)


@dataclass(frozen=True, eq=False)
class Scale:
    """Colours for values from `low` to `high`, or for named kinds."""

    title: str
    colours: Rgb
    low: float = 0.0
    high: float = 1.0
    pattern: str = "{:.0%}"
    kinds: tuple[str, ...] = ()
    finest_step: float = 0.0  # of the ends, when it is fitted to values; 0 leaves it as it is
    open_ends: tuple[bool, bool] = (False, False)  # some values lie below low, or above high

    def fitted(self, values: Floats) -> "Scale":
        """Narrowed to round ends about the values, bar the odd hundredth at either end."""
        known = values[np.isfinite(values)]
        if not self.finest_step or not len(known):
            return self
        least, most = np.percentile(known, (1, 99)).clip(self.low, self.high).tolist()
        step = max(round_step((most - least) / 20 or self.finest_step), self.finest_step)
        low, high = _round_ends(least, most, step)
        overhang = max(high - self.high, 0)
        return self.between(max(low - overhang, self.low), high - overhang, values)

    def between(self, low: float, high: float, values: Floats) -> "Scale":
        least, most = np.fmin.reduce(values, initial=low), np.fmax.reduce(values, initial=high)
        open_ends = bool(least < low - 1e-9), bool(most > high + 1e-9)
        return replace(self, low=low, high=high, open_ends=open_ends)

    def tick_labels(self) -> tuple[str, str, str]:
        below, above = self.open_ends
        middle = self.label((self.low + self.high) / 2)
        return "≤" * below + self.label(self.low), middle, "≥" * above + self.label(self.high)

    def shade(self, values: Floats) -> Ints:
        """Indexes into `colours`; NaN takes the one past the end."""
        steps = (
            values if self.kinds else (values - self.low) * (RAMP_STEPS / (self.high - self.low))
        )
        count = len(self.colours)
        return np.where(np.isnan(values), count, steps.clip(0, count - 1)).astype(np.int64)

    def label(self, value: float) -> str:
        if not math.isfinite(value):
            return "–"
        return (
            self.kinds[int(value)] if self.kinds else self.pattern.format(value).replace("-", "−")
        )


@dataclass(frozen=True, eq=False)
class SeatMap:
    scale: Scale
    values: Floats  # NaN where a seat has none

    def fitted(self) -> "SeatMap":
        return SeatMap(self.scale.fitted(self.values), self.values)


def any_ap_map(found: "Coverage") -> SeatMap:
    return share_map("Chance of line of sight to any AP", found.p_any)


def one_ap_map(found: "Coverage", ap: int) -> SeatMap:
    title = f"Chance of line of sight to {found.venue.aps[ap].name}"
    return share_map(title, found.p_by_ap[ap])


def best_ap_map(found: "Coverage") -> SeatMap:
    best = np.where(found.p_any > 0, found.p_los.argmax(axis=1), np.nan)
    return _ap_map("AP most often in sight", found.venue.aps, best)


def signal_map(found: SignalMap) -> SeatMap:
    """A seat with no path at all takes the colour of the weakest."""
    scale = Scale("Median signal (dBm)", GOOD, *_SIGNAL_RANGE_DBM, "{:.0f}", finest_step=1)
    return SeatMap(scale, np.nan_to_num(found.median_dbm, nan=-np.inf))


def link_rate_map(found: SignalMap) -> SeatMap:
    title = "Mean single-link rate (Mbit/s)"
    scale = Scale(title, GOOD, 0, TOP_RATE_MBPS, "{:,.0f}", finest_step=100)
    return SeatMap(scale, found.rate_mbps)


def link_outage_map(found: SignalMap) -> SeatMap:
    return outage_map("Outage: no AP gives a link", found.outage)


def serving_ap_map(found: SignalMap) -> SeatMap:
    serving = np.where(found.serving_ap < 0, np.nan, found.serving_ap)
    return _ap_map("Serving AP", found.venue.aps, serving)


def satisfied_map(verdict: Verdict) -> SeatMap:
    title = f"Chance of {verdict.settings.demand_mbps:,g} Mbit/s in a full house"
    # Never narrow, or seats that are nearly always satisfied would take the worst colour.
    return SeatMap(Scale(title, GOOD, finest_step=0.2), verdict.seats.satisfied)


def throughput_map(verdict: Verdict) -> SeatMap:
    most_mbps = TOP_RATE_MBPS * verdict.settings.efficiency
    scale = Scale("Mean throughput (Mbit/s)", GOOD, 0, most_mbps, "{:,.0f}", finest_step=5)
    return SeatMap(scale, verdict.seats.mean_mbps)


def sinr_map(verdict: Verdict) -> SeatMap:
    scale = Scale("Mean SINR (dB)", GOOD, *_SINR_RANGE_DB, "{:.0f}", finest_step=1)
    return SeatMap(scale, verdict.seats.sinr_db)


def channel_map(verdict: Verdict) -> SeatMap:
    count = max(ap.channel or 1 for ap in verdict.aps)
    names = tuple(str(channel + 1) for channel in range(count))
    scale = Scale("Channel", rgb(*map(series_colour, range(count))), kinds=names)
    return SeatMap(scale, verdict.seat_channels - 1)


OF_VERDICT = {
    "satisfied": satisfied_map,
    "throughput": throughput_map,
    "sinr": sinr_map,
    "channel": channel_map,
}


def floor_map(venue: Venue) -> SeatMap:
    return quantity_map("Floor height (m)", venue.seats.z_m)


def rate_map(run: Run) -> SeatMap:
    rate_mbps = np.full(len(run.venue.seats), np.nan)
    rate_mbps[run.seat] = run.allocation.rate * run.settings.bandwidth_mhz
    return quantity_map("Rate of each active user (Mbit/s)", rate_mbps, low=0)


def share_map(title: str, shares: Floats) -> SeatMap:
    return SeatMap(Scale(title, GOOD, finest_step=0.02), shares)


def outage_map(title: str, outage: Floats) -> SeatMap:
    return SeatMap(Scale(title, GOOD[::-1], finest_step=0.02), outage)


def quantity_map(title: str, values: Floats, low: float | None = None) -> SeatMap:
    """With a scale that holds every value, and whose ends and middle are round numbers."""
    known = values[np.isfinite(values)]
    least, most = (known.min(), known.max()) if len(known) else (0.0, 0.0)
    least = least if low is None else low
    ends = _round_ends(least, most, round_step((most - least) / 20 or 0.5))
    return SeatMap(Scale(title, GOOD, *ends, "{:,.6g}"), values)


def _ap_map(title: str, aps: tuple[AccessPoint, ...], ap: Floats) -> SeatMap:
    colours = rgb(*map(series_colour, range(len(aps))))
    return SeatMap(Scale(title, colours, kinds=tuple(each.name for each in aps)), ap)


def _round_ends(least: float, most: float, step: float) -> tuple[float, float]:
    """Multiples of `step` about the two values, with another half way between them."""
    low = math.floor(least / step + 1e-9) * step
    return low, low + 2 * step * max(math.ceil((most - low) / step / 2 - 1e-9), 1)
