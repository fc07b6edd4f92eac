"""The paper's claims, each beside what the experiments found."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from venueplanner.planning.paper_figures import result as named
from venueplanner.planning.paper_figures.result import DETAIL, RATE, SERVED, Findings, line_name
from venueplanner.planning.studies.estimate import Estimate, gain_percent, mean_of


class Claim(NamedTuple):
    quantity: str
    paper: float | None
    found: Estimate
    as_served: Estimate = Estimate(math.nan, math.nan)  # where infeasible snapshots can count


def claims(findings: Findings, figure: int) -> list[Claim]:
    return list(_BY_FIGURE[figure](findings, figure))


def _share(gain: Estimate) -> Estimate:
    return replace(gain, mean=100 + gain.mean)


def _stage_1(findings: Findings, figure: int) -> Iterator[Claim]:
    for case in named.STAGE_1_CASES:
        panel = named.case_name(case)
        best = findings.line(figure, panel, "optimum")[1][0]
        for start in ("strongest", "random"):
            name, stated = f"{panel}, {start} start", start == "strongest"
            rate, steps = (
                findings.line(figure, DETAIL, f"{name}, {what}")[1][0]
                for what in ("sum rate", "iterations")
            )
            share = _share(gain_percent(rate, best))
            yield Claim(f"MWCS, {name}: % of optimum", 97.7 if stated else None, share)
            yield Claim(f"MWCS, {name}: iterations", 13 if stated else None, mean_of(steps))


def _stage_2(findings: Findings, figure: int) -> Iterator[Claim]:
    for case, series in ((named.STAGE_2_CASE, "optimum"), (named.LARGE_CASE, "polished")):
        panel, stated = named.case_name(case), 100 if series == "optimum" else None
        rate, best = (findings.line(figure, panel, name)[1][-1] for name in ("annealing", series))
        yield Claim(f"Annealing, {panel}: % of {series}", stated, _share(gain_percent(rate, best)))
        reached = mean_of(100 * np.isclose(rate, best, rtol=1e-9))
        yield Claim(f"Annealing, {panel}: % of runs that reach it", stated, reached)


def _gain(
    findings: Findings, figure: int, series: str, baseline: str, paper: float | None
) -> Claim:
    """Over the whole sweep. A run is one sample, since its points share a snapshot."""
    found, as_served = (
        gain_percent(*(findings.line(figure, panel, s)[1].sum(axis=0) for s in (series, baseline)))
        for panel in (RATE, SERVED)
    )
    return Claim(f"% by which {series} is above {baseline}", paper, found, as_served)


def _against_tdma(findings: Findings, figure: int) -> Iterator[Claim]:
    stated = {8: (23, 30.5, 9.2), 9: (29.5, 34, 9.2)}[figure]
    blockages = ((True, True), (False, False), (True, False))
    for (noma, tdma), paper in zip(blockages, stated, strict=True):
        for baseline in named.BASELINES:
            yield _gain(
                findings, figure, line_name("paper", noma), line_name(baseline, tdma), paper
            )


def _ap_count(findings: Findings, figure: int) -> Iterator[Claim]:
    for panel, series in dict.fromkeys(key[:2] for key in findings.samples[figure]):
        counts, samples = findings.line(figure, panel, series)
        best = int(samples.mean(axis=1).argmax())
        stated = 1 if series == "high, hand" else 3
        yield Claim(f"{panel}; {series}: best APs", stated, Estimate(counts[best], math.nan))
        lead = gain_percent(samples[best], samples[counts.index(stated)])
        yield Claim(f"{panel}; {series}: % above the paper's best", None, lead)


def _optimality(findings: Findings, figure: int) -> Iterator[Claim]:
    yield _gain(findings, figure, "paper", "exhaustive", -11.4)
    yield _gain(findings, figure, "refined", "exhaustive", None)
    yield _gain(findings, figure, named.ISOLATED, "paper", None)


_BY_FIGURE: dict[int, Callable[[Findings, int], Iterator[Claim]]] = {
    6: _stage_1,
    7: _stage_2,
    8: _against_tdma,
    9: _against_tdma,
    10: _ap_count,
    11: _optimality,
}
