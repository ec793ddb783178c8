"""Answers the requests of HelperView.java.

A frame's handle is [thread, depth]. A value's is [root, frame, argument, steps...], where a step is
an attribute's name or an item's number.
"""

from __future__ import annotations

import builtins
import gc
import json
import traceback
from contextlib import redirect_stderr, redirect_stdout
from io import StringIO
from types import FrameType
from typing import Any

import urdb_console as console
import urdb_values as values
import urdb_watch
from urdb_frames import Frame, Halt, sources, tracer

Answer = dict[str, Any]

# What console inputs gave, since running one again to expand it could give something else.
results: list[Any] = []


def answer(kind: type[Requests], request: str, frame: FrameType | None, subject: Any) -> str:
    arguments = json.loads(request)
    requests = kind(Halt(frame, subject, arguments.pop("haltedThread")))
    printed = StringIO()
    # A collection would copy every page, and could run the program's __del__ methods.
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        with redirect_stdout(printed), redirect_stderr(printed):
            reply = {"result": getattr(requests, arguments.pop("request"))(**arguments)}
    except BaseException as error:
        reply = {"error": values.error_text(error)}
    if was_collecting:
        gc.enable()
    return json.dumps({**reply, "output": printed.getvalue()[:100_000]})


def describe(name: str, value: Any, handle: list[Any], expression: str) -> Answer:
    try:
        count = values.item_count(value)
        has_children = bool(count or values.attributes(value))
    except Exception:
        count, has_children = 0, False
    return {
        "name": name,
        "text": values.text(value),
        "type": type(value).__name__,
        "handle": json.dumps(handle) if has_children else "",
        "indexed": min(count, 2**31 - 1),
        "expression": expression,
    }


