"""Under `auto`, users whom their round left out are tried in another."""

import numpy as np

from venueplanner.allocation.objectives import BY_NAME
from venueplanner.allocation.power.served_round import Round
from venueplanner.allocation.rounds.plan import Plan, serve_plan
from venueplanner.allocation.stages import RETRYING
from venueplanner.core.progress import Progress, Step
from venueplanner.core.settings import Settings
from venueplanner.core.values import Ints
from venueplanner.radio.channel import Channel
from venueplanner.radio.sinr import sinr_for

ATTEMPTS = 2
HOSTS = 2  # rounds that a user is tried in at each attempt


def with_second_chances(
    channel: Channel, plan: Plan, settings: Settings, progress: Progress
) -> Plan:
    """`plan` has all its rounds done. A user who moves stays listed, as unserved, in its old round.

    Rounds that served everyone are allocated again with such a user added, the poorest first as
    they have least to lose. Of those that still serve everyone, the one that loses least keeps it.
    """
    members, done = list(plan.members), list(plan.done)
    value, room = BY_NAME[settings.objective].value, 2 * channel.aps * settings.rf_chains
    waiting = _worth_trying(channel, _left_out(members, done), settings)
    hosts = [at for at, each in enumerate(done) if not each.faults and len(members[at]) < room]
    hosts.sort(key=lambda at: value(done[at].rate))
    for attempt in range(ATTEMPTS):
        moves = list(zip(waiting * HOSTS, hosts, strict=False))
        wider = Plan(plan.count, [np.sort(np.append(members[host], user)) for user, host in moves])
        step = Step(RETRYING, attempt / ATTEMPTS)
        results = serve_plan(channel, wider, settings, lambda _: progress(step))  # noqa: B023
        loss = [
            value(done[host].rate) - value(results[at].rate) for at, (_, host) in enumerate(moves)
        ]
        for at in np.argsort(loss, kind="stable").tolist():
            user, host = moves[at]
            if user in waiting and not results[at].faults:
                members[host], done[host] = wider.members[at], results[at]
                waiting.remove(user)
        hosts = hosts[len(moves) :]
    return Plan(plan.count, members, done)


def _left_out(members: list[Ints], done: list[Round]) -> list[int]:
    return [int(users[at]) for users, each in zip(members, done, strict=True) for at in each.faults]


def _worth_trying(channel: Channel, users: list[int], settings: Settings) -> list[int]:
    """Those who would need under half of the budget, alone on a whole array. Best first."""
    gain = settings.antennas * settings.device_antennas * channel.strength[users].max(axis=1)
    need = (
        sinr_for(np.array(settings.min_rate)) * settings.noise_w / (gain * settings.total_power_w)
    )
    return [users[at] for at in np.argsort(need, kind="stable") if need[at] < 0.5]
