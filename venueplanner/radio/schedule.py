"""Who is on each RF chain, and how each pair shares the antennas."""

from dataclasses import dataclass

import numpy as np

from venueplanner.core.values import ArrayValue, Ints

NOBODY = -1


@dataclass(frozen=True, eq=False)
class Schedule(ArrayValue):
    """A chain is idle, carries a single user in place 0, or a strong user and then a weak one."""

    user: Ints  # (APs, chains, 2); NOBODY in an empty place
    split: Ints  # (APs, chains): the antennas of a pair's strong user; ignored without a pair

    def places(self) -> tuple[Ints, Ints, Ints]:
        """The AP, chain and place of each user who is on. Per-user arrays follow this order."""
        ap, chain, place = np.nonzero(self.user != NOBODY)
        return ap, chain, place

    def users(self) -> Ints:
        return self.user[self.user != NOBODY]

    def on(self, ap: int) -> tuple[Ints, Ints]:
        """One AP's users, and their places."""
        chain, place = np.nonzero(self.user[ap] != NOBODY)
        return self.user[ap, chain, place], place

    def renumbered(self, users: Ints) -> "Schedule":
        """With `users[k]` for each user k."""
        return Schedule(np.where(self.user == NOBODY, NOBODY, users[self.user]), self.split)

    def antennas(self, total: int) -> Ints:
        """Shaped like `user`. A single user has the whole array."""
        first = np.where(self.user[:, :, 1] == NOBODY, total, self.split)
        return np.stack([first, total - first], axis=2) * (self.user != NOBODY)

    def without(self, users: Ints | list[int]) -> "Schedule":
        """A user who loses its partner becomes a single user."""
        user = np.where(np.isin(self.user, users), NOBODY, self.user)
        alone = user[:, :, 0] == NOBODY
        user[alone] = user[alone][:, ::-1]
        return Schedule(user, self.split)
