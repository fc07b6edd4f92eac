"""Stage 3 as a whole: from one round's groups to its slots, powers and rates."""

from dataclasses import dataclass

import numpy as np

from venueplanner.allocation.frames import Frame, all_at_once
from venueplanner.allocation.power.admission import admit
from venueplanner.allocation.power.dc import UNSOLVED, share_power
from venueplanner.allocation.result import Slot, Trace
from venueplanner.core.progress import Progress
from venueplanner.core.values import Floats
from venueplanner.radio.rates import Evaluator
from venueplanner.radio.schedule import Schedule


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
    def merit(self) -> tuple[int, float]:
        """Serving more users comes before any gain in rate."""
        return -len(self.faults), float(self.rate.sum())


def serve(
    evaluator: Evaluator,
    groups: Schedule,
    progress: Progress,
    frame: Frame = all_at_once,
    start: Floats | None = None,
) -> Round:
    """`start` is each user's share of the power to climb from, where it is not uniform."""
    settings = evaluator.settings
    open_slots, faults = admit(evaluator, groups, frame, progress)
    rate, sic_margin = np.zeros((2, evaluator.channel.users))
    slots, traces, solved = [], [], True
    for slot in open_slots:
        users, links = slot.schedule.users(), slot.problem.links
        first = None if start is None else start[users]
        powers = share_power(slot.problem, slot.feasible, settings, progress, first)
        rate[users] += slot.share * links.rates(powers.share)
        for member in (links.weak - 1, links.weak):
            sic_margin[users[member]] = links.sic_margins(powers.share)
        slots.append(Slot(slot.schedule, powers.share * settings.total_power_w, slot.share))
        traces.append(powers.trace)
        solved &= powers.converged
    notes = () if solved else (UNSOLVED,)
    served = groups.without(list(faults))
    return Round(served, tuple(slots), rate, sic_margin, faults, tuple(traces[-1:]), notes)
