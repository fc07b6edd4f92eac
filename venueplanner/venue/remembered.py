"""Keeping what was worked out from the parts of a venue that an edit left alone."""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])

_KEPT = 4  # the plan, a preview and a report may each be on a venue of their own


def remembered(function: Function) -> Function:
    """Cache by the identity of immutable arguments, as seats are too large to hash each frame."""
    recent: list[tuple[tuple[Any, ...], Any]] = []

    @wraps(function)
    def recall(*parts: Any) -> Any:
        for known, answer in tuple(recent):
            if all(a is b for a, b in zip(known, parts, strict=True)):
                return answer
        answer = function(*parts)
        recent[:] = [(parts, answer), *recent[: _KEPT - 1]]
        return answer

    return cast(Function, recall)
