"""Expressions: conditions, and watches that are read at other moments than they were asked at."""

from __future__ import annotations

import json
import sys
from functools import lru_cache
from sys import _current_frames
from types import CodeType, FrameType
from typing import Any

import urdb_values as values
from urdb_frames import MAIN_THREAD, Frame, Halt, own_work, tracer, walk_stack

# Starts a condition that holds where a watch has changed. No expression starts like this.
CHANGE = "#"
# Stands for the object in the expression of a watch that follows one.
OWNER = "owner"
ABSENT = {"text": "(not defined)", "digest": ""}


@lru_cache(maxsize=None)
def compiled(expression: str) -> CodeType:
    # A syntax error looks for its file.
    with own_work():
        code: CodeType = compile(expression.strip(), "<expression>", "eval", dont_inherit=True)
    return code


def names_in(code: CodeType) -> set[str]:
    inner = [names_in(each) for each in code.co_consts if isinstance(each, CodeType)]
    return set(code.co_names).union(*inner)


def evaluate(expression: str, globals_: dict[str, Any], locals_: dict[str, Any]) -> Any:
    code = compiled(expression)
    # A lambda or a comprehension sees only globals, so the locals must be among them.
    if locals_ is not globals_ and CodeType in map(type, code.co_consts):
        return eval(code, {**globals_, **locals_})
    return eval(code, globals_, locals_)


def holds(condition: str, frame: FrameType) -> bool:
    if not condition.startswith(CHANGE):
        return bool(evaluate(condition, frame.f_globals, frame.f_locals))
    watch, digest = parsed_change(condition)
    now = read(watch, frame, with_text=False)["digest"]
    return bool(now != digest and (now or "roams" not in watch))


@lru_cache(maxsize=None)
def parsed_change(condition: str) -> Any:
    return json.loads(condition[len(CHANGE) :])


def bind(expression: str, frame: Frame) -> dict[str, Any]:
    """Describes a watch so that any copy of the program can read it."""
    evaluate(expression, frame.globals, frame.locals)
    watch = {"expression": expression, "module": frame.globals.get("__name__"), "call": 0}
    if frame.live and frame.locals is not frame.globals:
        local_names = sorted(names_in(compiled(expression)) & set(frame.locals))
        if local_names or not is_loaded(frame.globals):
            call, address = tracer.call_of(frame.live)
            watch.update(
                call=call,
                frame=address,
                object=id(frame.live),
                asked=tracer.tick(),
                locals=local_names,
            )
    return watch


def is_loaded(globals_: dict[str, Any]) -> bool:
    return getattr(sys.modules.get(globals_.get("__name__", "")), "__dict__", None) is globals_


def frame_of(watch: dict[str, Any], current: FrameType | None) -> Any:
    # A call is numbered by its first tick. From then until it was asked about, it exists, even
    # while it is a suspended generator.
    if 0 < watch["call"] <= tracer.tick() <= watch["asked"]:
        return tracer.frame_at(watch["call"], watch["frame"], watch["object"])
    for innermost in (current, *_current_frames().values()):
        for frame, _ in walk_stack(innermost):
            if tracer.call_of(frame) == (watch["call"], watch["frame"]):
                return frame
    raise NameError("its frame does not exist")


def scopes_of(watch: dict[str, Any], current: FrameType | None) -> tuple[Any, Any]:
    """Its globals and its locals."""
    if "identity" in watch:
        for owner in tracer.occupant(*watch["identity"]):
            return {}, {OWNER: owner}
        raise NameError("its object does not exist")
    if "roams" in watch:
        innermost = Halt(current, None, MAIN_THREAD).frames(MAIN_THREAD)[0]
        return innermost.globals, innermost.locals
    if "frame" not in watch:
        module = vars(sys.modules[watch["module"]])
        return module, module
    frame = frame_of(watch, current)
    all_locals = frame.f_locals
    return frame.f_globals, {name: all_locals[name] for name in watch["locals"]}


def outline(watch: dict[str, Any], current: FrameType | None, path: list[int]) -> Any:
    value = evaluate(watch["expression"], *scopes_of(watch, current))
    return values.outline(value, path, portable="roams" in watch)


def read(watch: dict[str, Any], current: FrameType | None, with_text: bool) -> dict[str, str]:
    try:
        globals_, locals_ = scopes_of(watch, current)
    except (KeyError, NameError):
        return ABSENT
    return reading(watch, globals_, locals_, with_text)


def reading(watch: dict[str, Any], globals_: Any, locals_: Any, with_text: bool) -> dict[str, str]:
    try:
        value = evaluate(watch["expression"], globals_, locals_)
        text = values.text(value) if with_text else ""
        return {"text": text, "digest": values.digest(value, portable="roams" in watch)}
    except TimeoutError:
        raise
    except NameError:
        return ABSENT
    except Exception as error:
        if "identity" in watch and isinstance(error, (AttributeError, LookupError)):
            return ABSENT
        return {"text": f"({values.error_text(error)})", "digest": ""}
