"""The paths to the selected seat, worked out on a background lane."""

from dataclasses import replace

from venueplanner.core.progress import Progress
from venueplanner.core.settings import Settings
from venueplanner.propagation.inspection import inspect_seat
from venueplanner.propagation.seat_paths import SeatSignal
from venueplanner.propagation.tracer import Tracer
from venueplanner.venue.model import Venue


class PathAnalyst:
    """Traces one seat, and keeps its tracer for as long as only APs change."""

    def __init__(self) -> None:
        self._made: tuple[Venue, Settings, Tracer] | None = None

    def analyse(
        self,
        venue: Venue,
        settings: Settings,
        seat: int,
        orientation_rad: float,
        progress: Progress,
    ) -> SeatSignal:
        room = replace(venue, aps=())
        if self._made is None or self._made[:2] != (room, settings):
            self._made = room, settings, Tracer(room, settings)
        return inspect_seat(self._made[2], venue, settings, seat, orientation_rad)
