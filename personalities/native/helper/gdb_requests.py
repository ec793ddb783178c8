"""Runs inside gdb, and answers the requests of HelperView.java, one line of JSON each.

A frame's handle is [thread, level]. A value's is [root, frame, argument, steps...], where a step is
a variable's or a member's name, or an item's number.
"""

from __future__ import annotations

import json
import os
import re
import sys
import tty
from typing import Any

import gdb

sys.dont_write_bytecode = True
sys.path.insert(0, json.loads(os.environ["URDB_GDB"])["folder"])

import gdb_follow  # noqa: E402
import gdb_frames as frames  # noqa: E402
import gdb_machine as machine  # noqa: E402
import gdb_maps  # noqa: E402
import gdb_returns  # noqa: E402
import gdb_values as values  # noqa: E402
import gdb_watch  # noqa: E402
from gdb_questions import Questions  # noqa: E402
from gdb_setup import run, set_up  # noqa: E402
from gdb_values import Child  # noqa: E402

Answer = dict[str, Any]

SCOPES = ("locals", "globals", "registers")
# gdb's commands for looking around. Those that move are the timeline's business.
LOOKING = {
    "p",
    "print",
    "output",
    "printf",
    "x",
    "ptype",
    "whatis",
    "info",
    "bt",
    "backtrace",
    "list",
    "disassemble",
    "call",
    "set",
}


def describe(child: Child, handle: list[Any], parent: str = "") -> Answer:
    answer = {"name": child.name, "text": values.text(child.value)}
    try:
        value = values.plain(child.value)
        count = min(values.item_count(value), 2**31 - 1)
        expandable = count or values.members(value)
        kind = str(value.type)
        place = value if values.code_of(value.type) == gdb.TYPE_CODE_PTR else value.address
        address = hex(int(place)) if place is not None and int(place) else ""
    except values.FAILURES:
        return answer
    return {
        **answer,
        "type": kind,
        "handle": json.dumps(handle) if expandable else "",
        "indexed": count,
        "expression": spelled(child, parent),
        "address": address,
    }


def spelled(child: Child, parent: str) -> str:
    return "" if "{}" in child.expression and not parent else child.expression.replace("{}", parent)


