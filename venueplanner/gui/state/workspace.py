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
from venueplanner.core.settings import Settings, changed
from venueplanner.core.values import Bools, Ints
from venueplanner.files.project.model import Project
from venueplanner.gui.jobs import Jobs
from venueplanner.gui.state import live
from venueplanner.gui.state.document import Document, State
from venueplanner.gui.state.judge import Judge
from venueplanner.gui.state.live import Follower
from venueplanner.gui.state.tool_options import ToolOptions
from venueplanner.gui.state.viewing import CAPACITY_MAPS, SIGHT_MAPS, SIGNAL_MAPS, Viewing
from venueplanner.venue.edits import with_seats
from venueplanner.venue.model import Venue
from venueplanner.venue.selection import Selection
from venueplanner.workspace.kinds import PARTIAL_RUN, VERDICT
from venueplanner.workspace.results import Inputs, Kept, Kind, Results

if TYPE_CHECKING:  # this loads numba, which the window starts without
    from venueplanner.gui.state.analysis import Analysis

Change = Callable[[Venue], Venue | tuple[Venue, Selection]]
Value = TypeVar("Value")

# All other work is about one project, and ends when another is opened.
_LASTING_LANES = ("open", "export", "autosave")
_SEATS_FOR_BOTH_IN_A_DRAG = 5000  # with more, line of sight waits until a signal map's drag ends


class Workspace(QObject):
    changed = Signal()
    loaded = Signal()
    outgrown = Signal()  # an edit has made the venue larger than the views may show
    said = Signal(str)  # a message for the banner

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.jobs = Jobs(self)
        self.document = Document(self._on_change)
        self.viewing = Viewing()
        self.tool_options = ToolOptions()
        self.map_ends: dict[str, tuple[float, float]] = {}  # of each map's colours, as last fitted
        tell = self.changed.emit, self.said.emit
        self.sight = Follower(self.jobs, "analysis", live.sight_work, self._sighted, self.said.emit)
        self.signal = Follower(self.jobs, "signal", live.signal_work, *tell)  # while it is mapped
        self.paths = Follower(self.jobs, "paths", live.paths_work, *tell)  # of the probed seat
        self.judge = Judge(self, self.jobs, partial(self.keeper, VERDICT))
        self.judge.changed.connect(self.changed)
        self._was_in_gesture = False
        self._redrawing = False
        self._shown: tuple[object, Bools | None] = (None, None)

    @property
    def analysis(self) -> "Analysis | None":
        """Line of sight. It may be a frame behind the document."""
        return self.sight.latest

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

    def probed_orientation_rad(self, seat: int) -> float:
        """As the user has turned the person; or else as in the run on show, or as they sit."""
        if self.viewing.orientation_rad is not None:
            return self.viewing.orientation_rad
        if self.viewing.map == "run" and (run := self.shown_run) and seat in run.seat:
            return float(run.orientation_rad[run.seat == seat][0])
        return float(self.venue.seat_facings_rad()[seat])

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
        for follower in (self.sight, self.signal, self.paths):
            follower.drop()
        self.judge.follow(None)
        self.viewing = self.viewing.for_another_project("run" if project.run else "any")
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
            self.edit_project(label, settings=changed(self.settings, **values))

    def pick_users(self, seats: Ints, picked: bool) -> None:
        """Picking would show no effect while the users are drawn at random, so it ends that."""
        venue = with_seats(self.venue, seats, picked=picked)
        settings = replace(self.settings, active_users="picked")
        self.edit_project("Pick users", venue=venue, settings=settings)

    def select(self, selection: Selection) -> None:
        if (shown := self.shown_seats()) is not None:
            selection = replace(selection, seats=selection.seats[shown[selection.seats]])
        ap = self._ap_for(int(selection.seats[0])) if len(selection.seats) == 1 else self.viewing.ap
        self.viewing = replace(self.viewing, orientation_rad=None, ap=ap, path=0)
        self.document.select(selection)

    def view(self, **values: Any) -> None:
        if (name := values.get("map")) in (*SIGHT_MAPS, *SIGNAL_MAPS, *CAPACITY_MAPS):
            values.setdefault("seat_tab", "sight" if name in SIGHT_MAPS else "signal")
        if "ap" in values:
            values.setdefault("path", 0)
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
        self._store(self.project.results.only(VERDICT))  # which follows the venue by itself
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
        if self.selection.aps or self.viewing.map == "one":
            return self.viewing.ap
        signal, verdict = self.signal.latest, self.current(VERDICT)
        by_signal = signal.serving_ap if signal else verdict.seats.ap if verdict else ()
        if self.viewing.seat_tab == "signal" and seat < len(by_signal) and by_signal[seat] >= 0:
            return int(by_signal[seat])
        if found and found.clear and seat < len(found.p_any):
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
        self._follow()
        self.changed.emit()

    def _follow(self) -> None:
        """Ask for the live figures of what is on show. Each follower ignores a repeat."""
        venue, settings, seat = self.venue, self.settings, self.probed_seat
        in_gesture, traceable = self.document.in_gesture, bool(venue.aps and len(venue.seats))
        maps_signal = traceable and self.viewing.map in SIGNAL_MAPS
        if not (maps_signal and in_gesture and len(venue.seats) > _SEATS_FOR_BOTH_IN_A_DRAG):
            self.sight.ask(venue, settings, seat, 0 if seat is None else self.focus_ap)
        if maps_signal:
            starts = in_gesture and not self._was_in_gesture  # and need not wait for an exact map
            self.signal.ask(venue, settings, in_gesture, urgent=starts)
        else:
            self.signal.drop()
        if traceable and seat is not None:
            self.paths.ask(venue, settings, seat, self.probed_orientation_rad(seat), self.focus_ap)
        else:
            self.paths.drop()
        self._was_in_gesture = in_gesture
        self._follow_verdict()

    def _follow_verdict(self) -> None:
        """Not before a project's first colours, which it would hold up."""
        venue, at_rest = self.venue, not self.document.in_gesture
        coloured = self.analysis is not None or not self.jobs.is_busy("analysis")
        due = venue.aps and len(venue.seats) and at_rest and coloured
        self.judge.follow(self.project.inputs if due else None)

    def _sighted(self) -> None:
        self._follow_verdict()
        self.changed.emit()
