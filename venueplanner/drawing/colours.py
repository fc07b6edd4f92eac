"""The colours of plans and charts. Maps and series stay distinct under colour blindness."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Rgb = NDArray[np.uint32]  # 0xRRGGBB


@dataclass(frozen=True)
class Theme:
    canvas: str
    panel: str
    window: str
    line: str
    grid: str
    ink: str
    muted: str
    accent: str
    warning: str
    seat: str  # a seat with no figure to show
    solid: str  # obstacles and the stage
    shadow: str
    shadow_opacity: float
    good: str  # a requirement that is met


# fmt: off
LIGHT = Theme(
    canvas="#fbfcfd", panel="#ffffff", window="#f1f3f6", line="#d3d8e0", grid="#e9ecf1",
    ink="#1b2330", muted="#5d6877", accent="#1b66d6", warning="#a85200", seat="#c9cfd8",
    solid="#6b7686", shadow="#3c4a63", shadow_opacity=0.38, good="#007a58")
DARK = Theme(
    canvas="#2a313d", panel="#1c2129", window="#161a21", line="#3a4350", grid="#333b48",
    ink="#e7ebf1", muted="#9aa5b4", accent="#62a3ff", warning="#ffb454", seat="#4d5766",
    solid="#96a1b1", shadow="#000000", shadow_opacity=0.6, good="#4fd1a5")

# Okabe and Ito's set, then Tol's muted one.
SERIES = (
    "#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442", "#882255",
    "#6a5acd", "#999933", "#44aa99", "#cc6677", "#117733", "#aa4499", "#88ccee", "#ddcc77")
CAUSES = {"clear": "#00a87a", "self": "#8b95a5", "seat": "#e8710a", "obstacle": "#b0569b"}
CAUSE_LABELS = {"clear": "Clear", "self": "Own body", "seat": "Neighbour", "obstacle": "Obstacle"}
# fmt: on

RAMP_STEPS = 64


def rgb(*colours: str) -> Rgb:
    return np.array([int(colour[1:], 16) for colour in colours], dtype=np.uint32)


def _ramp(*stops: str) -> Rgb:
    at = np.linspace(0, len(stops) - 1, RAMP_STEPS)
    red, green, blue = (
        np.interp(at, range(len(stops)), rgb(*stops) >> shift & 255).round().astype(np.uint32)
        for shift in (16, 8, 0)
    )
    return red << 16 | green << 8 | blue


# For service, where bright is always good: viridis, with its dark end lifted so that the worst
# seats show on the dark theme too. For gains: part of inferno.
GOOD = _ramp("#611a94", "#4f46a5", "#3567a3", "#268596", "#1fa187", "#4ac16d", "#a0da39", "#f4e11e")
HEAT = _ramp("#420a68", "#932667", "#dd513a", "#fca50a", "#f6e06a")


def faded(colours: Rgb) -> Rgb:
    """Half way to a middle grey, which reads as dimmed in both themes."""
    return (colours >> 1 & np.uint32(0x7F7F7F)) + np.uint32(0x4A4C50)


def series_colour(index: int) -> str:
    return SERIES[index % len(SERIES)]
