"""What a run was, and what to make of it, in words."""

from venueplanner.allocation.limits import MAX_USERS_AT_ONCE
from venueplanner.allocation.result import Run
from venueplanner.core.declared import specs
from venueplanner.core.phrases import counted
from venueplanner.core.settings import Settings

STATISTICAL_NOTE = (
    "The statistical channel's scattered paths are random, and pass through walls. "
    "The traced channel follows the room."
)

_SPECS = specs(Settings)
_CHANNELS = {
    "statistical": "Statistical channel",
    "traced": "Traced channel",
    "file": "Channel from a file",
}


def method_label(name: str) -> str:
    return _SPECS["method"].label_of(name)


def objective_label(name: str) -> str:
    return _SPECS["objective"].label_of(name)


def channel_label(propagation: str) -> str:
    return _CHANNELS[propagation]


def channel_with_caveat(propagation: str) -> str:
    walls = " (scattered paths pass through walls)" if propagation == "statistical" else ""
    return channel_label(propagation) + walls


def run_caption(run: Run) -> str:
    result = run.allocation
    return " · ".join([
        method_label(result.method),
        objective_label(result.objective),
        channel_label(run.propagation),
        f"seed {run.settings.seed}",
    ])  # fmt: skip


def run_in_brief(run: Run) -> str:
    """The caption and the gist of the remarks, for a line or two of the window."""
    channel = run.propagation
    text = run_caption(run).replace(channel_label(channel), channel_with_caveat(channel)) + "."
    if under := int(run.under_min_on_average.sum()):
        text += f" The time average is under the minimum rate for {counted(under, 'user')}."
    if pairs_remark(run):
        text += f" No pairs, so {_left_idle(run)}; {_enough_for_a_pair(run)} would make one."
    return text


def run_remarks(run: Run) -> list[str]:
    """What a reader must know so as not to misread the figures. None of it is a fault."""
    walls = STATISTICAL_NOTE if run.propagation == "statistical" else ""
    return [text for text in (rounds_remark(run), pairs_remark(run), walls) if text]


def rounds_remark(run: Run) -> str:
    """Empty where one round serves everyone."""
    result, promised = run.allocation, run.settings.min_rate
    if result.rounds == 1:
        return ""
    text = f"Users take turns in {result.rounds:,} rounds of up to {result.round_size:,}."
    if not promised:
        return text
    text += f" The minimum rate of {promised:g} bit/s/Hz holds within each round"
    if under := int(run.under_min_on_average.sum()):
        return f"{text}, but the time average is under it for {counted(under, 'user')}."
    return f"{text}, and on the time average."


def pairs_remark(run: Run) -> str:
    """Empty where some users share a chain, or none is served."""
    result = run.allocation
    if result.pairs or not result.served.any():
        return ""
    return (
        f"No pairs {'formed' if result.feasible else 'are served'}, so there was "
        f"{_left_idle(run)}: each served user has an RF chain to itself. A pair forms once an AP "
        f"has more users than chains, so {_enough_for_a_pair(run)} would make one."
    )


def _left_idle(run: Run) -> str:
    if "tdma" in run.allocation.method:
        return "nothing for TDMA to share"
    return "nothing for NOMA or SA to do"


def _enough_for_a_pair(run: Run) -> str:
    """One more than all the chains, or than one AP's where a round could not hold so many."""
    chains = run.settings.rf_chains
    if (users := run.channel.aps * chains + 1) > MAX_USERS_AT_ONCE:
        return f"{chains + 1} users on one AP"
    return f"{users} users in a round" if run.allocation.rounds > 1 else f"{users} users"
