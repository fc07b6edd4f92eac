"""Leaving out as few users as it takes for every constraint to hold for the rest."""

from dataclasses import dataclass

import numpy as np

from venueplanner.allocation.frames import Frame
from venueplanner.allocation.power.feasibility import Fault, settle
from venueplanner.allocation.power.problem import PowerProblem
from venueplanner.allocation.stages import ADMITTING, Pause
from venueplanner.core.progress import Progress, Step
from venueplanner.core.values import Floats
from venueplanner.radio.evaluator import Evaluator
from venueplanner.radio.schedule import Schedule

USERS_PER_DROP = 64  # a larger round drops several users at a time, to take a bounded time


@dataclass(frozen=True)
class OpenSlot:
    """A slot whose powers are still to be chosen, with some that are known to be allowed."""

    schedule: Schedule
    share: float
    problem: PowerProblem
    feasible: Floats


def admit(
    evaluator: Evaluator, groups: Schedule, frame: Frame, progress: Progress
) -> tuple[list[OpenSlot], dict[int, str]]:
    """The slots, and the constraint at fault for each user who is left out.

    The users most at fault go first. Each then gets another try, since a later removal may have
    made room. A partner who is left alone takes the whole array, and the precoder is redone.
    """
    faults: dict[int, str] = {}
    failed: dict[frozenset[int], Fault] = {}  # a second try often repeats an earlier attempt
    fraction = 0.0

    def attempt(left_out: list[int]) -> list[OpenSlot] | Fault:
        if (known := failed.get(frozenset(left_out))) is not None:
            return known
        if isinstance(
            slots := open_slots(evaluator, groups.without(left_out), frame, pause), Fault
        ):
            failed[frozenset(left_out)] = slots
        return slots

    def pause() -> None:
        progress(Step(ADMITTING, fraction))

    at_a_time = max(1, len(groups.users()) // USERS_PER_DROP)
    while isinstance(slots := attempt(list(faults)), Fault):
        faults |= dict.fromkeys(slots.users[:at_a_time].tolist(), slots.constraint)
    dropped = list(faults)[::-1]
    for done, user in enumerate(dropped):
        fraction = done / len(dropped)
        if not isinstance(wider := attempt([u for u in faults if u != user]), Fault):
            slots = wider
            del faults[user]
    return slots, faults


def open_slots(
    evaluator: Evaluator, groups: Schedule, frame: Frame, pause: Pause
) -> list[OpenSlot] | Fault:
    turns = frame(groups) if len(groups.users()) else []
    time_on = np.zeros(evaluator.channel.users)
    for schedule, share in turns:
        time_on[schedule.users()] += share
    slots = []
    for schedule, share in turns:
        pause()
        users = schedule.users()
        problem = PowerProblem(
            evaluator.links(schedule), evaluator.settings.min_rate / time_on[users]
        )
        if isinstance(feasible := settle(problem, pause), Fault):
            return Fault(feasible.constraint, users[feasible.users])
        slots.append(OpenSlot(schedule, share, problem, feasible))
    return slots
