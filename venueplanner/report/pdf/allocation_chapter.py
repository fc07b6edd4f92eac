"""The chapter on the NOMA allocation."""

from dataclasses import replace

import numpy as np

from venueplanner.allocation.result import Run
from venueplanner.drawing import maps
from venueplanner.drawing.colours import LIGHT
from venueplanner.report import allocation_tables, run_charts
from venueplanner.report.allocation_wording import (
    run_caption,
    run_remarks,
)
from venueplanner.report.content import Content
from venueplanner.report.pdf.figures import add_cards, add_charts
from venueplanner.report.pdf.pages import Pages
from venueplanner.report.pdf.plans import add_plan, scene_of
from venueplanner.report.pdf.tables import add_table, add_table_and_chart

_MOST_USERS, _MOST_APS, _MOST_WARNINGS = 100, 24, 4
_STAGES = (
    "MWCS is modified worst-connection swapping, SA is simulated annealing, and DC is "
    "difference-of-convex programming."
)


def allocation(pages: Pages, content: Content) -> None:
    if (run := content.run) is None:
        return
    result, mhz = run.allocation, run.settings.bandwidth_mhz
    pages.chapter(
        "NOMA allocation",
        "Non-orthogonal multiple access (NOMA) lets two users share one radio chain. It is a "
        "research scheme and no part of 802.11ad, so this one snapshot is a what-if, and has no "
        "bearing on the requirement.",
    )
    pages.paragraph(f"What ran: {run_caption(run)}.", keep=True)
    add_cards(pages, [
        (f"{result.served.sum():,} / {len(result.ap):,}", "active users are served"),
        (f"{result.sum_rate * mhz / 1000:,.1f} Gbit/s", f"in all, over {mhz:,g} MHz"),
        (f"{result.jain_index:.2f}", "is Jain's index: 1 if all rates are equal"),
    ])  # fmt: skip
    warnings = allocation_tables.run_warnings(run)
    if len(warnings) > _MOST_WARNINGS:
        warnings[_MOST_WARNINGS - 1 : -1] = ["The table of users has more who are unserved."]
    pages.bullets(warnings, LIGHT.warning)
    pages.bullets(run_remarks(run))
    pages.space(4)
    add_table_and_chart(
        pages, allocation_tables.summary_table(run), run_charts.rates_chart([run]), 150
    )
    pages.heading("Who is served by which AP")
    add_plan(pages, replace(scene_of(content, maps.rate_map(run).fitted()), run=run))
    _stages(pages, run)
    _radiation(pages, run)
    _users(pages, run)


def _stages(pages: Pages, run: Run) -> None:
    result, stages = run.allocation, allocation_tables.stage_table(run)
    if not result.traces:
        return
    last_round = " The charts are of the last round." * (result.rounds > 1)
    pages.heading("Stages", _STAGES + last_round)
    if stages.rows:
        add_table(pages, stages, keep=True)
    charts = [run_charts.stage_chart(trace) for trace in result.traces]
    for first in range(0, len(charts), 3):
        add_charts(pages, charts[first : first + 3], 180)


def _radiation(pages: Pages, run: Run) -> None:
    table = allocation_tables.radiation_table(run)
    note = f"The limit on radiated power (EIRP) is {run.settings.eirp_limit_dbm:g} dBm."
    if len(table.rows) > _MOST_APS:
        peaks_dbm = [record["peak_eirp_dbm"] or -np.inf for record in table.records()]
        table = replace(table, rows=[table.rows[ap] for ap in np.argsort(peaks_dbm)[::-1][:10]])
        note += " These are the ten highest, and the workbook has them all."
    pages.heading("Power of each AP", note)
    add_table(pages, table)


def _users(pages: Pages, run: Run) -> None:
    result, table = run.allocation, allocation_tables.user_table(run)
    note = (
        "Users and chains count from 0. LoS is a line of sight to the user's AP. The constraints "
        "cover chain capacity, antennas, power, successive decoding and the minimum rate."
    )
    if len(table.rows) > _MOST_USERS:
        slowest = np.argsort(result.rate, kind="stable")[:_MOST_USERS]
        table = replace(table, rows=[table.rows[user] for user in slowest])
        note += f" These are the {_MOST_USERS} slowest of {len(result.ap):,}. The CSV has them all."
    pages.heading("Users", note)
    idle = ["round"] * (result.rounds == 1) + ["partner", "role"] * (not result.pairs)
    add_table(pages, table.without("rate", "round_rate", *idle))
