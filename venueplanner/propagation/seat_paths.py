"""One seat's traced paths, with every term of their link budgets."""

from dataclasses import dataclass

from venueplanner.core.settings import Settings
from venueplanner.core.values import ArrayValue, Floats
from venueplanner.venue.model import Venue


@dataclass(frozen=True, eq=False)
class SeatPath(ArrayValue):
    """signal = EIRP − roll-off − distance − reflection − bodies + the device's gain − its loss."""

    ap: int
    via: int | None  # the obstacle that reflects it
    points_m: Floats  # the AP, the reflection if there is one, and the device
    length_m: float
    off_aim_deg: float
    roll_off_db: float
    distance_loss_db: float  # spreading and oxygen
    reflection_loss_db: float
    bodies: tuple[tuple[int, float], ...]  # (seat, loss in dB), the worst first
    body_loss_db: float
    gain_db: float  # with no antennas
    signal_dbm: float
    mcs: int | None  # None when the signal is too weak for a link
    rate_mbps: float


@dataclass(frozen=True, eq=False)
class SeatSignal(ArrayValue):
    """What reaches one seat when its person faces `orientation_rad`, and as they turn."""

    venue: Venue
    settings: Settings
    seat: int
    facing_rad: float
    median_dbm: float  # these three are as in `SignalMap`
    rate_mbps: float
    outage: float
    turns_rad: Floats  # from the seat's facing, −π to π
    by_turn_dbm: Floats  # (APs, turns): each AP's signal; NaN where none is over −90 dBm
    best_aps: tuple[int, ...]  # all of them: first the most often strongest, then by mean signal
    weakest_link_dbm: float
    orientation_rad: float
    device_m: Floats
    listed_aps: tuple[int, ...]  # with many APs, only the best few and those asked for
    paths: tuple[SeatPath, ...]  # the listed APs' strongest, in falling order
    chosen: int = 0  # which of an AP's paths the user is looking at, from its strongest

    def paths_of(self, ap: int | None) -> list[SeatPath]:
        return [path for path in self.paths if path.ap == ap]

    def path_of(self, ap: int | None) -> SeatPath | None:
        """The chosen one."""
        own = self.paths_of(ap)
        return own[self.chosen if self.chosen < len(own) else 0] if own else None
