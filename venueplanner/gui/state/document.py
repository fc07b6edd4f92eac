"""The open project, its selection and its history. Free of Qt."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path

from venueplanner.allocation.result import Run
from venueplanner.files.project.model import Project
from venueplanner.venue.selection import Selection
from venueplanner.workspace.results import Results

_MOST_SEAT_COPIES = 20_000_000  # about 1 GB of history; only then are the oldest steps dropped
_NO_RESULTS = Project()


@dataclass(frozen=True)
class State:
    project: Project = field(default_factory=Project)
    selection: Selection = field(default_factory=Selection)


@dataclass(frozen=True)
class _Step:
    label: str
    before: State
    after: State


class Document:
    """States are immutable, so an undo step is just the states before and after it.

    Results are no part of a step: each stays, and is current whenever its inputs are back.
    """

    def __init__(self, changed: Callable[[], None] = lambda: None) -> None:
        self._changed = changed
        self._reset(Project(), None, saved=True)

    def load(self, project: Project, path: Path | None, *, saved: bool = True) -> None:
        self._reset(project, path, saved)
        self._changed()

    def _reset(self, project: Project, path: Path | None, saved: bool) -> None:
        self.state = self.settled = State(project)  # they differ in the middle of a gesture
        self.path = path
        self._saved = project.as_stored() if saved else None
        self._done: list[_Step] = []
        self._undone: list[_Step] = []

    @property
    def modified(self) -> bool:
        return self.settled.project.as_stored() != self._saved

    @property
    def in_gesture(self) -> bool:
        return self.state is not self.settled

    @property
    def undo_label(self) -> str:
        return self._done[-1].label if self._done else ""

    @property
    def redo_label(self) -> str:
        return self._undone[-1].label if self._undone else ""

    def mark_saved(self, path: Path) -> None:
        self.path, self._saved = path, self.settled.project.as_stored()
        self._changed()

    def preview(self, state: State) -> None:
        """Show a gesture's effect so far. `commit` or `abandon` ends it."""
        self.state = state
        self._changed()

    def abandon(self) -> None:
        if self.in_gesture:
            self._settle(self.settled)

    def commit(self, label: str, state: State, *, merge: bool = False) -> None:
        """To `merge` extends the last step if it has this label, as a held key does."""
        if state.project.with_results_of(self.settled.project) != self.settled.project:
            before = self._done.pop().before if merge and label == self.undo_label else self.settled
            self._done.append(_Step(label, _bare(before), _bare(state)))
            self._undone.clear()
            self._trim()
        self._settle(state)

    def select(self, selection: Selection) -> None:
        self._settle(replace(self.settled, selection=selection))

    def set_run(self, run: Run | None) -> None:
        self._take_results(replace(self.settled.project, run=run))

    def set_results(self, results: Results) -> None:
        self._take_results(replace(self.settled.project, results=results))

    def _take_results(self, source: Project) -> None:
        gesture = _with_results(self.state, source) if self.in_gesture else None
        self.settled = _with_results(self.settled, source)
        self.preview(gesture or self.settled)

    def undo(self) -> None:
        if self._done:
            self._undone.append(self._done.pop())
            self._settle(self._undone[-1].before)

    def redo(self) -> None:
        if self._undone:
            self._done.append(self._undone.pop())
            self._settle(self._done[-1].after)

    def _settle(self, state: State) -> None:
        self.state = self.settled = _with_results(state, self.settled.project)
        self._changed()

    def _trim(self) -> None:
        copies = {
            id(seats): len(seats)
            for step in self._done
            for seats in [step.after.project.venue.seats]
        }
        if sum(copies.values()) > _MOST_SEAT_COPIES:
            del self._done[0]
            self._trim()


def _with_results(state: State, source: Project) -> State:
    return replace(state, project=state.project.with_results_of(source))


def _bare(state: State) -> State:
    """So that the history keeps no result alive."""
    return _with_results(state, _NO_RESULTS)
