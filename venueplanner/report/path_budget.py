"""A path's link budget, line by line."""

import math
from typing import NamedTuple

from venueplanner.propagation.seat_paths import SeatPath, SeatSignal

_MOST_BODIES = 6


class BudgetLine(NamedTuple):
    term: str
    detail: str
    amount_db: float


def budget_lines(found: SeatSignal, path: SeatPath) -> list[BudgetLine]:
    """They add up to the path's signal in dBm."""
    settings, venue = found.settings, found.venue
    lines = [
        BudgetLine("EIRP", "the limit", settings.eirp_limit_dbm),
        BudgetLine("Aim", f"{path.off_aim_deg:.0f}° off", -path.roll_off_db),
        BudgetLine("Distance", f"{path.length_m:.1f} m", -path.distance_loss_db),
    ]
    if path.via is not None:
        material = venue.obstacles[path.via].material
        lines.append(BudgetLine("Reflection", material, -path.reflection_loss_db))
    named = path.bodies if len(path.bodies) <= _MOST_BODIES else path.bodies[: _MOST_BODIES - 1]
    lines += [BudgetLine("Body", body_name(found, seat), -loss_db) for seat, loss_db in named]
    if rest := path.bodies[len(named) :]:
        lines.append(BudgetLine("Bodies", f"{len(rest)} more", -sum(loss for _, loss in rest)))
    antennas = settings.device_antennas
    return [
        *lines,
        BudgetLine("Device", "antenna gain", 10 * math.log10(antennas)),
        BudgetLine("Device", "hand and case", -settings.device_loss_db),
    ]


def body_name(found: SeatSignal, seat: int) -> str:
    return "own" if seat == found.seat else f"seat {found.venue.seats.id[seat]}"


def path_name(found: SeatSignal, path: SeatPath) -> str:
    return "Direct" if path.via is None else f"Via {found.venue.obstacles[path.via].name}"


def rate_words(path: SeatPath) -> str:
    return f"MCS {path.mcs}: {path.rate_mbps:,g} Mbit/s" if path.mcs else "Too weak for a link"


def seat_signal_sentence(found: SeatSignal) -> str:
    """The seat's figures on the signal maps."""
    if found.outage == 1:
        return "No AP gives this seat a link."
    median = (
        "Mostly no path"
        if math.isnan(found.median_dbm)
        else f"Median {signed(found.median_dbm, 0)} dBm"
    )
    outage = f"\nNo link {found.outage:.0%} of the time." if found.outage else ""
    return f"{median}, mean {found.rate_mbps:,.0f} Mbit/s.{outage}"


def signed(value: float, decimals: int = 1) -> str:
    """With a true minus, and never −0."""
    return f"{round(value, decimals) + 0.0:.{decimals}f}".replace("-", "−")
