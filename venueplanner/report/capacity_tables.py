"""A full house as tables and as JSON."""

from typing import Any

import numpy as np

from venueplanner.capacity.result import NO_AP, HouseSnapshot, Reason, Verdict
from venueplanner.core.values import Floats
from venueplanner.report.capacity_wording import REASON_LABELS, REMEDIES, main_reason
from venueplanner.report.design_schedule import schedule_table
from venueplanner.report.table import Column, Table

NO_SECTION = "(no section)"


def summary_table(verdict: Verdict) -> Table:
    rows = [
        ("Active users", f"{verdict.users:,}"),
        ("Satisfied", f"{verdict.satisfied:.1%}"),
        ("95% interval", f"± {100 * verdict.satisfied_ci95:.1f} points"),
        ("Mean throughput", f"{verdict.mean_mbps:,.0f} Mbit/s"),
        ("The worst 5% get at most", f"{verdict.p5_mbps:,.0f} Mbit/s"),
        ("Get nothing", f"{verdict.outage:.1%}"),
        ("Snapshots", f"{verdict.snapshots:,}"),
    ]
    return Table("Full house", (Column("figure", "Figure"), Column("value", "Value")), rows)


def reason_table(verdict: Verdict) -> Table:
    """The commonest first."""
    order = sorted(Reason, key=lambda reason: -verdict.shortfall[reason])
    rows = [(REASON_LABELS[r], 100 * float(verdict.shortfall[r]), REMEDIES[r]) for r in order]
    columns = (
        Column("reason", "Reason"),
        Column("users_percent", "Users (%)", 1),
        Column("remedy", "What helps"),
    )
    return Table("Why users fall short", columns, rows)


def section_table(verdict: Verdict, short_only: bool = False) -> Table:
    """The worst first. With `short_only`, those under the required share."""
    seats, sampled = verdict.seats, verdict.seats.samples > 0
    names, section = np.unique(verdict.venue.seats.section.astype(str), return_inverse=True)
    samples = np.bincount(section, seats.samples)

    def means(values: Floats) -> Floats:
        total = np.bincount(section, np.where(sampled, values, 0) * seats.samples)
        return total / samples.clip(1)

    occupied = np.bincount(section, verdict.venue.seats.occupied)
    satisfied, mean_mbps = means(seats.satisfied).round(12), means(seats.mean_mbps)
    shortfall = np.column_stack([means(each) for each in seats.shortfall.T])
    met = satisfied >= verdict.settings.required_share
    rows = [
        (
            str(names[at]) or NO_SECTION, int(occupied[at]), 100 * float(satisfied[at]),
            bool(met[at]), float(mean_mbps[at]), _label(shortfall[at]),
        )
        for at in np.argsort(satisfied, kind="stable")
        if samples[at] and not (short_only and met[at])
    ]  # fmt: skip
    columns = (
        Column("section", "Section"),
        Column("occupied", "People", 0),
        Column("satisfied_percent", "Satisfied (%)", 1),
        Column("met", "Met"),
        Column("mean_mbps", "Mean (Mbit/s)", 0),
        Column("reason", "Main reason to fall short"),
    )
    title = "Sections that fall short" if short_only else "Capacity by section"
    return Table(title, columns, rows)


def ap_load_table(verdict: Verdict) -> Table:
    """Row i is AP i. Load is the share of its airtime that its clients' demand would take."""
    figures = verdict.by_ap
    return _table(
        "Clients and load by AP",
        (Column("name", "AP"), [ap.name for ap in verdict.aps]),
        (Column("channel", "Channel"), [ap.channel for ap in verdict.aps]),
        (Column("clients", "Clients", 1), figures.clients),
        (Column("load_percent", "Load (%)", 0), 100 * figures.load),
        (Column("full_percent", "Full (% of time)", 0), 100 * figures.full),
        (Column("satisfied_percent", "Satisfied (%)", 1), 100 * figures.satisfied),
        (Column("mean_mbps", "Mean (Mbit/s)", 0), figures.mean_mbps),
    )


