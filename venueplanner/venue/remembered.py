"""Keeping what was worked out from the parts of a venue that an edit left alone."""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

from venueplanner.venue.model import Venue

Function = TypeVar("Function", bound=Callable[..., Any])

_KEPT = 4  # the plan, a preview and a report may each be on a venue of their own
_MOST_ANSWERS = 4096


def remembered(function: Function) -> Function:
    """Cache by the identity of immutable arguments, as seats are too large to hash each frame."""
    # Each entry holds its arguments, so that their ids cannot pass to other objects.
    recent: dict[tuple[int, ...], tuple[Any, tuple[Any, ...]]] = {}

    @wraps(function)
    def recall(*parts: Any) -> Any:
        if (entry := recent.get(key := tuple(map(id, parts)))) is None:
            entry = recent[key] = function(*parts), parts
            for old in list(recent)[:-_KEPT]:
                recent.pop(old, None)  # another thread may have been here first
        return entry[0]

    return cast(Function, recall)


def remembered_by_site(function: Function) -> Function:
    """For `function(venue, *values)`, which may read only the seats, obstacles and stage.

    While one AP is dragged, the answers for all the others are then kept.
    """
    answers_at = remembered(lambda seats, obstacles: dict[Any, Any]())

    @wraps(function)
    def recall(venue: Venue, *values: Any) -> Any:
        answers, key = answers_at(venue.seats, venue.obstacles), (venue.stage_m, *values)
        if (answer := answers.get(key)) is None:
            if len(answers) > _MOST_ANSWERS:
                answers.clear()
            answer = answers[key] = function(venue, *values)
        return answer

    return cast(Function, recall)
