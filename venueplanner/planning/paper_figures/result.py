"""What the experiments vary, and what they found. Importing this loads no solver."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from venueplanner.core.values import Floats

FIGURES = (6, 7, 8, 9, 10, 11)
USUAL_RUNS = 200

# The paper's figures are not in its source, so these are our choices but for what its text states.
STAGE_1_CASES = ((9, 3, 2), (7, 2, 2))  # users, APs, chains; the first has its 11,130 assignments
STAGE_2_CASE = (7, 2, 2)
LARGE_CASE = (43, 3, 12)
SMALL_CASE = (5, 2, 2)
POWERS_DBM = (20, 25, 30, 35, 40)
ANTENNAS = (60, 120, 180, 240)
SMALL_POWERS_DBM = (10, 20, 30)
AP_COUNTS = (1, 2, 3, 4, 6)
SETUPS = {"low": (20, 240), "medium": (25, 120), "high": (30, 60)}  # dBm and antennas
DEVICE_HEIGHTS_M = {"hand": 0.7, "pocket": 0.5}
BASELINES = ("tdma", "tdma-rounds")

# Panels. The first two have the same series: with infeasible snapshots as zero, and as served.
RATE, SERVED, DETAIL = "sum rate", "sum rate as served", "detail"
SHARED_CHAINS, OWN_CHAINS = "24 chains in all, 30 users", "12 chains each, 24 users"
ISOLATED = "paper, no inter-AP interference"


class Key(NamedTuple):
    """One point of one line of a figure."""

    panel: str
    series: str
    x: float = 0


Readings = dict[Key, float]


@dataclass(frozen=True)
class Findings:
    runs: int
    samples: dict[int, dict[Key, Floats]]  # by figure; an entry for each run that did not fail
    failures: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()

    def line(self, figure: int, panel: str, series: str) -> tuple[list[float], Floats]:
        """The x values, and the samples shaped (x, runs)."""
        keys = [key for key in self.samples[figure] if key[:2] == (panel, series)]
        return [key.x for key in keys], np.array([self.samples[figure][key] for key in keys])


def case_name(case: tuple[int, int, int]) -> str:
    return "K={}, B={}, N={}".format(*case)


def line_name(method: str, blocked: bool) -> str:
    return method if blocked else f"{method}, no blockage"