class Requests:
    def __init__(self, halt: Halt) -> None:
        self.halt = halt

    def threads(self) -> list[Answer]:
        return [{"id": number, "name": name} for number, (name, _) in self.halt.threads().items()]

    def frames(self, thread: int) -> list[Answer]:
        return [
            {
                "handle": json.dumps([thread, depth]),
                "name": frame.name,
                "path": "" if frame.path.startswith("<") else frame.path,
                "line": frame.line,
                "own": bool(sources.stopping_path(frame.path)),
            }
            for depth, frame in enumerate(self.halt.frames(thread))
        ]

    def scopes(self, frame: str) -> list[Answer]:
        return [
            {"name": root.title(), "handle": json.dumps([root, frame, None])}
            for root in ("locals", "globals")
        ]

    def named(self, handle: str) -> list[Answer]:
        path = json.loads(handle)
        parent, expression = self._resolve(path)
        if self._is_scope(path):
            shown = [(name, item) for name, item in list(parent.items()) if is_shown(name)]
            return [describe(name, item, path + [name], name) for name, item in shown]
        return [
            describe(name, item, path + [name], expression and f"{expression}.{name}")
            for name, item in values.attributes(parent).items()
        ]

    def indexed(self, handle: str, start: int, count: int) -> list[Answer]:
        path = json.loads(handle)
        parent, expression = self._resolve(path)
        return [
            describe(name, item, path + [i], expression and subscript and expression + subscript)
            for i, (name, item, subscript) in enumerate(values.items(parent, start, count), start)
        ]

    def evaluate(self, expression: str, frame: str) -> Answer:
        path = ["expression", frame, expression]
        return describe(expression, self._resolve(path)[0], path, expression)

    def holds(self, condition: str) -> bool:
        assert self.halt.frame
        return urdb_watch.holds(condition, self.halt.frame)

    def consult(self, text: str, frame: str) -> Answer | None:
        where = self._frame(frame)
        if console.is_pdb_command(text, where):
            console.run_pdb_command(text, where)
            return {"name": text}
        return self.evaluate(text, frame) if console.only_looks(text) else None

    def execute(self, text: str, frame: str) -> Answer:
        where = self._frame(frame)
        value = console.run(text, where)
        if value is None:
            return {"name": text}
        results.append(value)
        return describe(text, value, ["result", frame, len(results) - 1], "")

    def assign(self, parent: str, name: str, expression: str) -> Answer:
        path = json.loads(parent)
        frame = self._frame(path[1])
        value = urdb_watch.evaluate(expression, frame.globals, frame.locals)
        container, step = self._resolve(path)[0], name
        if self._is_scope(path):
            container[name] = value
            if frame.live:
                tracer.store_locals(frame.live)
        elif name in values.attributes(container):
            setattr(container, name, value)
        else:
            step = store_item(container, name, value)
        return describe(name, value, path + [step], "")

    def completions(self, prefix: str, frame: str) -> list[str]:
        where = self._frame(frame)
        owner, dot, start = prefix.rpartition(".")
        if dot:
            names = dir(urdb_watch.evaluate(owner, where.globals, where.locals))
        else:
            names = [*where.locals, *where.globals, *dir(builtins)]
        hidden = () if start.startswith("_") else ("_",)
        return sorted({n for n in names if n.startswith(start) and not n.startswith(hidden)})

    def failure(self) -> Answer | None:
        subject = self.halt.subject
        error = subject[1] if isinstance(subject, tuple) else subject
        if not isinstance(error, BaseException):
            return None
        # A test runner's own calls would come first.
        start = error.__traceback__
        while start and not sources.stopping_path(start.tb_frame.f_code.co_filename):
            start = start.tb_next
        lines = traceback.format_exception(type(error), error, start or error.__traceback__)
        name = type(error).__name__
        description = values.error_text(error)[len(name) + 2 :]
        return {"name": name, "description": description, "trace": "".join(lines)}

    def returned(self, frame: str, call: int) -> Answer:
        callee, value = tracer.returned()
        return describe(callee.f_code.co_name, value, ["returned", frame, None], "")

    def bind(self, expression: str, frame: str) -> Answer:
        return urdb_watch.bind(expression, self._frame(frame))

    def read(self, watch: Answer) -> dict[str, str]:
        return urdb_watch.read(watch, self.halt.frame, with_text=True)

    def outline(self, watch: Answer, path: list[int]) -> Any:
        return urdb_watch.outline(watch, self.halt.frame, path)

    def _frame(self, handle: str) -> Frame:
        thread, depth = json.loads(handle)
        frame: Frame = self.halt.frames(thread)[depth]
        return frame

    def _is_scope(self, path: list[Any]) -> bool:
        return len(path) == 3 and path[0] in ("locals", "globals")

    def _resolve(self, path: list[Any]) -> tuple[Any, str]:
        """The value that a handle names, and an expression for it, if there is one."""
        root, frame, argument = path[0], self._frame(path[1]), path[2]
        if len(path) > 3:
            parent, expression = self._resolve(path[:-1])
            step = path[-1]
            if self._is_scope(path[:-1]):
                return parent[step], step
            if isinstance(step, str):
                return values.attributes(parent)[step], expression and f"{expression}.{step}"
            ((_, item, subscript),) = values.items(parent, step, 1)
            return item, expression and subscript and expression + subscript
        if root == "expression":
            value = urdb_watch.evaluate(argument, frame.globals, frame.locals)
            return value, argument if argument.isidentifier() else f"({argument})"
        if root == "returned":
            return tracer.returned()[1], ""
        return (results[argument] if root == "result" else getattr(frame, root)), ""


def is_shown(name: Any) -> bool:
    return isinstance(name, str) and name.isidentifier() and not values.is_special(name)


def store_item(container: Any, name: str, value: Any) -> Any:
    """Returns the item's number."""
    if not isinstance(container, dict):
        container[int(name)] = value
        return int(name)
    for number, key in enumerate(container):
        if values.text(key) == name:
            container[key] = value
            return number
    raise KeyError(name)
