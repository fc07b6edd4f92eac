"""Adding snapshots up into a verdict."""

from collections import Counter

import numpy as np
from scipy.special import stdtrit

from venueplanner.capacity.result import NO_AP, ApFigures, Reason, SeatFigures, Users, Verdict
from venueplanner.core.settings import Settings
from venueplanner.core.values import Floats
from venueplanner.venue.model import AccessPoint, Venue


class Tally:
    def __init__(self, venue: Venue, settings: Settings, aps: tuple[AccessPoint, ...]) -> None:
        self._venue, self._settings, self._aps = venue, settings, aps
        seats = len(venue.seats)
        self._shares: list[float] = []  # satisfied, in each snapshot
        self._throughputs: Counter[float] = Counter()  # few values: a rate over a whole number
        self._samples = np.zeros(seats, np.int64)
        self._seat_mbps, self._seat_sinr_db = np.zeros((2, seats))
        self._seat_short = np.zeros((seats, len(Reason)))
        self._joins = np.zeros((seats, len(aps)), np.int32)
        self._ap_airtime, self._ap_full, self._ap_mbps, self._ap_satisfied = np.zeros((4, len(aps)))

    @property
    def snapshots(self) -> int:
        return len(self._shares)

    @property
    def satisfied(self) -> float:
        return float(np.mean(self._shares))

    @property
    def half_width(self) -> float:
        """Student's 95% interval of the snapshots' shares, or 1 with too few to tell.

        It is never under 3/n for n users, since an outcome that rare may not have come up at all.
        """
        if self.snapshots < 2:
            return 1.0
        error = np.std(self._shares, ddof=1) / np.sqrt(self.snapshots)
        spread = stdtrit(self.snapshots - 1, 0.975) * error
        return float(min(max(spread, 3 / self._samples.sum()), 1.0))

    def add(self, users: Users) -> None:
        """`users` are shaped (snapshots, users)."""
        self._shares += users.satisfied.mean(axis=1).tolist()
        values, counts = np.unique(users.mbps, return_counts=True)
        self._throughputs.update(dict(zip(values.tolist(), counts.tolist(), strict=True)))
        np.add.at(self._samples, users.seat, 1)
        np.add.at(self._seat_mbps, users.seat, users.mbps)
        short = ~users.satisfied
        np.add.at(self._seat_short, (users.seat[short], users.reason[short]), 1)

        served = users.ap != NO_AP
        seat, ap, phy_mbps = users.seat[served], users.ap[served], users.phy_mbps[served]
        np.add.at(self._joins, (seat, ap), 1)
        np.add.at(self._seat_sinr_db, seat, users.sinr_db[served])
        np.add.at(self._ap_mbps, ap, users.mbps[served])
        np.add.at(self._ap_satisfied, ap, users.satisfied[served])
        wanted_mbps = self._settings.demand_mbps / self._settings.efficiency
        np.add.at(self._ap_airtime, ap[phy_mbps > 0], wanted_mbps / phy_mbps[phy_mbps > 0])
        clients = np.zeros((len(served), len(self._aps)), np.int64)
        np.add.at(clients, (np.nonzero(served)[0], ap), 1)
        self._ap_full += (clients >= self._settings.max_clients).sum(axis=0)

    def verdict(self) -> Verdict:
        samples, snapshots, everyone = self._samples, self.snapshots, int(self._samples.sum())
        served, clients = self._joins.sum(axis=1), self._joins.sum(axis=0)
        seats = SeatFigures(
            samples=samples,
            mean_mbps=_mean(self._seat_mbps, samples),
            satisfied=_mean(samples - self._seat_short.sum(axis=1), samples),
            sinr_db=_mean(self._seat_sinr_db, served),
            ap=np.where(served > 0, self._joins.argmax(axis=1), NO_AP),
            shortfall=_mean(self._seat_short, samples[:, None]),
        )
        by_ap = ApFigures(
            clients=clients / snapshots,
            load=self._ap_airtime / snapshots,
            full=self._ap_full / snapshots,
            mean_mbps=_mean(self._ap_mbps, clients),
            satisfied=_mean(self._ap_satisfied, clients),
        )
        values, counts = zip(*self._throughputs.items(), strict=True)
        return Verdict(
            venue=self._venue,
            settings=self._settings,
            aps=self._aps,
            snapshots=snapshots,
            users=everyone // snapshots,
            satisfied=(everyone - float(self._seat_short.sum())) / everyone,
            satisfied_ci95=self.half_width,
            mean_mbps=float(self._seat_mbps.sum() / everyone),
            p5_mbps=float(np.quantile(values, 0.05, weights=counts, method="inverted_cdf")),
            outage=self._throughputs[0.0] / everyone,
            shortfall=self._seat_short.sum(axis=0) / everyone,
            seats=seats,
            by_ap=by_ap,
        )


def _mean(total: Floats, count: np.ndarray) -> Floats:
    """NaN where the count is 0."""
    return total / np.where(count > 0, count, np.nan)
