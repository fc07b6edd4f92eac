"""The store of results. Each is kept with its inputs, so staleness is derived and never set."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Generic, TypeVar

from venueplanner.core.settings import Settings
from venueplanner.venue.model import Venue

Value = TypeVar("Value")


def whole_venue(venue: Venue) -> object:
    """All but the name, which no figure depends on."""
    return venue.seats, venue.aps, venue.obstacles, venue.stage_m, venue.mounts


@dataclass(frozen=True)
class Inputs:
    venue: Venue
    settings: Settings


@dataclass(frozen=True)
class Dependence:
    """The settings, by name, and the part of the venue that a kind of result follows from."""

    settings: frozenset[str]
    venue_part: Callable[[Venue], object] = whole_venue

    def holds(self, then: Inputs, now: Inputs) -> bool:
        """Whether a result of the inputs `then` is still true of the inputs `now`."""
        same_settings = then.settings is now.settings or all(
            getattr(then.settings, name) == getattr(now.settings, name) for name in self.settings
        )
        return same_settings and self.venue_part(then.venue) == self.venue_part(now.venue)


@dataclass(frozen=True, eq=False)
class Kind(Generic[Value]):
    """A key of the store, typed by its value."""

    title: str  # as it reads in a sentence: "the study"
    dependence: Dependence
    built_on: "Kind[Any] | None" = None  # a result that this one adds to, and ends with
    fits: Callable[[Value, Venue], bool] | None = None  # for a dependence that the value decides


@dataclass(frozen=True)
class Kept(Generic[Value]):
    kind: Kind[Value]
    inputs: Inputs
    value: Value


@dataclass(frozen=True, eq=False)
class Results:
    """The latest result of each kind. It is immutable, like the project that holds it."""

    kept: tuple[Kept[Any], ...] = ()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Results) and self._by_kind() == other._by_kind()

    def find(self, kind: Kind[Value]) -> Kept[Value] | None:
        return next((each for each in self.kept if each.kind is kind), None)

    def latest(self, kind: Kind[Value]) -> Value | None:
        """Even if it is out of date."""
        found = self.find(kind)
        return found.value if found else None

    def current(self, kind: Kind[Value], now: Inputs) -> Value | None:
        """None when there is none, or it is out of date."""
        found = self.find(kind)
        if found is None or not kind.dependence.holds(found.inputs, now):
            return None
        if kind.fits and not kind.fits(found.value, now.venue):
            return None
        return None if kind.built_on and self.current(kind.built_on, now) is None else found.value

    def keeping(self, new: Kept[Any]) -> "Results":
        """With this result in place of its kind's last, and without what was built on that one."""
        return replace(self, kept=(*self.without(new.kind).kept, new))

    def without(self, *kinds: Kind[Any]) -> "Results":
        def goes(kind: Kind[Any] | None) -> bool:
            return kind is not None and (kind in kinds or goes(kind.built_on))

        return Results(tuple(each for each in self.kept if not goes(each.kind)))

    def only(self, *kinds: Kind[Any]) -> "Results":
        return Results(tuple(each for each in self.kept if each.kind in kinds))

    def _by_kind(self) -> dict[Kind[Any], Kept[Any]]:
        return {each.kind: each for each in self.kept}
