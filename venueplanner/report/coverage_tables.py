"""Line of sight as tables and as JSON."""

from typing import Any

import numpy as np

from venueplanner.blockage.causes import CLEAR, FIRST_OBSTACLE, cause_kind, cause_name
from venueplanner.blockage.coverage import Coverage
from venueplanner.blockage.explanation import explain
from venueplanner.core.chart import Chart, Series
from venueplanner.core.values import Floats, Ints
from venueplanner.propagation.signal_map import SignalMap
from venueplanner.report.study_charts import QUANTILES
from venueplanner.report.table import Column, Table
from venueplanner.venue.model import Venue


def worst_seats(found: Coverage, count: int) -> Ints:
    return np.argsort(found.p_any, kind="stable")[: count if found.venue.aps else 0]


def worst_seats_table(found: Coverage, count: int) -> Table:
    """Row i is seat `worst_seats(found, count)[i]`. Causes are those of the seat's best AP."""
    venue, seats = found.venue, worst_seats(found, count)
    rows = []
    for seat in seats.tolist():
        ap = found.best_ap(seat)
        shares = explain(found, seat, ap).shares[:3]
        causes = [f"{cause_name(venue, cause)} {p:.0%}" for cause, p in shares if p >= 0.005]
        rows.append((
            venue.seats.id[seat],
            100 * float(found.p_any[seat]),
            venue.aps[ap].name if found.p_any[seat] else None,
            ", ".join(causes),
        ))  # fmt: skip
    columns = (
        Column("seat", "Seat"),
        Column("p_any_percent", "In sight (%)", 1),
        Column("best_ap", "Best AP"),
        Column("causes", "What blocks it"),
    )
    return Table("Worst seats", columns, rows)


def coverage_chart(found: Coverage) -> Chart:
    series = Series("Seats", 100 * np.quantile(found.p_any, QUANTILES), QUANTILES)
    return Chart("Seats' coverage", "Any AP in sight (%)", "Share of seats below", (series,))


def seat_table(found: Coverage | None, signal: SignalMap | None) -> Table:
    """One of the two may be missing. Its columns are then blank."""
    given = found or signal
    assert given is not None
    seats, aps = given.venue.seats, given.venue.aps
    blank = np.full(len(seats), None)
    names = np.array([*(ap.name for ap in aps), None], object)
    columns: list[tuple[Column, Any]] = [
        (Column("id", "Seat"), seats.id),
        (Column("section", "Section"), seats.section),
        (Column("row", "Row"), seats.row),
        (Column("number", "Number"), seats.number),
        *(
            (Column(f"{axis}_m", f"{axis} (m)", 2), seats.xyz_m[:, i])
            for i, axis in enumerate("xyz")
        ),
        (Column("occupied", "Occupied"), seats.occupied),
        (Column("p_any", "P(any AP)", 3), found.p_any if found else blank),
        (
            Column("ceiling_dbm", "802.11ad ceiling (dBm)", 1),
            signal.median_dbm if signal else blank,
        ),
        (
            Column("ceiling_mbps", "802.11ad ceiling (Mbit/s)", 0),
            signal.rate_mbps if signal else blank,
        ),
        *(
            (Column(f"p_los_{i}", f"P(LoS) to {ap.name}", 3), found.p_by_ap[i] if found else blank)
            for i, ap in enumerate(aps)
        ),
        (Column("link_outage", "Link outage", 3), signal.outage if signal else blank),
        (Column("serving_ap", "Serving AP"), names[signal.serving_ap] if signal else blank),
    ]
    rows = list(zip(*(values.tolist() for _, values in columns), strict=True))
    return Table("Seats", tuple(column for column, _ in columns), rows)


def coverage_json(found: Coverage, *, causes: bool = False) -> dict[str, Any]:
    """What `los --json` prints."""
    venue = found.venue
    seats = [
        {"id": id, "p_any": p_any, "p_los": p_los, "clear_arcs_deg": []}
        for id, p_any, p_los in zip(
            venue.seats.id, found.p_any.tolist(), found.p_los.tolist(), strict=True
        )
    ]
    for ap, clear in zip(venue.aps, found.clear, strict=True):
        bounds_deg = _degrees(clear.rows)
        for seat, (first, last) in zip(seats, clear.spans.tolist(), strict=True):
            seat["clear_arcs_deg"].append(bounds_deg[first:last])
        if causes:
            explained = found.caster.arcs(ap.xyz_m, explain=True)
            for index, seat in enumerate(seats):
                seat.setdefault("blocked_arcs", []).append(_blocked(venue, explained.of(index)))
    return {"mean_p_any": found.mean_p_any, "aps": [ap.name for ap in venue.aps], "seats": seats}


def _blocked(venue: Venue, rows: Floats) -> list[dict[str, Any]]:
    def name(cause: int) -> str | None:
        if cause <= FIRST_OBSTACLE:
            return cause_name(venue, cause)
        return venue.seats.id[cause] if cause >= 0 else None

    return [
        {"arc_deg": bounds_deg, "cause": cause_kind(cause), "name": name(cause)}
        for bounds_deg, cause in zip(_degrees(rows), rows[:, 2].astype(int).tolist(), strict=True)
        if cause != CLEAR
    ]


def _degrees(rows: Floats) -> list[list[float]]:
    with np.errstate(all="ignore"):  # rows that no seat owns are not initialised
        return np.degrees(rows[:, :2]).round(6).tolist()
