"""Halts where pytest or unittest counts a failure. Neither is patched: the tracer watches them."""

from __future__ import annotations

import sys
from types import FrameType
from typing import Any

from urdb_frames import PYTEST_JUDGE, own_frames_left_by, tracer

# A value of urdb_cause.
TEST_FAILED = 9
NO_FAILURES = {"SkipTest", "_ShouldStop", "KeyboardInterrupt", "GeneratorExit"}

# pytest runs unittest's cases too, and then both judge the same error.
shown_error_id = 0


def judge(frame: FrameType, outcome: Any) -> None:
    """One of JUDGES has returned this, or has met an exception of which this is the exc_info."""
    global shown_error_id
    if frame.f_code.co_name == PYTEST_JUDGE:
        error = frame.f_locals["call"].excinfo.value if outcome is True else None
        was_shown, shown_error_id = id(error) == shown_error_id, 0
        if error is not None and not was_shown:
            halt_at(error)
    elif frame.f_code.co_name == "testPartExecutor":
        if isinstance(outcome, tuple) and fails_case(outcome[1], frame.f_locals["self"]):
            shown_error_id = id(outcome[1])
            halt_at(outcome[1])
    else:
        # The loader has no argument for it, but is still handling it.
        error = frame.f_locals.get("exception", sys.exc_info()[1])
        if error is not None and not is_no_failure(error):
            halt_at(error)


def fails_case(error: BaseException, outcome: Any) -> bool:
    if outcome.expecting_failure or is_no_failure(error):
        return False
    # Only pytest can judge its own marks and its own ways to end a test.
    is_pytests = type(outcome.result).__module__.startswith("_pytest.")
    return not is_pytests or (
        isinstance(error, Exception) and "xfail" not in outcome.result.keywords
    )


def is_no_failure(error: BaseException) -> bool:
    return any(kind.__name__ in NO_FAILURES for kind in type(error).__mro__)


def halt_at(error: BaseException) -> None:
    """pytest wraps the error of a test file that cannot be imported."""
    for each in (error, error.__cause__):
        if each is not None and (left := own_frames_left_by(each)):
            tracer.halt(TEST_FAILED, each, left)
            return
