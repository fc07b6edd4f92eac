"""A full house in words: the requirement, the verdict, and why it falls short."""

import numpy as np

from venueplanner.capacity.bounds import fewest_possible_aps, impossible_demand
from venueplanner.capacity.result import NO_AP, Reason, Verdict
from venueplanner.core.phrases import counted, listed
from venueplanner.core.settings import Settings
from venueplanner.core.values import Floats
from venueplanner.venue.model import AccessPoint

REASON_LABELS = {
    Reason.SIGNAL: "No or weak signal",
    Reason.ROOM: "No room on an AP",
    Reason.INTERFERENCE: "Interference",
    Reason.SHARING: "Too many sharing",
}
REMEDIES = {
    Reason.SIGNAL: "Move or aim an AP for a clearer view",
    Reason.ROOM: "Add an AP, or allow more clients on each",
    Reason.INTERFERENCE: "Change a channel, or aim APs apart",
    Reason.SHARING: "Add an AP to share the load",
}
CAPACITY_ASSUMPTIONS = (
    "A full house is ordinary 802.11ad downlink, with no NOMA. Users join the strongest AP that "
    "has a link and room, and an AP's clients share its time equally.",
    "Every AP with clients sends all the time. Other APs on its channel interfere, and those on "
    "other channels do not.",
    "The active share, the demand, the efficiency and the device's loss are assumptions. The "
    "interval covers chance alone: who is active, and how they turn.",
)


def percent(share: float) -> str:
    """To a tenth where that matters, as in 0.5% or 99.9%."""
    return f"{100 * share:.6g}%"


def requirement_sentence(settings: Settings) -> str:
    return (
        f"With {percent(settings.active_share)} of the audience active, "
        f"{percent(settings.required_share)} of those users must each get "
        f"{settings.demand_mbps:,.7g} Mbit/s."
    )


def outcome(verdict: Verdict) -> str:
    if verdict.close:
        return "Narrowly met" if verdict.met else "Narrowly missed"
    return "Met" if verdict.met else "Not met"


def share_with_interval(verdict: Verdict) -> str:
    return f"{verdict.satisfied:.1%} ± {max(100 * verdict.satisfied_ci95, 0.1):.1f}"


def verdict_headline(verdict: Verdict) -> str:
    """Short enough for a status bar."""
    required = percent(verdict.settings.required_share)
    return f"{outcome(verdict)}: {share_with_interval(verdict)} satisfied, {required} required"


def verdict_sentence(verdict: Verdict) -> str:
    settings = verdict.settings
    return (
        f"{outcome(verdict)}: with {counted(len(verdict.aps), 'AP')}, "
        f"{share_with_interval(verdict)} of the {counted(verdict.users, 'active user')} get "
        f"{settings.demand_mbps:,.7g} Mbit/s, and {percent(settings.required_share)} must."
        + (" The interval allows either outcome." if verdict.close else "")
    )


def figures_sentence(verdict: Verdict) -> str:
    worst = f"The worst 5% get {verdict.p5_mbps:,.0f} or less." if verdict.p5_mbps else ""
    nothing = f"{verdict.outage:.1%} get nothing." if verdict.outage >= 0.0005 else ""
    mean = f"{counted(verdict.users, 'user')}, at {verdict.mean_mbps:,.0f} Mbit/s on average."
    return " ".join(filter(None, [mean, worst, nothing]))


def main_reason(shortfall: Floats) -> Reason | None:
    """`shortfall` has a share for each Reason. None where nobody falls short."""
    return Reason(int(shortfall.argmax())) if shortfall.max() > 0 else None


def shortfall_sentence(verdict: Verdict) -> str:
    """Why users fall short, if any do; and what would help, if the requirement is not met."""
    if (reason := main_reason(verdict.shortfall)) is None:
        return ""
    if impossible := impossible_demand(verdict.settings):
        return impossible
    remedy = "" if verdict.met else f" {REMEDIES[reason]}."
    return f"Why users fall short: {_shares(verdict.shortfall, '.1%')}.{remedy}"


def seat_sentence(verdict: Verdict, seat: int) -> str:
    seats = verdict.seats
    if not verdict.venue.seats.occupied[seat]:
        return "This seat is empty, so it has no part in a full house."
    if not seats.samples[seat]:
        return "This seat has not yet been active in a snapshot."
    text = (
        f"In a full house it gets {seats.mean_mbps[seat]:,.0f} Mbit/s on average, and is satisfied "
        f"in {seats.satisfied[seat]:.0%} of {counted(int(seats.samples[seat]), 'snapshot')}."
    )
    if seats.ap[seat] != NO_AP:
        ap = verdict.aps[seats.ap[seat]]
        sinr = f"{seats.sinr_db[seat]:.0f}".replace("-", "−")
        text += f" It most often joins {ap.name}, on channel {ap.channel}. Its SINR is {sinr} dB."
    shown = seats.shortfall[seat] * (seats.shortfall[seat] > 0.005)  # the rest would read 0%
    if (reason := main_reason(shown)) is not None:
        text += f" Why it falls short: {_shares(shown, '.0%')}."
        if seats.satisfied[seat] < verdict.settings.required_share:
            text += " " + (impossible_demand(verdict.settings) or f"{REMEDIES[reason]}.")
    return text


def verdict_notes(verdict: Verdict) -> list[str]:
    """What a reader could otherwise miss."""
    settings, notes = verdict.settings, channel_notes(verdict.aps, verdict.settings)
    fewest = fewest_possible_aps(verdict.users, settings)
    if fewest and fewest > len(verdict.aps):
        notes.append(
            f"Client limits and airtime alone call for at least {counted(fewest, 'AP')}, wherever "
            "they hang."
        )
    if idle := [verdict.aps[ap].name for ap in np.flatnonzero(verdict.by_ap.clients == 0)]:
        notes.append(f"Nobody joins {listed(idle)}.")
    return notes


def channel_notes(aps: tuple[AccessPoint, ...], settings: Settings) -> list[str]:
    if not (beyond := [ap.name for ap in aps if (ap.channel or 0) > settings.channels]):
        return []
    return [
        f"Only {counted(settings.channels, 'channel')} may be used, but these APs are fixed to a "
        f"higher one, and keep it: {listed(beyond)}."
    ]


def _shares(shortfall: Floats, pattern: str) -> str:
    """The reasons from the commonest down, leaving out any that would read as 0%."""
    order = [Reason(each) for each in np.argsort(-shortfall, kind="stable")]
    shown = [(each, format(shortfall[each], pattern)) for each in order]
    return ", ".join(
        f"{REASON_LABELS[each][0].lower()}{REASON_LABELS[each][1:]} {share}"
        for each, share in shown
        if each == order[0] or share != format(0, pattern)
    )
