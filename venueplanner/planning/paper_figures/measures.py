"""What one snapshot adds to each figure."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from venueplanner.allocation.objectives import BY_NAME
from venueplanner.allocation.paper.annealing import split_antennas
from venueplanner.allocation.paper.mwcs import assign
from venueplanner.allocation.paper.split_table import tabulate
from venueplanner.allocation.power.served_round import serve
from venueplanner.allocation.result import Run
from venueplanner.allocation.run import compare_methods
from venueplanner.allocation.snapshot import SEARCH, draw_snapshot, stream
from venueplanner.core.progress import Progress
from venueplanner.core.settings import Settings
from venueplanner.planning.paper_figures import optima
from venueplanner.planning.paper_figures import result as named
from venueplanner.planning.paper_figures.result import DETAIL, RATE, SERVED, Key, Readings
from venueplanner.radio.evaluator import Evaluator
from venueplanner.radio.schedule import NOBODY
from venueplanner.venue.model import AccessPoint, Venue

ITERATIONS_SHOWN = 30


@dataclass(frozen=True)
class Bench:
    """One seed's experiments. Only Figure 10 leaves the venue's own APs, for `layouts`."""

    venue: Venue
    settings: Settings
    layouts: dict[int, tuple[AccessPoint, ...]]
    progress: Progress

    def case(self, case: tuple[int, int, int], **changes: Any) -> tuple[Venue, Settings]:
        users, aps, chains = case
        settings = replace(
            self.settings, active_users="random", users=users, rf_chains=chains, **changes
        )
        return replace(self.venue, aps=self.venue.aps[:aps]), settings


def stage_1(bench: Bench) -> Readings:
    """Figure 6: MWCS from both starts, against the best of all schedules."""
    found = Readings()
    for case in named.STAGE_1_CASES:
        venue, settings = bench.case(case)
        channel, panel = draw_snapshot(venue, settings).channel, named.case_name(case)
        best = optima.best_schedule_rate(channel, settings)
        for start in ("strongest", "random"):
            started = replace(settings, mwcs_start=start)
            rates = assign(channel, started, stream(settings, SEARCH), bench.progress)[1].sum_rate
            for step in range(ITERATIONS_SHOWN + 1):
                found[Key(panel, f"{start} start", step)] = rates[min(step, len(rates) - 1)]
                found[Key(panel, "optimum", step)] = best
            found[Key(DETAIL, f"{panel}, {start} start, sum rate")] = rates[-1]
            found[Key(DETAIL, f"{panel}, {start} start, iterations")] = len(rates) - 1
    return found


def stage_2(bench: Bench) -> Readings:
    """Figure 7: annealing against the best of all splits, and against polishing where too many."""
    found = Readings()
    for case in (named.STAGE_2_CASE, named.LARGE_CASE):
        venue, settings = bench.case(case)
        channel, rng = draw_snapshot(venue, settings).channel, stream(settings, SEARCH)
        groups = assign(channel, settings, rng, bench.progress)[0]
        split, trace = split_antennas(channel, groups, settings, rng, bench.progress)
        table, panel = tabulate(channel, groups, settings, bench.progress), named.case_name(case)
        if case == named.STAGE_2_CASE:
            best, series = optima.best_split_rate(table), "optimum"
        else:
            choice = split.split[split.user[:, :, 1] != NOBODY] - settings.fewest_antennas
            best, series = optima.polished_split_rate(table, choice), "polished"
        for at in np.linspace(0, len(trace.step) - 1, 26).astype(int):
            found[Key(panel, "annealing", int(trace.step[at]))] = float(trace.sum_rate[at])
            found[Key(panel, series, int(trace.step[at]))] = best
    return found


def power(bench: Bench) -> Readings:
    """Figure 8."""
    return _against_tdma(bench, "total_power_dbm", named.POWERS_DBM)


def antennas(bench: Bench) -> Readings:
    """Figure 9."""
    return _against_tdma(bench, "antennas", named.ANTENNAS)


def _against_tdma(bench: Bench, setting: str, values: Sequence[int]) -> Readings:
    found = Readings()
    for blocked, value in itertools.product((True, False), values):
        blockage = bench.settings.blockage if blocked else "none"
        case = bench.case(named.LARGE_CASE, blockage=blockage, **{setting: value})
        for run in compare_methods(*case, ("paper", *named.BASELINES), bench.progress):
            found |= _both_ways(named.line_name(run.settings.method, blocked), value, run)
    return found


def ap_count(bench: Bench) -> Readings:
    """Figure 10. The paper does not say whether more APs bring more chains, so both are tried."""
    found = Readings()
    for (setup, (power_dbm, elements)), (held, height_m), aps in itertools.product(
        named.SETUPS.items(), named.DEVICE_HEIGHTS_M.items(), named.AP_COUNTS
    ):
        cases = {named.SHARED_CHAINS: (30, aps, 24 // aps), named.OWN_CHAINS: (24, aps, 12)}
        for panel, case in cases.items():
            venue, settings = bench.case(
                case, total_power_dbm=power_dbm, antennas=elements, device_height_m=height_m
            )
            placed = replace(venue, aps=bench.layouts[aps])
            result = compare_methods(placed, settings, ["paper"], bench.progress)[0].allocation
            found[Key(panel, f"{setup}, {held}", aps)] = result.sum_rate * result.feasible
    return found


def optimality(bench: Bench) -> Readings:
    """Figure 11."""
    found = Readings()
    for power_dbm in named.SMALL_POWERS_DBM:
        case = bench.case(named.SMALL_CASE, antennas=60, total_power_dbm=power_dbm)
        runs = compare_methods(*case, ("paper", "refined", "exhaustive"), bench.progress)
        for run in runs:
            found |= _both_ways(run.settings.method, power_dbm, run)
        found[Key(SERVED, named.ISOLATED, power_dbm)] = rate = _isolated(runs[0], bench.progress)
        found[Key(RATE, named.ISOLATED, power_dbm)] = rate * runs[0].allocation.feasible
    return found


def _both_ways(series: str, x: float, run: Run) -> Readings:
    rate = run.allocation.sum_rate
    return {Key(RATE, series, x): rate * run.allocation.feasible, Key(SERVED, series, x): rate}


def _isolated(run: Run, progress: Progress) -> float:
    """The sum rate of the same schedule if each user heard only its own AP."""
    own = run.allocation.ap[:, None] == np.arange(run.channel.aps)
    evaluator = Evaluator(
        replace(run.channel, gain=run.channel.gain * own[..., None]), run.settings
    )
    return sum(
        serve(evaluator, slot.schedule, BY_NAME[run.settings.objective], progress).rate.sum()
        for slot in run.allocation.slots
    )


BY_FIGURE = {6: stage_1, 7: stage_2, 8: power, 9: antennas, 10: ap_count, 11: optimality}