def seat_table(verdict: Verdict) -> Table:
    """Row i is seat i. An empty seat has no figures."""
    seats = verdict.seats
    aps = [None if ap == NO_AP else verdict.aps[ap] for ap in seats.ap.tolist()]
    labels = np.array([*(REASON_LABELS[reason] for reason in Reason), None])
    short = seats.satisfied < 1
    return _table(
        "Capacity by seat",
        (Column("id", "Seat"), verdict.venue.seats.id),
        (Column("section", "Section"), verdict.venue.seats.section),
        (Column("mean_mbps", "Mean (Mbit/s)", 0), seats.mean_mbps),
        (Column("satisfied", "Chance satisfied", 2), seats.satisfied),
        (Column("sinr_db", "SINR (dB)", 1), seats.sinr_db),
        (Column("ap", "Usual AP"), [ap and ap.name for ap in aps]),
        (Column("channel", "Channel"), [ap and ap.channel for ap in aps]),
        (
            Column("reason", "Main reason to fall short"),
            labels[np.where(short, seats.shortfall.argmax(axis=1), len(Reason))],
        ),
        (Column("samples", "Snapshots", 0), seats.samples),
    )


def capacity_json(verdict: Verdict) -> dict[str, Any]:
    """What `capacity --json` prints."""
    return verdict_json(verdict) | {"seats": seat_table(verdict).records()}


def verdict_json(verdict: Verdict) -> dict[str, Any]:
    """All but the seats."""
    settings = verdict.settings
    schedule = schedule_table(verdict.venue, verdict.aps).records()
    return {
        "satisfied": verdict.satisfied,
        "satisfied_ci95": verdict.satisfied_ci95,
        "met": verdict.met,
        "required_share": settings.required_share,
        "active_share": settings.active_share,
        "demand_mbps": settings.demand_mbps,
        "active_users": verdict.users,
        "snapshots": verdict.snapshots,
        "mean_mbps": verdict.mean_mbps,
        "p5_mbps": verdict.p5_mbps,
        "outage": verdict.outage,
        "shortfall": {each.name.lower(): float(verdict.shortfall[each]) for each in Reason},
        "sections": section_table(verdict).records(),
        "aps": [a | b for a, b in zip(schedule, ap_load_table(verdict).records(), strict=True)],
    }


def snapshot_table(snapshot: HouseSnapshot) -> Table:
    users = snapshot.users
    names = [None if ap == NO_AP else snapshot.aps[ap].name for ap in users.ap.tolist()]
    why = zip(users.satisfied.tolist(), users.reason.tolist(), strict=True)
    return _table(
        "Active users",
        (Column("seat", "Seat"), snapshot.venue.seats.id[users.seat]),
        (Column("orientation_deg", "Facing (°)", 0), np.degrees(users.orientation_rad)),
        (Column("ap_name", "AP"), names),
        (Column("signal_dbm", "Signal (dBm)", 1), users.signal_dbm),
        (Column("sinr_db", "SINR (dB)", 1), users.sinr_db),
        (Column("phy_mbps", "Link (Mbit/s)", 0), users.phy_mbps),
        (Column("mbps", "Gets (Mbit/s)", 0), users.mbps),
        (Column("reason", "Falls short for"), [None if ok else REASON_LABELS[r] for ok, r in why]),
    )


def snapshot_json(snapshot: HouseSnapshot) -> dict[str, Any]:
    """What `capacity --snapshot --json` prints. The figures are of this snapshot alone."""
    users = snapshot.users
    records = zip(snapshot_table(snapshot).records(), users.ap.tolist(), strict=True)
    return {
        "satisfied": float(users.satisfied.mean()),
        "satisfied_ci95": None,
        "mean_mbps": float(users.mbps.mean()),
        "p5_mbps": float(np.quantile(users.mbps, 0.05, method="inverted_cdf")),
        "outage": float((users.mbps == 0).mean()),
        "aps": schedule_table(snapshot.venue, snapshot.aps).records(),
        "users": [record | {"ap": None if ap == NO_AP else ap} for record, ap in records],
    }


def _label(shortfall: Floats) -> str | None:
    return None if (reason := main_reason(shortfall)) is None else REASON_LABELS[reason]


def _table(title: str, *columns: tuple[Column, Any]) -> Table:
    cells = (each.tolist() if isinstance(each, np.ndarray) else each for _, each in columns)
    return Table(title, tuple(column for column, _ in columns), list(zip(*cells, strict=True)))
