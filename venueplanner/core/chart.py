"""A line chart as data, which the window, the PDF and PNG exports all draw."""

from dataclasses import dataclass

from numpy.typing import ArrayLike


@dataclass(frozen=True, eq=False)
class Series:
    label: str
    x: ArrayLike
    y: ArrayLike  # NaN leaves a point out
    half_width: ArrayLike | None = None  # of each point's interval


@dataclass(frozen=True, eq=False)
class Chart:
    title: str
    x_label: str
    y_label: str
    series: tuple[Series, ...]
    x_ticks: tuple[str, ...] = ()  # names for x = 0, 1, 2, ... when x is not a quantity
