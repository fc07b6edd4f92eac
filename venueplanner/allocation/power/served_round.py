"""Stage 3 as a whole: from one round's groups to its slots, powers and rates."""

from dataclasses import dataclass, replace

import numpy as np

from venueplanner.allocation.frames import Frame, all_at_once
from venueplanner.allocation.objectives import Objective
from venueplanner.allocation.power.admission import OpenSlot, admit
from venueplanner.allocation.power.powers import UNSOLVED, Powers, share_power
from venueplanner.allocation.result import Slot, Trace
from venueplanner.core.progress import Progress
from venueplanner.core.values import Floats
from venueplanner.radio.evaluator import Evaluator
from venueplanner.radio.schedule import Schedule

MOST_PASSES = 6  # over slots that share users


@dataclass(frozen=True)
class Round:
    """One round, as if it had all the time. Arrays have an entry for each of its users."""

    groups: Schedule  # of the users who are served
    slots: tuple[Slot, ...]
    rate: Floats
    sic_margin: Floats
    faults: dict[int, str]
    traces: tuple[Trace, ...]
    notes: tuple[str, ...]
    stage_sum_rates: tuple[float, ...] = ()

    @property
    def served_rates(self) -> Floats:
        return np.delete(self.rate, list(self.faults))

    def merit(self, objective: Objective) -> tuple[int, float]:
        """Serving more users comes before any gain in the objective."""
        return -len(self.faults), objective.value(self.served_rates)


def serve(
    evaluator: Evaluator,
    groups: Schedule,
    objective: Objective,
    progress: Progress,
    frame: Frame = all_at_once,
    start: Floats | None = None,
) -> Round:
    """`start` is each user's share of the power to climb from, where it is not uniform."""
    settings, everyone = evaluator.settings, evaluator.channel.users
    slots, faults = admit(evaluator, groups, frame, progress)
    time_on = np.zeros(everyone)
    for slot in slots:
        time_on[slot.schedule.users()] += slot.share
    powers = []
    for slot in slots:
        users, problem = slot.schedule.users(), slot.problem
        if objective.fairness:  # then a user who is on for less of the time needs more
            problem = replace(problem, time_on=time_on[users])
        first = None if start is None else start[users]
        powers.append(share_power(problem, slot.feasible, objective, settings, progress, first))
    if objective.fairness and sum(len(each.share) for each in powers) > everyone - len(faults):
        _balance(evaluator, slots, powers, objective, progress)

    sic_margin, on_air = np.zeros(everyone), []
    for slot, chosen in zip(slots, powers, strict=True):
        links = slot.problem.links
        for member in (links.weak - 1, links.weak):
            sic_margin[slot.schedule.users()[member]] = links.sic_margins(chosen.share)
        on_air.append(Slot(slot.schedule, chosen.share * settings.total_power_w, slot.share))
    return Round(
        groups=groups.without(list(faults)),
        slots=tuple(on_air),
        rate=_mean_rates(slots, powers, everyone),
        sic_margin=sic_margin,
        faults=faults,
        traces=tuple(each.trace for each in powers[-1:]),
        notes=() if all(each.converged for each in powers) else (UNSOLVED,),
    )


def _mean_rates(slots: list[OpenSlot], powers: list[Powers], users: int) -> Floats:
    rate = np.zeros(users)
    for slot, chosen in zip(slots, powers, strict=True):
        rate[slot.schedule.users()] += slot.share * slot.problem.links.rates(chosen.share)
    return rate


def _balance(
    evaluator: Evaluator,
    slots: list[OpenSlot],
    powers: list[Powers],
    objective: Objective,
    progress: Progress,
) -> None:
    """Redo each slot's powers in turn, counting what its users get in the other slots.

    A fair objective is of the users' means, so it ties together slots that share users.
    """
    settings, everyone, before = evaluator.settings, evaluator.channel.users, 0.0
    served = np.unique(np.concatenate([slot.schedule.users() for slot in slots]))
    for _ in range(MOST_PASSES):
        value = objective.value(_mean_rates(slots, powers, everyone)[served])
        if value - before <= settings.dc_tolerance * value:
            return
        before = value
        for at, slot in enumerate(slots):
            others = _mean_rates(
                slots[:at] + slots[at + 1 :], powers[:at] + powers[at + 1 :], everyone
            )
            problem = replace(
                slot.problem, time_on=slot.share, elsewhere=others[slot.schedule.users()]
            )
            now = powers[at].share
            new = share_power(problem, now, objective, settings, progress, now)
            if new.value > objective.value(problem.mean_rates(now)):
                powers[at] = new
