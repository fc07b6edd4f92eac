"""Putting the results of rounds of equal length together."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from venueplanner.allocation.power.served_round import Round
from venueplanner.allocation.result import Allocation
from venueplanner.core.phrases import listed
from venueplanner.core.settings import Settings
from venueplanner.core.values import Ints
from venueplanner.radio.schedule import NOBODY

NO_PATH = "there is no path to any AP"
MOST_NAMED = 12


def combine(
    dealt: list[Ints], rounds: list[Round], count: int, settings: Settings, names: Sequence[str]
) -> Allocation:
    """`dealt` and `rounds` are the users and results of the first of `count` rounds, or of all.

    `names` has every user's name, also of those who are in no round.
    """
    ap, chain, partner = np.full((3, len(names)), NOBODY)
    number, antennas = np.zeros((2, len(names)), np.int64)
    power_w, rate, time_on, sic_margin = np.zeros((4, len(names)))
    role, fault = (np.full(len(names), text, object) for text in ("unserved", NO_PATH))
    slots = []
    for index, (users, done) in enumerate(zip(dealt, rounds, strict=True)):
        here = np.flatnonzero(ap[users] == NOBODY)  # all but those whom an earlier round took in
        number[users[here]], sic_margin[users[here]] = index, done.sic_margin[here]
        rate[users[here]] = done.rate[here] / count
        fault[users[here]] = [done.faults.get(user, "") for user in here.tolist()]
        groups = done.groups.renumbered(users)
        served = groups.users()
        ap[served], chain[served], place = groups.places()
        partner[served] = groups.user[ap[served], chain[served], 1 - place]
        role[served] = np.select([place == 1, partner[served] >= 0], ["weak", "strong"], "single")
        for slot in done.slots:
            schedule, share = slot.schedule.renumbered(users), slot.share / count
            on = schedule.users()
            antennas[on] = schedule.antennas(settings.antennas)[schedule.places()]
            power_w[on] += slot.share * slot.power_w
            time_on[on] += share
            slots.append(replace(slot, schedule=schedule, share=share, round=index))

    stages = np.mean([done.stage_sum_rates for done in rounds] or [_no_stages(settings)], axis=0)
    return Allocation(
        method=settings.method,
        ap=ap,
        chain=chain,
        partner=partner,
        role=role,
        round=number,
        antennas=antennas,
        power_w=power_w,
        sinr=np.expm1(np.log(2) * rate / np.where(time_on > 0, time_on, 1)),
        rate=rate,
        sic_margin=sic_margin,
        fault=fault,
        feasible=bool((ap >= 0).all()),
        problems=tuple(
            _problem(cause, [names[user] for user in np.flatnonzero(fault == cause).tolist()])
            for cause in sorted(set(fault) - {""})
        ),
        stage_sum_rates=tuple(stages.tolist()),
        traces=rounds[-1].traces if rounds else (),
        slots=tuple(slots),
        notes=tuple(sorted({note for done in rounds for note in done.notes})),
        objective=settings.objective,
    )


def _no_stages(settings: Settings) -> tuple[float, ...]:
    return (0.0, 0.0, 0.0) if settings.method == "paper" else ()


def _problem(cause: str, names: list[str]) -> str:
    return f"Unserved because {cause}: {listed(names, MOST_NAMED)}."
