"""All that a report says, gathered from one project so that every part is of the same inputs."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from venueplanner.allocation.result import Run
from venueplanner.allocation.run import allocate
from venueplanner.blockage.checks import check_aps
from venueplanner.blockage.coverage import Coverage, coverage
from venueplanner.capacity.channels import commissioned
from venueplanner.capacity.result import Verdict
from venueplanner.capacity.verdict import full_house, sharp_seat_samples
from venueplanner.core.errors import InputError
from venueplanner.core.progress import Progress, silent
from venueplanner.core.report_options import ReportOptions
from venueplanner.core.settings import Settings
from venueplanner.files.project.model import Project
from venueplanner.planning.design.goal import Design
from venueplanner.planning.placement.goal import Placement
from venueplanner.planning.studies.base import BaseStudy
from venueplanner.planning.studies.house_result import HouseStudy
from venueplanner.planning.studies.result import Study
from venueplanner.propagation.signal_map import SignalMap
from venueplanner.propagation.tracker import signal_map
from venueplanner.venue.backdrop import Backdrop
from venueplanner.venue.model import AccessPoint, Venue
from venueplanner.workspace import kinds
from venueplanner.workspace.results import Kind

Value = TypeVar("Value")

# The part that holds each result that only the user starts.
_PART_OF: dict[Kind[Any], str] = {
    kinds.COMPARISON: "studies",
    kinds.STUDY: "studies",
    kinds.HOUSE_STUDY: "studies",
    kinds.DESIGN: "design",
    kinds.PLACEMENT: "design",
    kinds.PLACEMENT_RATES: "design",
}


@dataclass(frozen=True, eq=False, kw_only=True)
class Content:
    """A result is None where its part was not chosen, or could not be made."""

    venue: Venue
    settings: Settings
    backdrop: Backdrop | None
    options: ReportOptions
    aps: tuple[AccessPoint, ...]  # with the aims and channels worked out, where a part needs them
    verdict: Verdict | None
    signal: SignalMap | None
    coverage: Coverage | None
    run: Run | None
    comparison: tuple[Run, ...] | None
    study: Study | None
    house_study: HouseStudy | None
    design: Design | None
    placement: Placement | None
    placement_rates: Study | None
    left_out: tuple[str, ...]  # a sentence for each chosen thing that is missing, with the cause
    notes: tuple[str, ...] = ()  # what was assumed when the venue was read

    @property
    def has_allocations(self) -> bool:
        return bool(self.run or self.comparison or self.study or self.placement_rates)


def gather(project: Project, progress: Progress = silent, *, suffix: str = ".pdf") -> Content:
    """What the parts in `project.report` need. Raises InputError if none of them can be made.

    The full house, the signal, the blockage and the allocation are worked out where they are
    missing or out of date. A study, comparison or search that is out of date is named instead.
    """
    venue, settings = project.venue, project.settings
    # A CSV holds the users alone. The blockage is quick, and `report --json` prints its mean.
    parts = ("allocation", "blockage") if suffix.lower() == ".csv" else project.report.parts
    _check(venue, settings)
    failures: dict[str, list[str]] = {}  # by cause

    def made(part: str, title: str, make: Callable[[], Value]) -> Value | None:
        try:
            return make() if part in parts else None
        except InputError as error:
            failures.setdefault(str(error), []).append(title)
            return None

    def kept(kind: Kind[Value]) -> Value | None:
        value = project.current(kind) if _PART_OF[kind] in parts else None
        if isinstance(value, BaseStudy) and not value.trials:
            failures.setdefault("None of its snapshots is done.", []).append(kind.title)
            return None
        return value

    run = made("allocation", "the allocation", lambda: _run(project, progress))
    verdict = made("capacity", "the full house", lambda: _verdict(project, progress))
    aps = verdict.aps if verdict else made(
        "schedule", "the channel plan", lambda: commissioned(venue, settings, progress).aps
    )  # fmt: skip
    signal = made("signal", "the signal", lambda: signal_map(venue, settings, progress))
    found = made("blockage", "the blockage", lambda: coverage(venue, settings, progress))
    held = [project.current(kind) for kind, part in _PART_OF.items() if part in parts]
    drawn = {"3d", "schedule"}.intersection(parts)  # these need only the venue
    if failures and not any((run, verdict, signal, found, drawn, *held)):
        raise InputError(next(iter(failures)))
    study, house_study = kept(kinds.STUDY), kept(kinds.HOUSE_STUDY)
    unmade = [
        f"{_joined(titles).capitalize()} could not be worked out. {cause}"
        for cause, titles in failures.items()
    ]
    return Content(
        venue=venue, settings=settings, backdrop=project.backdrop, options=project.report,
        aps=aps or venue.aps, verdict=verdict, signal=signal, coverage=found, run=run,
        comparison=kept(kinds.COMPARISON), study=study, house_study=house_study,
        design=kept(kinds.DESIGN), placement=kept(kinds.PLACEMENT),
        placement_rates=kept(kinds.PLACEMENT_RATES),
        left_out=(*unmade, *_out_of_date(project, parts)),
    )  # fmt: skip


def _check(venue: Venue, settings: Settings) -> None:
    """The faults that leave nothing to report."""
    if not len(venue.seats):
        raise InputError("The venue has no seats, so there is nothing to report. Add some.")
    if not venue.aps:
        raise InputError("The venue has no APs, so there is nothing to report. Add or place some.")
    check_aps(venue, settings)


def _run(project: Project, progress: Progress) -> Run:
    if (run := project.current_run) is None:
        return allocate(project.venue, project.settings, progress)
    return replace(run, venue=project.venue, settings=project.settings)  # its name may lag


def _verdict(project: Project, progress: Progress) -> Verdict:
    """The window's own, unless that is still sharpening or is of another seed."""
    venue, settings, samples = project.venue, project.settings, sharp_seat_samples(project.venue)
    known = project.current(kinds.VERDICT)
    if (
        known
        and known.settings.seed == settings.seed
        and known.satisfied_ci95 <= 0.01
        and (known.seats.samples[venue.seats.occupied] >= samples).all()
    ):
        return replace(known, venue=venue, settings=settings)
    return full_house(venue, settings, progress, seat_samples=samples)


def _out_of_date(project: Project, parts: Collection[str]) -> list[str]:
    stale = project.out_of_date()
    titles = [
        kind.title for kind, part in _PART_OF.items() if part in parts and kind.title in stale
    ]
    if not titles:
        return []
    return [
        f"Left out as out of date: {_joined(titles)}. The venue or its settings have changed since."
    ]


def _joined(titles: list[str]) -> str:
    return " and ".join(filter(None, (", ".join(titles[:-1]), titles[-1])))
