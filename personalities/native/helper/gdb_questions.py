"""Answers the requests that only questions about the past make."""

from __future__ import annotations

import json
import re
from typing import Any

import gdb
import gdb_follow
import gdb_frames as frames
import gdb_maps
import gdb_values as values
import gdb_watch
from gdb_setup import run

Answer = dict[str, Any]

LARGEST_SAMPLED = 4096
WORD = 8
EFFECT = re.compile(r"\+\+|--|(?<![=!<>])=(?!=)|<<=|>>=")


def cell_of(value: gdb.Value) -> Answer:
    return {"text": values.text(value), "digest": "a value"}


def cell(expression: str) -> Answer:
    try:
        value = values.plain(gdb.parse_and_eval(expression))
        if value.type.sizeof < LARGEST_SAMPLED:
            value.fetch_lazy()
        return cell_of(value)
    except values.FAILURES as error:
        return {"text": gdb_maps.explain(error).partition("\n")[0], "digest": ""}


def is_unmet(condition: Answer) -> bool:
    return bool(condition["digest"] and condition["text"] in ("0", "false"))


def as_test(expressions: list[str], conditional: bool) -> list[str]:
    return [f"!!({expressions[0]})", *expressions[1:]] if conditional else expressions


class Questions:
    def __init__(self) -> None:
        # Those of the values in recipes, each with its size in a sample.
        self.types: list[tuple[gdb.Type, int]] = []

    def follow(self, expression: str, frame: str, calls: list[int]) -> Answer:
        return gdb_follow.bind(expression, frames.select(frame), calls, json.loads(frame)[0])

    def owner(self, watch: Answer) -> Answer | None:
        return gdb_follow.owner(watch)

    def sample(self, expressions: list[str], conditional: bool, recipe: bool) -> Answer:
        frames.select_innermost_own()
        expressions = as_test(expressions, conditional)
        written = self._recipe(expressions) if recipe else None
        first = [cell(each) for each in expressions[:1]]
        is_left_out = conditional and is_unmet(first[0])
        cells = [] if is_left_out else first + [cell(each) for each in expressions[1:]]
        return {"readings": cells, "recipe": written}

    def render(
        self, expressions: list[str], conditional: bool, notes: list[int], samples: list[str]
    ) -> list[list[Answer]]:
        rows = [[cell_of(value) for value in self._values(notes, one)] for one in samples]
        return [[] if conditional and is_unmet(row[0]) else row for row in rows]

    def sample_watch(self, watch: Answer, recipe: bool) -> Answer:
        """An anchored one is read as the tracer reads it: also where it is out of scope."""
        if watch.get("anchored"):
            watch = {**watch, "expression": watch["anchored"]}
            watch.pop("function", None)
        reading = gdb_watch.read(watch)
        written: Answer | None = None
        if "roams" in watch and not self._is_in_sight(watch["expression"]):
            written = {"parts": [], "notes": []}
        elif recipe and reading["digest"] and ("roams" in watch or watch.get("anchored")):
            written = self._recipe([watch["expression"]])
        return {"readings": [reading], "recipe": written}

    def render_watch(self, watch: Answer, notes: list[int], samples: list[str]) -> Any:
        return [
            [gdb_watch.reading_of(watch, self._values(notes, one)[0], bytes.fromhex(one))]
            for one in samples
        ]

    def arguments(self) -> Answer:
        frames.select_innermost_own()
        frame = gdb.selected_frame()
        given = {name: one for name, one in frames.local_symbols(frame).items() if one.is_argument}
        return {
            "calledAs": (frame.name() or "").partition("(")[0],
            "path": frames.path_of(frame),
            "line": frame.find_sal().line,
            "names": list(given),
            "values": [values.text(symbol.value(frame)) for symbol in given.values()],
        }

    def compiled(self, function: str) -> Answer:
        """How far the compiler has left a function's calls as they were written."""
        places = [each for each in gdb.decode_line(function)[1] or () if each.symtab]
        return {
            "inlined": any(frames.is_inlined(each.pc) for each in places),
            "optimised": any(frames.may_be_optimised(each.symtab) for each in places),
        }

    def statement(self) -> Answer:
        frames.select_innermost_own()
        table = gdb.selected_frame().find_sal().symtab
        return {"syntax": "C", "optimised": bool(table) and frames.may_be_optimised(table)}

    def _is_in_sight(self, expression: str) -> bool:
        try:
            run("whatis " + expression.replace("\n", " "))
        except gdb.error:
            return False
        return gdb_watch.is_declared(expression)

    def _recipe(self, expressions: list[str]) -> Answer | None:
        """Listings of bytecode, which Recipes.java translates. A call has none."""
        parts, notes = [], []
        try:
            for expression in expressions:
                parts.append(self._part(expression))
                notes.append(len(self.types) - 1)
        except values.FAILURES:
            return None
        return {"parts": parts, "notes": notes}

    def _part(self, expression: str) -> Answer:
        """For its address, or else its value. It is evaluated only if that has no effect."""
        expression = gdb_follow.spelled_out(expression)
        if "\n" in expression or "$" in expression:
            raise ValueError("gdb would read it now, or take it for two commands.")
        try:
            listing, is_stored = run(f"maintenance agent-eval &({expression})"), True
        except gdb.error:
            listing, is_stored = run(f"maintenance agent-eval ({expression})"), False
        if EFFECT.search(expression):
            raise ValueError("It may change the program.")
        kind = gdb.parse_and_eval(expression).type
        is_whole = values.code_of(kind) != gdb.TYPE_CODE_FLT and kind.sizeof <= WORD
        fits = 0 < kind.sizeof <= LARGEST_SAMPLED if is_stored else is_whole
        if not fits or not values.is_self_contained(kind):
            raise ValueError("It cannot be shown from its bytes.")
        self.types.append((kind, kind.sizeof if is_stored else WORD))
        return {"size": kind.sizeof if is_stored else 0, "listing": listing}

    def _values(self, notes: list[int], sample: str) -> list[gdb.Value]:
        rest, found = bytes.fromhex(sample), []
        for kind, size in (self.types[number] for number in notes):
            found.append(gdb.Value(rest[: kind.sizeof], kind))
            rest = rest[size:]
        return found
