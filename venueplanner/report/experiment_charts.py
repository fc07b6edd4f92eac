"""The experiments as tables and charts."""

from venueplanner.core.chart import Chart, Series
from venueplanner.planning.paper_figures.claims import claims
from venueplanner.planning.paper_figures.result import DETAIL, Findings
from venueplanner.planning.studies.estimate import mean_of
from venueplanner.report.study_charts import SUM_RATE
from venueplanner.report.table import Column, Table

X_LABELS = {
    6: "Iteration",
    7: "Annealing step",
    8: "Total power (dBm)",
    9: "Antennas per AP",
    10: "Number of APs",
    11: "Total power (dBm)",
}
CLAIM_COLUMNS = (
    Column("figure", "Figure"),
    Column("quantity", "Quantity"),
    Column("paper", "Paper"),
    Column("found", "Found", 2),
    Column("found_ci95", "±", 2),
    Column("as_served", "As served", 2),
    Column("as_served_ci95", "±", 2),
    Column("runs", "Runs"),
)
POINT_COLUMNS = tuple(
    Column(key, key) for key in ("figure", "panel", "series", "x", "mean", "ci95")
)


def claim_table(findings: Findings) -> Table:
    rows = [
        (
            *(figure, claim.quantity, claim.paper),
            *(claim.found.mean, claim.found.half_width),
            *(claim.as_served.mean, claim.as_served.half_width),
            len(next(iter(samples.values()))),
        )
        for figure, samples in findings.samples.items()
        for claim in claims(findings, figure)
    ]
    return Table("The paper's claims", CLAIM_COLUMNS, rows)


def point_table(findings: Findings) -> Table:
    """Every point of every figure."""
    rows = [
        (figure, *key, *vars(mean_of(values)).values())
        for figure, samples in findings.samples.items()
        for key, values in samples.items()
    ]
    return Table("Points", POINT_COLUMNS, rows)


def figure_charts(findings: Findings) -> dict[str, Chart]:
    """By names such as `figure-8a`, with a letter for each panel."""
    charts = {}
    for figure, samples in findings.samples.items():
        panels = dict.fromkeys(key.panel for key in samples if key.panel != DETAIL)
        for letter, panel in zip("ab", panels, strict=True):
            names = dict.fromkeys(key.series for key in samples if key.panel == panel)
            lines = tuple(_series(findings, figure, panel, name) for name in names)
            title = f"Figure {figure}: {panel}"
            charts[f"figure-{figure}{letter}"] = Chart(title, X_LABELS[figure], SUM_RATE, lines)
    return charts


def _series(findings: Findings, figure: int, panel: str, name: str) -> Series:
    x, samples = findings.line(figure, panel, name)
    means = [mean_of(values) for values in samples]
    return Series(name, x, [each.mean for each in means], [each.half_width for each in means])
