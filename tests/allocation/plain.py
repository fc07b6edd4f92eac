"""A plain, slow reading of the paper's equations, with dense matrices and cvxpy.

It shares no code with the engine. The tests check the engine against it, and the benchmark times
it. A plan lists each AP's groups, and a group lists (user, antennas), strongest first.
"""

import itertools

import cvxpy as cp
import numpy as np


def steering(elements, cos):
    return np.exp(1j * np.pi * np.arange(elements) * cos)


class Model:
    def __init__(self, channel, settings):
        self.settings = settings
        self.gain, self.cos_aod, self.cos_aoa = channel.gain, channel.cos_aod, channel.cos_aoa
        self.users, self.aps, paths = self.gain.shape
        self.main = np.where(self.gain[..., 0] != 0, 0, np.abs(self.gain).argmax(axis=2))
        # vᴴH by user, serving AP and sending AP: for main paths alone, and for all paths.
        shape = (self.users, self.aps, self.aps, settings.antennas)
        self.main_rows, self.all_rows = np.zeros(shape, complex), np.zeros(shape, complex)
        for k, serving, b in np.ndindex(shape[:3]):
            v = steering(settings.device_antennas, self.cos_aoa[k, serving, self.main[k, serving]])
            v = v / np.sqrt(settings.device_antennas)
            self.main_rows[k, serving, b] = v.conj() @ self.matrix(k, b, [self.main[k, b]])
            self.all_rows[k, serving, b] = v.conj() @ self.matrix(k, b, range(paths))

    def matrix(self, k, b, paths):
        """Equation (2)."""
        return sum(
            self.gain[k, b, path]
            * np.outer(
                steering(self.settings.device_antennas, self.cos_aoa[k, b, path]),
                steering(self.settings.antennas, self.cos_aod[k, b, path]).conj(),
            )
            for path in paths
        )

    def strength(self, k, b):
        return abs(self.gain[k, b, self.main[k, b]]) ** 2

    def beam(self, b, group):
        """Equation (1)."""
        parts, phase = [], 0.0
        for k, antennas in group:
            cos = self.cos_aod[k, b, self.main[k, b]]
            parts.append(np.exp(1j * phase) * steering(antennas, cos))
            phase += antennas * np.pi * cos
        return np.concatenate(parts) / np.sqrt(self.settings.antennas)

    def precoder(self, effective, groups):
        """Equations (19) to (22)."""
        columns = []
        for group in groups:
            h = np.column_stack([effective[k] for k, _ in group])
            columns.append(h @ np.linalg.svd(h.conj().T)[0][:, 0])
        g = np.linalg.pinv(np.column_stack(columns).conj().T)
        for n in np.flatnonzero(~np.any(columns, axis=1)):  # a chain that reaches nobody
            g[:, n] = np.eye(len(groups))[n]
        return g / np.linalg.norm(g, axis=0)

    def gains(self, plan, final):
        """|h̃ᴴg|² by user and group, and the groups of all APs. Stages 1 and 2 are not `final`."""
        serving = np.zeros(self.users, int)
        for b, groups in enumerate(plan):
            serving[[k for group in groups for k, _ in group]] = b
        rows = (self.all_rows if final else self.main_rows)[np.arange(self.users), serving]
        blocks = []
        for b, groups in enumerate(plan):
            if groups:
                effective = rows[:, b] @ np.column_stack([self.beam(b, group) for group in groups])
                g = self.precoder(effective, groups) if final else np.eye(len(groups))
                blocks.append(np.abs(effective.conj() @ g) ** 2)
        return np.hstack(blocks), [[k for k, _ in group] for groups in plan for group in groups]

    def rates(self, plan, power_w, final=True):
        """Each user's rate by (7), and for each weak user its partner's rate for it, by (11)."""
        gain, groups = self.gains(plan, final)
        sent_w = np.array([sum(power_w[k] for k in group) for group in groups])
        rate, decoding = np.zeros(self.users), {}
        for n, group in enumerate(groups):
            for place, k in enumerate(group):
                outside = gain[k, :n] @ sent_w[:n] + gain[k, n + 1 :] @ sent_w[n + 1 :]
                outside += self.settings.noise_w
                inside = gain[k, n] * sum(power_w[j] for j in group[:place])
                rate[k] = np.log2(1 + gain[k, n] * power_w[k] / (inside + outside))
                for i in group[place + 1 :]:
                    inside = gain[k, n] * power_w[k]
                    decoding[i] = np.log2(1 + gain[k, n] * power_w[i] / (inside + outside))
        return rate, decoding

    def uniform_rates(self, plan):
        power_w = np.full(self.users, self.settings.total_power_w / self.users)
        return self.rates(plan, power_w, final=False)[0]

    def group(self, b, members):
        """Algorithm 2."""
        antennas, weight = self.settings.antennas, self.settings.correlation_weight
        waiting = sorted(members, key=lambda k: -self.strength(k, b))
        h = {k: self.main_rows[k, b, b] for k in waiting}
        norm = {k: np.linalg.norm(h[k]) for k in waiting}
        groups = []
        for _ in range(len(members) - self.settings.rf_chains):
            pairs = list(itertools.combinations(waiting, 2))
            corr = [abs(np.vdot(h[j], h[i])) / (norm[i] * norm[j]) for i, j in pairs]
            diff = [abs(norm[i] - norm[j]) for i, j in pairs]
            i, j = pairs[np.argmax(weight * normalised(corr) + (1 - weight) * normalised(diff))]
            groups.append([(i, antennas // 2), (j, antennas - antennas // 2)])
            waiting = [k for k in waiting if k not in (i, j)]
        return groups + [[(k, antennas)] for k in waiting]

    def mwcs(self):
        """Algorithm 1."""
        room = 2 * self.settings.rf_chains
        members = [[] for _ in range(self.aps)]
        best = [max(self.strength(k, b) for b in range(self.aps)) for k in range(self.users)]
        for k in np.argsort(best)[::-1]:
            free = [b for b in range(self.aps) if len(members[b]) < room]
            members[max(free, key=lambda b: self.strength(k, b))].append(k)
        plan = [self.group(b, members[b]) for b in range(self.aps)]
        untried = set(range(self.users))
        while untried:
            rate = self.uniform_rates(plan)
            worst = min(untried, key=lambda k: rate[k])
            home = next(b for b in range(self.aps) if worst in members[b])
            options = []
            for b in set(range(self.aps)) - {home}:
                for other in [[k] for k in members[b]] + [[]] * (len(members[b]) < room):
                    new_members, new_plan = list(members), list(plan)
                    new_members[home] = [k for k in members[home] if k != worst] + other
                    new_members[b] = [k for k in members[b] if k not in other] + [worst]
                    for changed in (home, b):
                        new_plan[changed] = self.group(changed, new_members[changed])
                    options.append((self.uniform_rates(new_plan).sum(), new_members, new_plan))
            top = max(options, key=lambda option: option[0], default=None)
            if top and top[0] > rate.sum():
                _, members, plan = top
                untried = set(range(self.users))
            else:
                untried.remove(worst)
        return plan

    def with_splits(self, plan, splits):
        splits, antennas = iter(splits), self.settings.antennas

        def split(group):
            first = next(splits)
            return [(group[0][0], first), (group[1][0], antennas - first)]

        return [[split(g) if len(g) == 2 else g for g in groups] for groups in plan]

    def anneal(self, plan, rng):
        """Algorithm 3."""
        s = self.settings
        pairs = sum(len(group) == 2 for groups in plan for group in groups)
        current = best = np.full(pairs, s.antennas // 2)
        rate = best_rate = self.uniform_rates(plan).sum()
        temperature = s.start_temperature
        while pairs and temperature >= s.stop_temperature:
            for _ in range(s.steps_per_temperature):
                new = current.copy()
                which = rng.choice(pairs, rng.integers(1, max(pairs, 2)), replace=False)
                low, high = s.fewest_antennas, s.antennas - s.fewest_antennas
                new[which] = rng.integers(low, high + 1, len(which))
                new_rate = self.uniform_rates(self.with_splits(plan, new)).sum()
                loss = (rate - new_rate) / rate
                if loss <= 0 or rng.random() < np.exp(-loss / temperature):
                    current, rate = new, new_rate
                if rate >= best_rate:
                    best, best_rate = current, rate
            temperature *= s.cooling
        return self.with_splits(plan, best)

    def links(self, plan):
        """For a plan with every user: own gains, interfering ones, and the pairs.

        Gains are over the noise, for powers that are shares of the budget.
        """
        s = self.settings
        gain, groups = self.gains(plan, final=True)
        gain = gain * s.total_power_w / s.noise_w
        chain = {k: n for n, group in enumerate(groups) for k in group}
        heard = gain[:, [chain[k] for k in range(self.users)]]
        own = heard.diagonal()
        interference = heard - np.diag(own)
        pairs = [group for group in groups if len(group) == 2]
        for strong, weak in pairs:
            interference[strong, weak] = 0
        return own, interference, pairs

    def constraints(self, plan, p, min_rate):
        """Of problem (24)."""
        own, interference, pairs = self.links(plan)
        noise = interference @ p + 1
        constraints = [cp.sum(p) <= 1, (2**min_rate - 1) * noise <= cp.multiply(own, p)]
        for k, i in pairs:
            constraints.append((own[k] * p[k] + noise[k]) * own[i] / own[k] <= noise[i])
        return constraints

    def best_lowest_rate(self, plan):
        """By bisection on linear programs."""
        p, low, high = cp.Variable(self.users, nonneg=True), 0.0, 16.0
        while high - low > 2e-4:
            middle = (low + high) / 2
            met = cp.Problem(cp.Minimize(0), self.constraints(plan, p, middle)).solve(cp.HIGHS) == 0
            low, high = (middle, high) if met else (low, middle)
        return low

    def geometric_mean_ceiling(self, plan):
        """The highest geometric mean rate if SIC is ignored, from above and to about 1e-4.

        In the logarithms of the powers this is a convex program. log(rate) is concave in
        s = log(SINR), and stands here as the lowest of many tangents.
        """
        own, interference, _ = self.links(plan)
        x, s, worth = (cp.Variable(self.users) for _ in range(3))
        constraints = [cp.log_sum_exp(x) <= 0, s >= np.log(2**self.settings.min_rate - 1)]
        for k in range(self.users):
            heard = np.flatnonzero(interference[k] > 1e-9)
            noise = cp.log_sum_exp(cp.hstack([np.log(interference[k, heard]) + x[heard], 0]))
            constraints.append(s[k] <= np.log(own[k]) + x[k] - noise)
        at = np.linspace(-3, 15, 300)[:, None]
        rate = np.log1p(np.exp(at))
        slope = 1 / (1 + np.exp(-at)) / rate
        tangents = np.log(rate / np.log(2)) - slope * at + slope @ s[None, :]
        constraints.append(np.ones_like(at) @ worth[None, :] <= tangents)
        return np.exp(cp.Problem(cp.Maximize(cp.mean(worth)), constraints).solve(cp.CLARABEL))

    def dc(self, plan):
        """Problems (24) and (30), for a plan with every user. Watts, or None when infeasible."""
        s, p = self.settings, cp.Variable(self.users, nonneg=True)
        own, interference, _ = self.links(plan)
        noise, constraints = interference @ p + 1, self.constraints(plan, p, s.min_rate)
        if cp.Problem(cp.Minimize(0), constraints).solve(cp.HIGHS) != 0:
            return None
        power, last = np.full(self.users, 1 / self.users), -np.inf
        scale = interference @ power + own * power + 1
        while True:
            gradient = (interference / (interference @ power + 1)[:, None]).sum(axis=0)
            objective = cp.sum(cp.log((noise + cp.multiply(own, p)) / scale)) - gradient @ p
            cp.Problem(cp.Maximize(objective), constraints).solve(cp.CLARABEL)
            power = np.maximum(p.value, 0)
            rate = self.rates(plan, power * s.total_power_w)[0].sum()
            if rate - last < s.dc_tolerance * rate:
                return power * s.total_power_w
            last = rate

    def three_stages(self, rng):
        """The sum rate after each."""
        first = self.mwcs()
        second = self.anneal(first, rng)
        power_w = self.dc(second)
        third = 0.0 if power_w is None else self.rates(second, power_w)[0].sum()
        return self.uniform_rates(first).sum(), self.uniform_rates(second).sum(), third


def normalised(values):
    values = np.array(values)
    span = values.max() - values.min()
    return (values - values.min()) / span if span > 0 else np.zeros(len(values))


def plan_of(schedule, antennas):
    """The engine's schedule as a plan."""
    return [
        [
            [(strong, antennas)] if weak < 0 else [(strong, split), (weak, antennas - split)]
            for (strong, weak), split in zip(users, splits, strict=True)
            if strong >= 0
        ]
        for users, splits in zip(schedule.user.tolist(), schedule.split.tolist(), strict=True)
    ]
