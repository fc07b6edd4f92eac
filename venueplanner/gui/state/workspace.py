"""The one object that panels, tools and commands share: they call it, and redraw on `changed`."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np
from PySide6.QtCore import QObject, Signal

from venueplanner.allocation.result import Run
from venueplanner.core.errors import InputError
from venueplanner.core.progress import Progress
from venueplanner.core.settings import Settings
from venueplanner.core.values import Bools, Ints
from venueplanner.files.project.model import Project
from venueplanner.gui.jobs import Jobs
from venueplanner.gui.state.document import Document, State
from venueplanner.gui.state.tool_options import ToolOptions
from venueplanner.gui.state.viewing import Viewing
from venueplanner.venue.edits import with_seats
from venueplanner.venue.model import Venue
from venueplanner.venue.selection import Selection
from venueplanner.workspace.kinds import PARTIAL_RUN
from venueplanner.workspace.results import Inputs, Kept, Kind, Results

if TYPE_CHECKING:  # this loads numba, which the window starts without
    from venueplanner.gui.state.analysis import Analysis, Analyst

Change = Callable[[Venue], Venue | tuple[Venue, Selection]]
Value = TypeVar("Value")

# All other work is about one project, and ends when another is opened.
_LASTING_LANES = ("open", "export", "autosave")


class Workspace(QObject):
    changed = Signal()
    loaded = Signal()
    said = Signal(str)  # a message for the banner

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.jobs = Jobs(self)
        self.document = Document(self._on_change)
        self.viewing = Viewing()
        self.tool_options = ToolOptions()
        self.analysis: Analysis | None = None  # may be a frame behind the document
        self._redrawing = False
        self._analyst: Analyst | None = None
        self._asked: object = None
        self._shown: tuple[object, Bools | None] = (None, None)

    @property
    def project(self) -> Project:
        return self.document.state.project

    @property
    def venue(self) -> Venue:
        return self.project.venue

    @property
    def settings(self) -> Settings:
        return self.project.settings

    @property
    def selection(self) -> Selection:
        return self.document.state.selection

    @property
    def probed_seat(self) -> int | None:
        chosen = self.selection
        return int(chosen.seats[0]) if len(chosen) == len(chosen.seats) == 1 else None

    @property
    def focus_ap(self) -> int:
        return min(self.viewing.ap, max(len(self.venue.aps) - 1, 0))

    @property
    def current_run(self) -> Run | None:
        return self.project.current_run

    @property
    def shown_run(self) -> Run | None:
        """What the plan paints: the finished rounds while a run is in progress."""
        return self.current(PARTIAL_RUN) or self.current_run

    def current(self, kind: Kind[Value]) -> Value | None:
        """None when there is no such result, or it is out of date."""
        return self.project.current(kind)

    def latest(self, kind: Kind[Value]) -> Value | None:
        """Even if it is out of date."""
        return self.project.results.latest(kind)

    def shown_seats(self) -> Bools | None:
        """None when no section is hidden."""
        sections, hidden = self.venue.seats.section, self.viewing.hidden
        if not hidden:
            return None
        if self._shown[0] != (self.venue.seats, hidden):
            shown = np.fromiter((name not in hidden for name in sections), bool, len(sections))
            self._shown = (self.venue.seats, hidden), shown
        return self._shown[1]

    def load(self, project: Project, path: Path | None = None, *, saved: bool = True) -> None:
        self.jobs.cancel_all_but(*_LASTING_LANES)
        self.analysis, self._asked = None, None
        start = "run" if project.run else "any"
        self.viewing = Viewing(start, shadows=self.viewing.shadows, snap=self.viewing.snap)
        self.document.load(project, path, saved=saved)
        self.loaded.emit()

    def edit(self, label: str, change: Change, *, merge: bool = False) -> None:
        """One undo step. A change that is refused leaves a message and nothing else."""
        with self.guard():
            self.document.commit(label, self._changed_state(change), merge=merge)

    def preview(self, change: Change) -> None:
        """Each preview starts from the venue as it was before the gesture."""
        with self.guard():
            self.document.preview(self._changed_state(change))

    def edit_project(self, label: str, *, merge: bool = False, **parts: Any) -> None:
        settled = self.document.settled
        state = replace(settled, project=replace(settled.project, **parts))
        self.document.commit(label, state, merge=merge)

    def set_settings(self, label: str, **values: Any) -> None:
        with self.guard():
            self.edit_project(label, settings=replace(self.settings, **values))

    def pick_users(self, seats: Ints, picked: bool) -> None:
        """Picking would show no effect while the users are drawn at random, so it ends that."""
        venue = with_seats(self.venue, seats, picked=picked)
        settings = replace(self.settings, active_users="picked")
        self.edit_project("Pick users", venue=venue, settings=settings)

    def select(self, selection: Selection) -> None:
        if (shown := self.shown_seats()) is not None:
            selection = replace(selection, seats=selection.seats[shown[selection.seats]])
        ap = self._ap_for(int(selection.seats[0])) if len(selection.seats) == 1 else self.viewing.ap
        self.viewing = replace(self.viewing, orientation_rad=None, ap=ap)
        self.document.select(selection)

    def view(self, **values: Any) -> None:
        self.viewing = replace(self.viewing, **values)
        if "hidden" in values:
            self.select(self.selection)
        else:
            self._on_change()

    def keeper(self, kind: Kind[Value]) -> Callable[[Value], None]:
        """Ask for it as the work starts: it keeps results with the venue and settings of now."""
        inputs: Inputs = self.project.inputs
        base = self.latest(kind.built_on) if kind.built_on else None

        def keep(value: Value) -> None:
            if kind.built_on is None or self.latest(kind.built_on) is base:
                self._store(self.project.results.keeping(Kept(kind, inputs, value)))

        return keep

    def forget(self, *kinds: Kind[Any]) -> None:
        self._store(self.project.results.without(*kinds))

    def clear_results(self) -> None:
        self._store(Results())
        self.document.set_run(None)

    def _store(self, results: Results) -> None:
        if self._redrawing:  # a hidden panel does not redraw, so what it wrote would go stale
            raise RuntimeError("A result may be kept or dropped only by an action or a job.")
        self.document.set_results(results)

    @contextmanager
    def redrawing(self) -> Iterator[None]:
        was, self._redrawing = self._redrawing, True
        try:
            yield
        finally:
            self._redrawing = was

    @contextmanager
    def guard(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.document.abandon()
            self.said.emit(str(error))
            self.changed.emit()  # so that a field goes back to its true value

    def _ap_for(self, seat: int) -> int:
        """The AP to inspect a seat with: its own in the run, the one in view, or else its best."""
        run, found = self.current_run, self.analysis.coverage if self.analysis else None
        if run and self.viewing.map == "run":
            for ap in run.allocation.ap[(run.seat == seat) & run.allocation.served]:
                return int(ap)
        in_view = self.selection.aps or self.viewing.map == "one"
        if found and found.clear and seat < len(found.p_any) and not in_view:
            return found.best_ap(seat)
        return self.viewing.ap

    def _changed_state(self, change: Change) -> State:
        settled = self.document.settled
        outcome = change(settled.project.venue)
        venue, selection = outcome if isinstance(outcome, tuple) else (outcome, settled.selection)
        return State(replace(settled.project, venue=venue), selection.within(venue))

    def _on_change(self) -> None:
        if len(self.selection.aps) == 1:
            self.viewing = replace(self.viewing, ap=self.selection.aps[0])
        asked = (self.venue, self.settings, self.probed_seat, self.viewing.map in ("power", "phy"))
        if asked != self._asked:
            self._asked = asked
            work = partial(self._analyse, *asked)
            self.jobs.start(
                "analysis", work, self._analysed, failed=self._refused, cancel_older=False
            )
        self.changed.emit()

    def _analyse(
        self, venue: Venue, settings: Settings, seat: int | None, budgeted: bool, progress: Progress
    ) -> "Analysis":
        from venueplanner.gui.state.analysis import Analyst  # on the worker, while the window shows

        self._analyst = self._analyst or Analyst()
        return self._analyst.analyse(venue, settings, seat, budgeted, progress)

    def _refused(self, error: BaseException) -> None:
        self.analysis = None
        self.changed.emit()
        if isinstance(error, InputError):
            self.said.emit(str(error))
        else:
            self.jobs.failed.emit(error)

    def _analysed(self, analysis: "Analysis") -> None:
        self.analysis = analysis
        self.changed.emit()