class Requests(Questions):
    def __init__(self) -> None:
        super().__init__()
        self.output = ""
        self.libraries: int | None = None
        self.results: list[gdb.Value] = []

    def show_target(self, libraries: int) -> None:
        if not gdb.selected_inferior().pid:
            run("target remote " + frames.SETTINGS["folder"] + "/gdb")
            # gdb 18 would keep its first list of libraries until it saw the loader change that.
            run("nosharedlibrary")
            self.libraries = None
        run("flushregs" if gdb.VERSION.startswith("10.") else "maintenance flush register-cache")
        if libraries != self.libraries:
            run("sharedlibrary")
        self.libraries = libraries

    def function(self, name: str) -> list[Answer]:
        places = gdb.decode_line(name)[1] or ()
        return [
            {"path": each.symtab.fullname(), "line": each.line} for each in places if each.symtab
        ]

    def functions(self, path: str, line: int) -> list[str]:
        return frames.functions_in(path, line)

    def bytecode(self, condition: str, address: int) -> str:
        # gdb would take a convenience variable's value now, and a second line for a command.
        if "$" in condition or "\n" in condition:
            return ""
        # The command takes only a line, and lists the code for each place that the line is at.
        place = gdb.find_pc_line(address)
        line = f"'{os.path.basename(place.symtab.filename)}':{place.line}"
        listings = run(f"maintenance agent-eval -at {line}, !!({condition})").split("Scope: ")
        return next((each for each in listings if each.startswith(f"{address:#x}\n")), "")

    def frames(self, thread: int) -> list[Answer]:
        return frames.describe_all(thread)

    def scopes(self, frame: str) -> list[Answer]:
        return [
            {"name": root.title(), "handle": json.dumps([root, frame, None])}
            for root in SCOPES
        ]

    def named(self, handle: str) -> list[Answer]:
        path = json.loads(handle)
        children, parent = self._named(path)
        return [describe(child, path + [child.name], parent) for child in children]

    def indexed(self, handle: str, start: int, count: int) -> list[Answer]:
        path = json.loads(handle)
        value, parent = self._resolve(path)
        page = enumerate(values.items(value, start, count), start)
        return [describe(child, path + [i], parent) for i, child in page]

    def evaluate(self, expression: str, frame: str) -> Answer:
        path = ["expression", frame, expression]
        value, spelling = self._resolve(path)
        if value.type.sizeof < 4096:
            value.fetch_lazy()
        return describe(Child(expression, value, spelling), path)

    def holds(self, condition: str) -> bool:
        frames.select_innermost_own()
        return bool(gdb.parse_and_eval(condition))

    def consult(self, text: str, frame: str) -> Answer:
        return self._run_if_command(text, frame) or self.evaluate(text, frame)

    def execute(self, text: str, frame: str) -> Answer:
        if self._run_if_command(text, frame):
            return {"name": text}
        self.results.append(gdb.parse_and_eval(text))
        return describe(Child(text, self.results[-1], ""), ["result", frame, len(self.results) - 1])

    def assign(self, parent: str, name: str, expression: str) -> Answer:
        path = json.loads(parent)
        step: Any = name
        if name.startswith("["):
            page = values.items(self._resolve(path)[0], 0, values.MOST_COUNTED)
            names = [child.name for child in page]
            step = names.index(name) if name in names else int(name[1:-1])
        value, spelling = self._resolve(path + [step])
        if value.address:
            gdb.set_convenience_variable("assigned", value.address)
        gdb.parse_and_eval(f"{spelling or '*$assigned'} = ({expression})")
        return describe(Child(name, self._resolve(path + [step])[0], spelling), path + [step])

    def completions(self, prefix: str, frame: str) -> list[str]:
        selected = frames.select(frame)
        owner, dot, start = prefix.replace("->", ".").rpartition(".")
        if dot:
            names = [
                child.name for child in values.members(values.plain(gdb.parse_and_eval(owner)))
            ]
        else:
            names = [*frames.local_symbols(selected), *frames.global_symbols(selected)]
        return sorted({name for name in names if name.startswith(start)})

    def failure(self, thrown: str) -> Answer | None:
        """`thrown` is the linker's name for an exception's type. The adapter knows of signals."""
        if not re.fullmatch(r"\*?\w+", thrown):
            return None
        name = run(f"demangle -l c++ _ZTS{thrown.lstrip('*')}").strip()
        return {"name": name.removeprefix("typeinfo name for "), "description": "thrown here"}

    def bind(self, expression: str, frame: str, calls: list[int]) -> Answer:
        selected = frames.select(frame)
        watch = gdb_watch.bind(expression, selected, calls, json.loads(frame)[0])
        return gdb_follow.with_anchors(watch, selected)

    def read(self, watch: Answer) -> dict[str, str]:
        return gdb_watch.read(watch)

    def outline(self, watch: Answer, path: list[int]) -> Answer | None:
        return gdb_watch.outline(watch, path)

    def generated(self) -> bool:
        frames.select_innermost_own()
        return frames.is_generated(gdb.selected_frame())

    def returned(self, frame: str, callee: int) -> Answer | None:
        value = gdb_returns.value_from(callee)
        name = gdb_returns.function_at(callee).name.partition("(")[0]
        child = Child(re.sub(r"\[abi:\w+]", "", name), value, "")
        return None if value is None else describe(child, ["returned", frame, callee])

    def places(self, thread: int) -> dict[str, str]:
        return machine.places(thread)

    def memory(self, address: str, count: int) -> str:
        return machine.read(int(address, 16), count).hex()

    def instructions(self, address: str, skipped: int, count: int) -> list[Answer]:
        return machine.instructions(int(address, 16), skipped, count)

    def _run_if_command(self, text: str, frame: str) -> Answer | None:
        selected = frames.select(frame)
        command = text.strip().removeprefix("-exec ")
        word = command.replace("/", " ").partition(" ")[0]
        is_variable = word in frames.local_symbols(selected) or gdb.lookup_global_symbol(word)
        if word not in LOOKING or "\n" in command or (is_variable and command == text.strip()):
            return None
        if word == "set" and not command.startswith("set var"):
            raise gdb.GdbError("Only 'set var' can be used here.")
        self.output = run(command)
        return {"name": text}

    def _named(self, path: list[Any]) -> tuple[list[Child], str]:
        if len(path) > 3 or path[0] not in SCOPES:
            value, spelling = self._resolve(path)
            return values.members(value), spelling
        frame = frames.select(path[1])
        if path[0] == "registers":
            return machine.registers(frame), ""
        symbols = (frames.local_symbols if path[0] == "locals" else frames.global_symbols)(frame)
        return [Child(name, symbol.value(frame), name) for name, symbol in symbols.items()], ""

    def _resolve(self, path: list[Any]) -> tuple[gdb.Value, str]:
        """The value that a handle names, and an expression for it, if there is one."""
        if len(path) == 3:
            frames.select(path[1])
            if path[0] == "result":
                return values.plain(self.results[path[2]]), ""
            if path[0] == "returned":
                return values.plain(gdb_returns.value_from(path[2])), ""
            spelling = path[2] if path[2].isidentifier() else f"({path[2]})"
            return values.plain(gdb.parse_and_eval(path[2])), spelling
        if isinstance(path[-1], str):
            children, parent = self._named(path[:-1])
            child = next(each for each in children if each.name == path[-1])
        else:
            value, parent = self._resolve(path[:-1])
            (child,) = values.items(value, path[-1], 1)
        return values.plain(child.value), spelled(child, parent)


def answer(requests: Requests, arguments: Answer) -> Answer:
    requests.output = ""
    try:
        if "newTarget" in arguments:
            requests.show_target(arguments.pop("newTarget"))
        result = getattr(requests, arguments.pop("request"))(**arguments)
        return {"result": result, "output": requests.output}
    except Exception as error:
        return {"error": gdb_maps.explain(error).partition("\n")[0] or type(error).__name__}


def main() -> None:
    tty.setraw(0)
    set_up()
    requests = Requests()
    with open(0, "rb", closefd=False) as lines, open(1, "wb", closefd=False) as answers:
        reply: Answer = {}
        while True:
            answers.write(b"\x02urdb\x02" + json.dumps(reply).encode() + b"\n")
            answers.flush()
            line = lines.readline()
            if not line:
                return
            reply = answer(requests, json.loads(line))


main()
