"""Answers the requests that only questions about the past make."""

from __future__ import annotations

from opcode import opname
from types import FrameType
from typing import Any

import urdb_follow
import urdb_recipes as recipes
import urdb_values as values
import urdb_watch
from urdb_frames import GENERATOR_OR_COROUTINE, Frame, tracer
from urdb_requests import Answer, Requests

# What the helper imports only when a request needs it, or the standard library does for it.
LOADED_LATE = ("pdb", "probe", "tokenize", "urdb_statements", "warnings")
ANY_NUMBER, ANY_KEYWORDS = 4, 8


def row(expressions: list[str], is_conditional: bool, globals_: Any, locals_: Any) -> list[Answer]:
    """If the first is a condition and does not hold, the row is empty."""
    cells: list[Answer] = []
    for expression in expressions:
        try:
            value = urdb_watch.evaluate(expression, globals_, locals_)
            if is_conditional and not cells and not value:
                return []
            cells.append({"text": values.text(value), "digest": "a value"})
        except Exception as error:
            cells.append({"text": values.error_text(error), "digest": ""})
    return cells


class Questions(Requests):
    def follow(self, expression: str, frame: str) -> Answer:
        return urdb_follow.bind(expression, self._frame(frame))

    def owner(self, watch: Answer) -> Any:
        return urdb_follow.owner(watch, *urdb_watch.scopes_of(watch, self.halt.frame))

    def sample(self, expressions: list[str], conditional: bool, recipe: bool) -> Answer:
        frame = self._innermost()
        writer = recipes.Writer(frame.live, frame.globals, frame.locals)
        # The expressions may change this copy, so the recipe comes first.
        written = recipes.write(expressions, 0, writer) if recipe and frame.live else None
        cells = row(expressions, conditional, frame.globals, frame.locals)
        return {"readings": cells, "recipe": written}

    def render(
        self, expressions: list[str], conditional: bool, notes: list[str], samples: list[str]
    ) -> list[list[Answer]]:
        return [row(notes, conditional, {}, recipes.variables_in(each)) for each in samples]

    def sample_watch(self, watch: Answer, recipe: bool) -> Answer:
        written = None
        try:
            scopes = urdb_watch.scopes_of(watch, self.halt.frame)
            writer = recipes.Writer(self._frame_of(watch), *scopes)
            written = recipes.write([watch["expression"]], watch["call"], writer)
        except (KeyError, NameError):
            pass
        return {"readings": [self.read(watch)], "recipe": written if recipe else None}

    def render_watch(self, watch: Answer, notes: list[str], samples: list[str]) -> Any:
        rest = {**watch, "expression": notes[0]}
        return [[urdb_watch.reading(rest, {}, recipes.variables_in(one), True)] for one in samples]

    def arguments(self) -> Answer:
        frame = self._innermost()
        assert frame.live
        code = frame.live.f_code
        count = code.co_argcount + code.co_kwonlyargcount
        names = list(code.co_varnames[:count])
        rest = iter(code.co_varnames[count:])
        if code.co_flags & ANY_NUMBER:
            names.insert(code.co_argcount, "*" + next(rest))
        if code.co_flags & ANY_KEYWORDS:
            names.append("**" + next(rest))
        given = [frame.locals[name.lstrip("*")] for name in names]
        is_constructor = code.co_name == "__init__" and given
        return {
            "calledAs": type(given[0]).__name__ if is_constructor else code.co_name,
            "path": frame.path,
            "line": frame.line,
            "names": names,
            "values": list(map(values.text, given)),
            "resumable": bool(code.co_flags & GENERATOR_OR_COROUTINE),
        }

    def suspended(self) -> bool:
        """Whether the call that has just left has only yielded. It stands at that, or after it."""
        callee = tracer.returned()[0]
        return not opname[callee.f_code.co_code[callee.f_lasti]].startswith("RETURN")

    def statement(self) -> Answer:
        import urdb_statements

        return urdb_statements.describe(self._innermost())

    def lines(self, path: str) -> list[int]:
        """Those with code. A recording has no other Python to ask."""
        import probe

        with open(path, "rb") as source:
            code = compile(source.read(), path, "exec", dont_inherit=True)
        return sorted(probe.lines_with_code(code))

    def files_loaded_late(self) -> list[str]:
        private_modules: Any = getattr(__import__, "__self__")
        return list(private_modules.files_to_load(LOADED_LATE))

    def _innermost(self) -> Frame:
        return self.halt.frames(self.halt.thread)[0]

    def _frame_of(self, watch: Answer) -> FrameType | None:
        if "roams" in watch:
            return self._innermost().live
        return urdb_watch.frame_of(watch, self.halt.frame) if "frame" in watch else None
