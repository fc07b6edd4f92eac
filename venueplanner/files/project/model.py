"""A project: all that the window keeps."""

from dataclasses import KW_ONLY, dataclass, field, replace
from typing import TypeVar

from venueplanner.allocation.result import Run
from venueplanner.core.report_options import ReportOptions
from venueplanner.core.settings import Settings
from venueplanner.planning.placement.goal import Placement
from venueplanner.planning.studies.result import Study
from venueplanner.venue.backdrop import Backdrop
from venueplanner.venue.model import Venue
from venueplanner.workspace import kinds
from venueplanner.workspace.results import Inputs, Kind, Results

Value = TypeVar("Value")


@dataclass(frozen=True)
class Project:
    """`run` may be out of date: ask `run.is_current`. `study` and `placement` never are."""

    venue: Venue = field(default_factory=Venue)
    settings: Settings = field(default_factory=Settings)
    backdrop: Backdrop | None = None
    run: Run | None = None
    _: KW_ONLY
    report: ReportOptions = field(default_factory=ReportOptions)
    results: Results = field(default_factory=Results)

    @property
    def inputs(self) -> Inputs:
        return Inputs(self.venue, self.settings)

    @property
    def study(self) -> Study | None:
        return self.current(kinds.STUDY)

    @property
    def placement(self) -> Placement | None:
        return self.current(kinds.PLACEMENT)

    @property
    def current_run(self) -> Run | None:
        """Its own venue and settings may differ from the project's, but in nothing that it uses."""
        run = self.run
        return (
            run if run and kinds.RUN.holds(Inputs(run.venue, run.settings), self.inputs) else None
        )

    def current(self, kind: Kind[Value]) -> Value | None:
        return self.results.current(kind, self.inputs)

    def out_of_date(self) -> list[str]:
        """The titles of the results that a report has to leave out."""
        made = (kind for kind in kinds.REPORTED if self.results.find(kind))
        return [kind.title for kind in made if self.current(kind) is None]

    def as_stored(self) -> "Project":
        """Without the previews and other results that the file does not hold."""
        return replace(self, results=self.results.only(*(k for k, _ in kinds.STORED.values())))

    def with_results_of(self, other: "Project") -> "Project":
        return replace(self, run=other.run, results=other.results)
