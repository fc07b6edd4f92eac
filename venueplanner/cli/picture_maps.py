"""The maps that `picture` can colour the seats by, each worked out on demand."""

from dataclasses import replace

from venueplanner.core.errors import InputError
from venueplanner.core.progress import Progress
from venueplanner.drawing import maps
from venueplanner.drawing.maps import SeatMap
from venueplanner.drawing.scene import Scene
from venueplanner.files.project.model import Project

_OF_COVERAGE = {"los": maps.any_ap_map, "best-ap": maps.best_ap_map}
_OF_SIGNAL = {
    "signal": maps.signal_map,
    "rate": maps.link_rate_map,
    "outage": maps.link_outage_map,
    "serving-ap": maps.serving_ap_map,
}
MAPS = (*_OF_COVERAGE, *_OF_SIGNAL, *maps.OF_VERDICT, "allocation", "floor", "none")


def with_map(scene: Scene, name: str, project: Project, progress: Progress) -> Scene:
    """The engines are imported only now, so that a picture loads no kernel that it does not use."""
    venue = project.venue
    if name == "none" or (name == "floor" and not len(venue.seats)):
        return scene
    if name == "floor":
        return replace(scene, seat_map=maps.floor_map(venue))
    if not len(venue.seats):
        raise InputError(f"--map {name} needs seats, and the venue has none.")
    if not venue.aps:
        raise InputError(f"--map {name} needs an AP, and the venue has none. Add --aps FILE.")
    if name == "allocation":
        from venueplanner.allocation.run import allocate

        run = project.current_run or allocate(venue, project.settings, progress)
        return replace(scene, run=run, seat_map=maps.rate_map(run))
    return replace(scene, seat_map=_seat_map(name, project, progress).fitted())


def _seat_map(name: str, project: Project, progress: Progress) -> SeatMap:
    venue, settings = project.venue, project.settings
    if name in _OF_COVERAGE:
        from venueplanner.blockage.coverage import coverage

        return _OF_COVERAGE[name](coverage(venue, settings, progress))
    if name in _OF_SIGNAL:
        from venueplanner.propagation.tracker import signal_map

        return _OF_SIGNAL[name](signal_map(venue, settings, progress))
    from venueplanner.capacity.verdict import full_house, sharp_seat_samples

    samples = sharp_seat_samples(venue)
    return maps.OF_VERDICT[name](full_house(venue, settings, progress, seat_samples=samples))
