"""A design as a curve, words and JSON."""

from typing import Any

from venueplanner.capacity.bounds import (
    best_possible_share,
    fewest_possible_aps,
    impossible_demand,
    most_satisfied_per_ap,
)
from venueplanner.capacity.result import Reason, Verdict
from venueplanner.core.chart import Axis, Chart, Reference, Series
from venueplanner.core.phrases import counted
from venueplanner.planning.design.goal import Design
from venueplanner.planning.placement.goal import most_aps
from venueplanner.report.capacity_tables import verdict_json
from venueplanner.report.capacity_wording import (
    main_reason,
    percent,
    verdict_sentence,
)
from venueplanner.report.table import Column, Table

_LIMITS = {
    Reason.SIGNAL: "Signal limits it: from where the APs may hang, bodies, obstacles or distance "
    "leave {} of the users with too little. Allow mounts nearer to them, above and in front.",
    Reason.ROOM: "The limit on clients holds it back: {} of the users find no room on a good AP. "
    "Allow more APs, or more clients on each.",
    Reason.INTERFERENCE: "Interference limits it: it costs {} of the users their demand. Allow "
    "more channels, larger panels, or mounts that are further apart or nearer to the seats.",
    Reason.SHARING: "Airtime limits it: {} of the users share an AP with too many others. Allow "
    "more APs, or lower the demand.",
}


def design_curve_table(design: Design) -> Table:
    """Row i is layout i of the curve."""
    users, settings = design.verdict.users, design.verdict.settings
    rows = [
        (
            len(point.aps), 100 * point.satisfied, 100 * point.satisfied_ci95,
            100 * best_possible_share(len(point.aps), users, settings),
        )
        for point in design.curve
    ]  # fmt: skip
    columns = (
        Column("count", "APs"),
        Column("satisfied_percent", "Satisfied (%)", 1),
        Column("ci95_percent", "±", 1),
        Column("bound_percent", "At best (%)", 1),
    )
    return Table("Satisfied by number of APs", columns, rows)


def design_curve_chart(design: Design) -> Chart:
    """The first series is the curve, point for point."""
    users, settings = design.verdict.users, design.verdict.settings
    counts, satisfied, half_widths, _ = zip(*design_curve_table(design).rows, strict=True)
    references = [Reference("Required", y=100 * settings.required_share)]
    ends = list(counts)
    if (fewest := fewest_possible_aps(users, settings)) and fewest <= 2 * counts[-1]:
        references.append(Reference(f"At least {counted(fewest, 'AP')}", x=fewest))
        ends += [fewest, max(fewest - 1, 1)]  # so that the limit is seen to cross the requirement
    span = range(min(ends), max(ends) + 1)
    bound = [100 * best_possible_share(count, users, settings) for count in span]
    series = (
        Series("Designed", counts, satisfied, half_widths),
        Series("Limit of clients and airtime", span, bound, style="bound"),
    )
    return Chart(
        "Satisfied users by number of APs", "Number of APs", "Satisfied", series,
        references=tuple(references), y_axis=Axis(suffix="%"),
    )  # fmt: skip


def design_sentence(design: Design) -> str:
    """The verdict, with what limits it if it falls short."""
    verdict = design.verdict
    words = verdict_sentence(verdict), limit_sentence(verdict), near_miss_sentence(design)
    return " ".join(filter(None, words))


def near_miss_sentence(design: Design) -> str:
    """Why the search for the fewest APs passed over a number that seems to do."""
    required = design.verdict.settings.required_share
    for point in design.curve if design.goal.count is None else ():
        if len(point.aps) < len(design.aps) and point.satisfied + point.satisfied_ci95 >= required:
            return f"With {counted(len(point.aps), 'AP')} it is too close to call."
    return ""


def limit_sentence(verdict: Verdict) -> str:
    """What keeps a design from the requirement, or nothing if it meets it."""
    settings, reason = verdict.settings, main_reason(verdict.shortfall)
    if verdict.met or reason is None:
        return ""
    if (fewest := fewest_possible_aps(verdict.users, settings)) is None:
        return impossible_demand(settings)
    if fewest <= len(verdict.aps):
        return _LIMITS[reason].format(f"{verdict.shortfall[reason]:.1%}")
    each, most = most_satisfied_per_ap(settings), most_aps(verdict.venue)
    limit = "The limit on clients" if each == settings.max_clients else "Airtime"
    return (
        f"{limit} holds it back: one AP can satisfy {counted(each, 'user')} at most, so "
        f"{percent(settings.required_share)} of {verdict.users:,} takes at least {fewest:,} APs"
        + (f", and this venue can hold {most:,}." if fewest > most else ".")
    )


def design_json(design: Design) -> dict[str, Any]:
    """What `place --for capacity --json` prints."""
    verdict = design.verdict
    return verdict_json(verdict) | {
        "fewest_possible_aps": fewest_possible_aps(verdict.users, verdict.settings),
        "limit": limit_sentence(verdict) or None,
        "curve": design_curve_table(design).records(),
    }
