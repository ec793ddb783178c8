"""Runs a program under pdb, with the commands that stock-pdb.personality types at its prompt."""

import os
import pdb
import re
import runpy
import signal
import sys
import traceback
from functools import lru_cache
from types import FrameType, ModuleType, SimpleNamespace
from typing import Any, Dict, Iterable, List, Optional, Tuple

MARK, ALL_CODE, TERMINAL, *ARGV = sys.argv[1:]
MAIN, HELPER = ModuleType("__main__"), sys.modules["__main__"]
LIBRARY = re.compile(re.escape(os.path.dirname(os.__file__)) + r"/|.*/(site|dist)-packages/")
LINE = open(TERMINAL, "r+b", buffering=0)


@lru_cache(None)
def is_own(path: str) -> bool:
    is_ours = path in (__file__, runpy.__file__) or path.startswith("<")
    return path == ARGV[0] or not (is_ours or ALL_CODE == "0" and LIBRARY.match(path))


def tell(*fields: object) -> None:
    texts = [str(f).replace("\\", r"\\").replace("\t", r"\t").replace("\n", r"\n") for f in fields]
    LINE.write(("\t".join([MARK, *texts]) + "\n").encode("utf-8", "replace"))


def own_frames(stack: Iterable[Tuple[FrameType, int]]) -> List[Tuple[FrameType, int]]:
    return [entry for entry in stack if is_own(entry[0].f_code.co_filename)]


def parts_of(value: Any) -> List[Tuple[str, str, Any]]:
    """Each is a name, the format of an expression for it, and a value."""
    if isinstance(value, dict):
        return [(repr(key), f"{{}}[{key!r}]" if type(key) in (str, int) and "{" not in str(key)
                 and "}" not in str(key) else f"list({{}}.values())[{i}]", item)
                for i, (key, item) in enumerate(value.items())]
    if isinstance(value, (list, tuple, set, frozenset)):
        path = "{}" if isinstance(value, (list, tuple)) else "list({})"
        return [(f"[{i}]", f"{path}[{i}]", item) for i, item in enumerate(value)]
    fields = {} if isinstance(value, (type, ModuleType)) else getattr(value, "__dict__", {})
    slots = [name for name in getattr(type(value), "__slots__", ()) if hasattr(value, name)]
    return [(name, "{}." + name, getattr(value, name)) for name in [*fields, *slots]]


def text_of(value: Any) -> str:
    is_long = isinstance(value, (list, tuple, set, dict)) and len(value) > 1000
    return f"<{type(value).__name__} of {len(value)} items>" if is_long else repr(value)[:1000]


def whole(value: Any, seen: Dict[int, Any]) -> str:
    parts = parts_of(value)
    if not parts:
        text = repr(value.tobytes() if hasattr(type(value), "tobytes") else value)
        return text if isinstance(value, (str, bytes)) else re.sub(" at 0x[0-9a-f]+", "", text)
    seen[id(value)] = value
    inner = [(name, id(item) in seen or whole(item, seen)) for name, _, item in parts]
    return f"{type(value).__name__}({','.join(f'{name}={text}' for name, text in inner)})"


def show(name: str, expression: str, value: Any) -> None:
    try:
        tell("value", name, expression, text_of(value), type(value).__name__, len(parts_of(value)))
    except Exception as error:
        tell("value", name, expression, f"<{error!r}>", "", 0)


