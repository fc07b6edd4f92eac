"""Plan 60 GHz wireless for crowded halls and arenas, seat by seat.

The names in `__all__` are the public API, and keep working from release to release. Each is
imported on first use, so that the window and the commands start without what they do not need.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from venueplanner.core.version import __version__

if TYPE_CHECKING:
    from venueplanner.allocation.run import allocate, allocate_channel
    from venueplanner.blockage.coverage import coverage
    from venueplanner.capacity.verdict import full_house, house_snapshot
    from venueplanner.core.errors import Cancelled, InputError
    from venueplanner.core.report_options import ReportOptions
    from venueplanner.core.settings import Settings
    from venueplanner.files.channel_file import read_channel, write_channel
    from venueplanner.files.import_log import AssumptionWarning
    from venueplanner.files.layouts.importer import read_aps, read_venue
    from venueplanner.files.project.file import read_project, save_project
    from venueplanner.files.project.model import Project
    from venueplanner.files.venue_csv import write_venue_csv
    from venueplanner.planning.design.designer import design_aps
    from venueplanner.planning.design.goal import DesignGoal
    from venueplanner.planning.placement.goal import PlacementGoal
    from venueplanner.planning.placement.planner import place_aps
    from venueplanner.planning.studies.house_runner import run_house_study
    from venueplanner.planning.studies.plan import StudyPlan
    from venueplanner.planning.studies.runner import run_study
    from venueplanner.propagation.inspection import inspect_seat
    from venueplanner.propagation.seat_tracing import trace_paths
    from venueplanner.propagation.tracker import signal_map
    from venueplanner.radio.channel import Channel
    from venueplanner.report.writing import write_report
    from venueplanner.venue.model import AccessPoint, Mount, Obstacle, Venue
    from venueplanner.venue.seats import Seats

__all__ = [
    "AccessPoint",
    "AssumptionWarning",
    "Cancelled",
    "Channel",
    "DesignGoal",
    "InputError",
    "Mount",
    "Obstacle",
    "PlacementGoal",
    "Project",
    "ReportOptions",
    "Seats",
    "Settings",
    "StudyPlan",
    "Venue",
    "__version__",
    "allocate",
    "allocate_channel",
    "coverage",
    "design_aps",
    "full_house",
    "house_snapshot",
    "inspect_seat",
    "place_aps",
    "read_aps",
    "read_channel",
    "read_project",
    "read_venue",
    "run_house_study",
    "run_study",
    "save_project",
    "signal_map",
    "trace_paths",
    "write_channel",
    "write_report",
    "write_venue_csv",
]

_HOMES = {
    "AccessPoint": "venue.model",
    "AssumptionWarning": "files.import_log",
    "Cancelled": "core.errors",
    "Channel": "radio.channel",
    "DesignGoal": "planning.design.goal",
    "InputError": "core.errors",
    "Mount": "venue.model",
    "Obstacle": "venue.model",
    "PlacementGoal": "planning.placement.goal",
    "Project": "files.project.model",
    "ReportOptions": "core.report_options",
    "Seats": "venue.seats",
    "Settings": "core.settings",
    "StudyPlan": "planning.studies.plan",
    "Venue": "venue.model",
    "allocate": "allocation.run",
    "allocate_channel": "allocation.run",
    "coverage": "blockage.coverage",
    "design_aps": "planning.design.designer",
    "full_house": "capacity.verdict",
    "house_snapshot": "capacity.verdict",
    "inspect_seat": "propagation.inspection",
    "place_aps": "planning.placement.planner",
    "read_aps": "files.layouts.importer",
    "read_channel": "files.channel_file",
    "read_project": "files.project.file",
    "read_venue": "files.layouts.importer",
    "run_house_study": "planning.studies.house_runner",
    "run_study": "planning.studies.runner",
    "save_project": "files.project.file",
    "signal_map": "propagation.tracker",
    "trace_paths": "propagation.seat_tracing",
    "write_channel": "files.channel_file",
    "write_report": "report.writing",
    "write_venue_csv": "files.venue_csv",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'venueplanner' has no attribute {name!r}")
    return getattr(import_module(f"venueplanner.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted(__all__)
