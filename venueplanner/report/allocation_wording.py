"""What a run was, and what to make of it, in words."""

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


def settings_caption(settings: Settings) -> str:
    return f"{objective_label(settings.objective)} · {channel_label(settings.propagation)}"


def run_caption(run: Run) -> str:
    result = run.allocation
    return " · ".join([
        method_label(result.method),
        objective_label(result.objective),
        channel_label(run.propagation),
        f"seed {run.settings.seed}",
    ])  # fmt: skip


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
    result, settings = run.allocation, run.settings
    if result.pairs or not result.served.any():
        return ""
    chains = run.channel.aps * settings.rf_chains
    idle = (
        "no turns for TDMA to share" if "tdma" in result.method else "nothing for NOMA or SA to do"
    )
    in_rounds = result.rounds > 1
    return (
        f"No pairs {'formed' if result.feasible else 'are served'}, so there was {idle}: each "
        f"served user has an RF chain to itself. Pairs form once an AP has more than "
        f"{counted(settings.rf_chains, 'user')}, which is certain with {chains + 1:,} users"
        f"{' in a round' if in_rounds else ''}."
    )
