"""A chart as data, which the window, the PDF and PNG exports all draw."""

from dataclasses import dataclass
from typing import Literal

from numpy.typing import ArrayLike

# line: joined, with a dot on each point while they are few. points: not joined.
# bound: dashed, for a limit that no result can pass. bars: from zero, as wide as their spacing.
Style = Literal["line", "points", "bound", "bars"]


@dataclass(frozen=True, eq=False)
class Series:
    label: str
    x: ArrayLike
    y: ArrayLike  # NaN leaves a point out
    half_width: ArrayLike | None = None  # of each point's interval
    style: Style = "line"
    point_labels: tuple[str, ...] = ()  # one for each point, written beside it; "" for none
    colours: tuple[str, ...] = ()  # "#rrggbb": one for all, or one for each bar or point


@dataclass(frozen=True)
class Reference:
    """A labelled dashed line across the chart, such as a requirement. Give `x` or `y`."""

    label: str
    x: float | None = None
    y: float | None = None


@dataclass(frozen=True)
class Axis:
    """How an axis differs from the default, which is linear and fits the data."""

    low: float | None = None
    high: float | None = None
    log: bool = False  # values that are not positive are left out
    suffix: str = ""  # after each tick's number, such as "%"


@dataclass(frozen=True, eq=False)
class Chart:
    title: str
    x_label: str
    y_label: str
    series: tuple[Series, ...]
    x_ticks: tuple[str, ...] = ()  # names for x = 0, 1, 2, ... when x is not a quantity
    references: tuple[Reference, ...] = ()
    x_axis: Axis = Axis()
    y_axis: Axis = Axis()
    note: str = ""  # a sentence under the title; with no points, it stands in the plot's place
