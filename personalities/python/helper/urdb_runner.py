"""Starts the program as Python would, and halts at its end."""

from __future__ import annotations

import atexit
import os
import sys
import time
from contextlib import suppress
from functools import partial
from importlib.machinery import SourceFileLoader, SourcelessFileLoader
from types import ModuleType, SimpleNamespace
from typing import Any, Callable

import urdb_frames as frames
import urdb_requests
import urdb_tests
import urdb_watch
from urdb_frames import tracer
from urdb_monitoring import Tool
from urdb_questions import Questions

# Values of urdb_cause.
ASKED, FATAL, EXIT = 4, 5, 6
# A kind of target: a folder or an archive, in which Python looks for __main__.py.
BUNDLE = "bundle"


def start_traced(start: Callable[..., Any], function: Any, *args: Any, **kwargs: Any) -> Any:
    return start(tracer.traced(function) if callable(function) else function, *args, **kwargs)


def install_hooks() -> None:
    for module in (sys.modules["_thread"], sys.modules.get("threading")):
        for name in ("start_new_thread", "start_joinable_thread"):
            for spelling in (name, "_" + name):
                if hasattr(module, spelling):
                    setattr(module, spelling, partial(start_traced, getattr(module, spelling)))
    if os.environ.get("PYTHONBREAKPOINT") != "0":
        setattr(sys, "breakpointhook", lambda *args, **kwargs: tracer.halt(ASKED, None, ()))


def is_bundle(target: str) -> bool:
    for hook in sys.path_hooks:
        with suppress(ImportError):
            hook(target)
            return True
    return False


def prepare(kind: str, target: str) -> Callable[[], Any]:
    main = sys.modules["__main__"] = ModuleType("__main__")
    builtins = sys.modules["builtins"]
    vars(main).update(__builtins__=builtins, __annotations__={})
    if kind in ("-m", BUNDLE):
        run_module = getattr(builtins.__import__("runpy"), "_run_module_as_main")
        return partial(run_module, target if kind == "-m" else "__main__", kind == "-m")
    if kind == "-c":
        return partial(exec, compile(target, "<string>", "exec", dont_inherit=True), vars(main))
    is_compiled = target.endswith(".pyc")
    loader = (SourcelessFileLoader if is_compiled else SourceFileLoader)("__main__", target)
    vars(main).update(__file__=target, __cached__=None, __loader__=loader)
    if is_compiled:
        return partial(exec, loader.get_code("__main__") or "", vars(main))
    with open(target, "rb") as source:
        code = compile(source.read(), target, "exec", dont_inherit=True)
    return partial(exec, code, vars(main))


def take_command_line() -> tuple[str, str]:
    """Leaves sys as Python would have set it. Returns the kind of target, and the target."""
    scope, kind, given = sys.argv[2:5]
    is_file = kind == "-f"
    target = os.path.join(os.getcwd(), given) if is_file and given[0] != "/" else given
    frames.sources.choose(scope, program=target if is_file else "")
    # A server that restarts itself runs this command again.
    original = getattr(sys, "orig_argv", [])
    agent = len(original) - len(sys.argv)
    del original[agent:agent + (4 if is_file else 3)]
    sys.argv[:5] = [given if is_file else kind]
    if is_file and is_bundle(target):
        sys.path[:1 if sys.path[0] == frames.OWN_FOLDER else 0] = [target]
        return BUNDLE, target
    if sys.path[0] == frames.OWN_FOLDER and is_file:
        sys.path[0] = os.path.dirname(os.path.realpath(target))
    elif sys.path[0] == frames.OWN_FOLDER:
        sys.path[0] = os.getcwd() if kind == "-m" else ""
    return kind, target


def print_error(error: BaseException) -> None:
    """From 3.13 on the hook imports a module, by its caller's builtins. Ours would hide that."""
    hook = partial(sys.excepthook, type(error), error, error.__traceback__)
    eval("hook()", {"__builtins__": sys.modules["builtins"], "hook": hook})


def report_uncaught(error: BaseException) -> None:
    assert error.__traceback__
    error.__traceback__ = error.__traceback__.tb_next
    flush_output()
    tracer.halt(FATAL, error, frames.own_frames_left_by(error))
    print_error(error)


def flush_output() -> None:
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except (AttributeError, OSError, ValueError):
            pass


def finish() -> None:
    """Does first what Python does as it shuts down, since that can run the program's code."""
    # If it is the program's own module and has no such function, Python will complain by itself.
    getattr(sys.modules.get("threading"), "_shutdown", lambda: None)()
    atexit._run_exitfuncs()
    flush_output()
    tracer.halt(EXIT, frames.END, ())
    tracer.detach()


def main() -> None:
    install_hooks()
    try:
        run = prepare(*take_command_line())
    except SyntaxError as error:
        print_error(error.with_traceback(None))
        raise SystemExit(1)
    tracer.start(
        SimpleNamespace(
            describe=frames.sources.describe,
            holds=urdb_watch.holds,
            inspect=partial(urdb_requests.answer, Questions),
            judge=urdb_tests.judge,
            idle=lambda: None,
        ),
        sys,
        time,
        Tool() if hasattr(sys, "monitoring") else None,
    )
    try:
        run()
    except SystemExit:
        finish()
        raise
    except BaseException as error:
        report_uncaught(error)
        finish()
        # Python chooses the status, or after Ctrl-C a death by SIGINT. The error has been printed.
        sys.excepthook = lambda *ignored: None
        raise
    finish()
