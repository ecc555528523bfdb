"""A limit on the work that computer algebra may do. It counts calls, so it needs no thread and no clock."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

Result = TypeVar("Result")

MOST_CALLS = 4_000_000
"""For any one piece of algebra: a few seconds' worth, and many times what any generated question needs."""

_generated = ContextVar("generated", default=False)


class _Exhausted(BaseException):
    """Not an `Exception`, so that no library mistakes it for a failure of its own and carries on."""


@contextmanager
def in_full() -> Iterator[None]:
    """For drawing a question, whose algebra must come out the same everywhere: no limit, and no fault passed over."""
    token = _generated.set(True)
    try:
        yield
    finally:
        _generated.reset(token)


def attempt(task: Callable[[], Result], stuck: tuple[type[Exception], ...], calls: int = MOST_CALLS) -> Result | None:
    """The task's result, or None if it raises one of `stuck` or makes too many calls."""
    if _generated.get():
        return task()

    def count(*_: object) -> None:
        nonlocal calls
        if (calls := calls - 1) < 0:
            raise _Exhausted

    before = sys.gettrace()
    try:
        sys.settrace(count)
        return task()
    except _Exhausted:
        return None
    except stuck:
        return None
    finally:
        sys.settrace(before)