class Stock(pdb.Pdb):
    """A depth counts the frames of the user's code. Depth 0 has the main module's globals."""

    left, stepping = 0, True
    awaited: Any = None  # the frames in which a finish ends
    opening: Any = None
    ending: Optional[BaseException] = None
    own: List[Tuple[FrameType, int]] = []
    locals_at: Dict[int, Any] = {}  # asking a frame for them again would undo an edit

    def stop_here(self, frame: FrameType) -> bool:
        return self.stepping and (
            frame in self.awaited if self.awaited else is_own(frame.f_code.co_filename))

    def user_call(self, frame: FrameType, argument_list: Any) -> None:
        self.opening = frame

    ignore: Any = lambda *_, **__: None
    user_return = user_exception = print_stack_entry = ignore
    urdb_break, urdb_clear = pdb.Pdb.set_break, pdb.Pdb.clear_all_breaks

    def user_line(self, frame: FrameType) -> None:
        if is_own(frame.f_code.co_filename):
            self.own = own_frames(traceback.walk_stack(frame))[::-1]
            self.halt(frame)
            self.opening, self.own = None, []

    def halt(self, frame: FrameType) -> None:
        if self.left:
            self.urdb_where()
            self.left -= 1
        if not self.left or self.ending:
            self.stepping, self.awaited = False, None
            self.interaction(frame, None)
            self.locals_at.clear()
            self.trace(frame)

    def pause(self, frame: Optional[FrameType]) -> None:
        if not self.own:
            self.stepping, self.awaited = True, None
            self.trace(frame)

    def trace(self, frame: Optional[FrameType]) -> None:
        if (self.stepping or self.breaks) and not self.ending:
            self.cmdframe = self.stopframe = None
            for each, _ in own_frames(traceback.walk_stack(frame)):
                each.f_trace = self.trace_dispatch
            sys.settrace(self.trace_dispatch)

    def do_urdb(self, line: str) -> bool:
        verb, *words = line.split()
        try:
            getattr(self, "urdb_" + verb)(
                *[bytes.fromhex(w[1:]).decode() if w[0] == "x" else int(w) for w in words])
        except BaseException as error:
            tell("fails", f"{type(error).__name__}: {error}")
        return self.stepping

    def urdb_step(self, count: int) -> None:
        self.left, self.stepping = count, True

    def urdb_finish(self, depth: int) -> None:
        self.awaited, self.stepping = {frame for frame, _ in self.own[:depth]}, True

    def canonic(self, filename: str) -> str:
        known = self.fncache.get(filename)
        return known or self.fncache.setdefault(filename, os.path.realpath(filename))

    def place(self, depth: int) -> Tuple[int, int, str, str]:
        frame, line = self.own[depth - 1]
        return depth, line, frame.f_code.co_filename, frame.f_code.co_name

    def urdb_where(self) -> None:
        if not self.own:
            tell("end")
        elif self.ending:
            tell("error", *self.place(len(self.own)), type(self.ending).__name__, self.ending)
        else:
            tell("stop", *self.place(len(self.own)), "first" * (self.own[-1][0] is self.opening))

    def urdb_stack(self) -> None:
        for depth in range(len(self.own), 0, -1):
            tell("frame", *self.place(depth))

    def names(self, depth: int, file: str = "") -> Tuple[Dict[str, Any], Dict[str, Any]]:
        if not depth:
            modules = [m for m in sys.modules.values() if getattr(m, "__file__", 0) == file]
            return (vars((modules or [MAIN])[0]),) * 2
        frame = self.own[depth - 1][0]
        self.locals_at[depth] = self.locals_at.get(depth) or frame.f_locals
        return frame.f_globals, self.locals_at[depth]

    def urdb_variables(self, depth: int) -> None:
        outer, inner = self.names(depth)
        for title, names in ("Locals", inner), ("Globals", {} if inner is outer else outer):
            is_older = names is not outer and depth and self.own[depth - 1][0].f_code.co_freevars
            tell("scope", title, depth if names is not outer else 0, "older" if is_older else "")
            for name in [name for name in names if not name.startswith(("__", "."))]:
                show(name, name, names[name])

    def urdb_evaluate(self, depth: int, text: str) -> None:
        try:
            code = compile(text.strip(), "<expression>", "eval")
        except SyntaxError:
            if 0 < depth < len(self.own) and self.names(depth)[0] is not self.names(depth)[1]:
                raise ValueError("pdb can set variables only in the innermost frame") from None
            return exec(text.strip(), *self.names(depth))
        show(text, text, eval(code, *self.names(depth)))

    def urdb_holds(self, depth: int, text: str) -> None:
        tell("truth", int(bool(eval(text, *self.names(depth)))))

    def urdb_contents(self, depth: int, text: str, file: str) -> None:
        value = eval(text, *self.names(depth, file))
        tell("contents", text_of(value), whole(value, {}))

    def urdb_children(self, depth: int, text: str, start: int, count: int) -> None:
        for name, path, item in parts_of(eval(text, *self.names(depth)))[start : start + count]:
            show(name, path.format(text if re.fullmatch(r"[\w.]+", text) else f"({text})"), item)


def main() -> None:
    # A buffered file reads the clock as it takes its lock.
    line: Any = SimpleNamespace(write=lambda text: LINE.write(text.encode("utf-8", "replace")),
                                readline=lambda: LINE.read(1 << 20).decode(), flush=LINE.flush)
    debugger = Stock(stdin=line, stdout=line, nosigint=True, readrc=False)
    debugger.reset()
    debugger.botframe = sys._getframe()
    signal.signal(signal.SIGURG, lambda _, frame: debugger.pause(frame))
    sys.breakpointhook = lambda *_, **__: debugger.pause(sys._getframe(1))
    is_module = ARGV[0] == "-m"
    sys.argv, sys.modules["__main__"] = ARGV[is_module:], MAIN
    sys.path[0] = os.getcwd() if is_module else os.path.dirname(os.path.realpath(ARGV[0]))
    tell("self-timed" if sys.implementation.name == "pypy" else "ready")
    ending: BaseException = SystemExit()
    try:
        debugger.trace(None)
        if is_module:
            getattr(runpy, "_run_module_as_main")(ARGV[1])
        else:
            with open(ARGV[0], "rb") as source:
                MAIN.__file__ = ARGV[0]
                exec(compile(source.read(), ARGV[0], "exec"), vars(MAIN))
    except BaseException as error:
        ending = error
    sys.settrace(None)
    if not isinstance(ending, SystemExit):
        trace = ending.__traceback__
        traceback.print_exception(type(ending), ending, trace and trace.tb_next)
        debugger.own = own_frames(traceback.walk_tb(trace))
    debugger.ending = ending
    debugger.halt(sys._getframe())
    raise ending if isinstance(ending, SystemExit) else SystemExit(1)


main()
