"""Under `auto`, users who were left out are tried again in the best place that their round has.

MWCS minds only the sum rate, so it may move a weak user to an AP that barely reaches it, just to be
rid of its beam. That is common on traced channels, where links differ by 80 dB.
"""

from dataclasses import replace

import numpy as np

from venueplanner.allocation.frames import Frame
from venueplanner.allocation.objectives import Objective
from venueplanner.allocation.power.served_round import Round, serve
from venueplanner.core.progress import Progress
from venueplanner.radio.channel import Channel
from venueplanner.radio.evaluator import Evaluator
from venueplanner.radio.schedule import NOBODY, Schedule

SHARED_CHAIN = 0.01  # a place beside a partner is taken only where the link is 20 dB better


def reseated(
    evaluator: Evaluator, done: Round, objective: Objective, frame: Frame, progress: Progress
) -> Round:
    """Stage 3 again with those users put back, if that serves more."""
    groups = done.groups
    for user in done.faults:
        groups = _with_user(evaluator.channel, groups, user, evaluator.settings.antennas)
    again = serve(evaluator, groups, objective, progress, frame)
    placeless = {user: cause for user, cause in done.faults.items() if user not in groups.user}
    if len(again.faults) + len(placeless) >= len(done.faults):
        return done
    stages = done.stage_sum_rates and (*done.stage_sum_rates[:2], float(again.rate.sum()))
    earlier = done.traces[:-1] if done.slots else done.traces
    return replace(
        again,
        faults=again.faults | placeless,
        traces=earlier + again.traces,
        stage_sum_rates=stages,
    )


def _with_user(channel: Channel, groups: Schedule, user: int, antennas: int) -> Schedule:
    """On an idle chain, or else beside the single user whose direction is nearest its own."""
    idle = groups.user[:, :, 0] == NOBODY
    single = ~idle & (groups.user[:, :, 1] == NOBODY)
    appeal = channel.strength[user] * np.maximum(
        idle.any(axis=1), SHARED_CHAIN * single.any(axis=1)
    )
    if not appeal[ap := appeal.argmax()]:
        return groups
    on, split, cos_aod = groups.user.copy(), groups.split.copy(), channel.main.cos_aod[:, ap, 0]
    if idle[ap].any():
        on[ap, idle[ap].argmax(), 0] = user
    else:
        chain = np.where(single[ap], np.abs(cos_aod[on[ap, :, 0]] - cos_aod[user]), np.inf).argmin()
        on[ap, chain] = sorted((on[ap, chain, 0], user), key=lambda k: -channel.strength[k, ap])
        split[ap, chain] = antennas // 2
    return Schedule(on, split)
