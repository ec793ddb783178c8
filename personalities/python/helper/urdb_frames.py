"""Which code makes stops, and the frames that the user sees."""

from __future__ import annotations

import _thread
import os
import sys
from contextlib import contextmanager
from sys import _current_frames
from types import CodeType, FrameType
from typing import Any, Iterator, NamedTuple

tracer: Any = __import__("_urdb")

END = object()
MAIN_THREAD = 1
MAIN_IDENT = _thread.get_ident()
OWN_FOLDER = os.path.dirname(__file__)
STANDARD_LIBRARY = os.path.dirname(os.path.realpath(os.__file__)) + "/"
GENERATOR_OR_COROUTINE = 0x20 | 0x80 | 0x200
PYTEST_JUDGE = "check_interactive_exception"
# The functions in which a test runner learns of a failure, and their files.
JUDGES = {
    PYTEST_JUDGE: "/_pytest/runner.py",
    "testPartExecutor": "/unittest/case.py",
    "_make_failed_import_test": "/unittest/loader.py",
    "_addClassOrModuleLevelException": "/unittest/suite.py",
}


@contextmanager
def own_work() -> Iterator[None]:
    """Files that are read meanwhile are not held against the user's expression."""
    tracer.own_work(1)
    try:
        yield
    finally:
        tracer.own_work(-1)


class Sources:
    """Knows each file's real path, and whether it makes stops."""

    def __init__(self) -> None:
        self.just_own = True
        self.program = ""
        self.paths: dict[str, str] = {}

    def choose(self, scope: str, program: str) -> None:
        self.just_own = scope != "all"
        self.program = program and os.path.realpath(program)
        if scope == "tool":
            self.paths[program] = ""

    def stopping_path(self, name: str) -> str:
        """Empty if the file makes no stops."""
        if name not in self.paths:
            with own_work():
                path = os.path.realpath(name) if os.path.isfile(name) else ""
            hidden = path.startswith(OWN_FOLDER) or path == STANDARD_LIBRARY + "runpy.py"
            skipped = self.just_own and is_library(path) and path != self.program
            self.paths[name] = "" if hidden or skipped else path
        return self.paths[name]

    def real_path(self, name: str) -> str:
        """As it was when its code first ran, if that makes stops. The file may have gone since."""
        return self.paths.get(name) or name

    def describe(self, code: CodeType) -> tuple[bytes, str, bool, bool, bool]:
        """Its path and name; whether it can be resumed, is the helper's, and judges tests."""
        path = os.fsencode(self.stopping_path(code.co_filename))
        name = getattr(code, "co_qualname", code.co_name)
        is_ours = code.co_filename.startswith(OWN_FOLDER)
        judges = code.co_filename.endswith(JUDGES.get(code.co_name, ()))
        return path, name, bool(code.co_flags & GENERATOR_OR_COROUTINE), is_ours, judges


def is_library(path: str) -> bool:
    installed = "/site-packages/" in path or "/dist-packages/" in path
    return installed or path.startswith(STANDARD_LIBRARY)


sources = Sources()


class Frame(NamedTuple):
    """A call that the user sees. At the program's end there is one, with no Python frame."""

    live: FrameType | None
    name: str
    path: str
    line: int

    @property
    def globals(self) -> dict[str, Any]:
        return self.live.f_globals if self.live else vars(sys.modules["__main__"])

    @property
    def locals(self) -> dict[str, Any]:
        return self.live.f_locals if self.live else self.globals


def walk_traceback(error: BaseException) -> Iterator[tuple[FrameType, int]]:
    entry = error.__traceback__
    while entry:
        yield entry.tb_frame, entry.tb_lineno
        entry = entry.tb_next


def own_frames_left_by(error: BaseException) -> tuple[FrameType, ...]:
    """Outermost first."""
    left = (frame for frame, _ in walk_traceback(error))
    return tuple(frame for frame in left if sources.stopping_path(frame.f_code.co_filename))


def walk_stack(frame: FrameType | None) -> Iterator[tuple[FrameType, int]]:
    while frame:
        yield frame, frame.f_lineno
        frame = frame.f_back


def end_frame() -> Frame:
    path = sources.real_path(getattr(sys.modules["__main__"], "__file__", None) or "")
    try:
        with own_work(), open(path, "rb") as source:
            last_line = len(source.read().rstrip().splitlines())
    except OSError:
        path, last_line = "", 0
    return Frame(None, "<end of program>", path, max(last_line, 1))


class Halt:
    """The halt that is being looked at. `subject` is an exception, END or None."""

    def __init__(self, frame: FrameType | None, subject: Any, thread: int) -> None:
        self.frame = frame
        self.subject = subject
        self.thread = thread

    def threads(self) -> dict[int, tuple[str, FrameType | None]]:
        known = getattr(sys.modules.get("threading"), "_active", {})
        known = known if isinstance(known, dict) else {}
        numbers = {ident: number for number, ident in tracer.threads()}
        numbers.setdefault(MAIN_IDENT, MAIN_THREAD)
        numbers.setdefault(_thread.get_ident(), self.thread)
        found = {}
        for ident, frame in _current_frames().items():
            thread = known.get(ident)
            name = getattr(thread, "_name", "MainThread" if ident == MAIN_IDENT else "")
            number = numbers.get(ident) or getattr(thread, "_native_id", None) or ident % 2**31
            found[number] = name, self.frame if ident == _thread.get_ident() else frame
        return dict(sorted(found.items()))

    def frames(self, thread: int) -> list[Frame]:
        if thread != self.thread:
            calls = list(walk_stack(self.threads().get(thread, ("", None))[1]))
        elif isinstance(self.subject, BaseException):
            calls = list(walk_traceback(self.subject))[::-1]
            # A test runner catches the error, so there may be callers that it has not reached.
            for outermost in own_frames_left_by(self.subject)[:1]:
                reached = {frame for frame, _ in calls}
                calls += [call for call in walk_stack(outermost) if call[0] not in reached]
        else:
            calls = list(walk_stack(self.frame))
        calls = [call for call in calls if not call[0].f_code.co_filename.startswith(OWN_FOLDER)]
        stopping = [call for call in calls if sources.stopping_path(call[0].f_code.co_filename)]
        return [
            Frame(live, live.f_code.co_name, sources.real_path(live.f_code.co_filename), line or 0)
            for live, line in stopping or calls
        ] or [end_frame() if thread == MAIN_THREAD else Frame(None, "<library code>", "", 0)]
