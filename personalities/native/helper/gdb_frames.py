"""The frames that the user sees, and the variables in them."""

from __future__ import annotations

import json
import os
import re
from functools import lru_cache
from itertools import islice
from typing import Any, Iterator

import gdb

SETTINGS = json.loads(os.environ["URDB_GDB"])
# gdb slows down with depth, and a stack overflow has hundreds of thousands of frames.
DEEPEST = 6000
ADDRESS_BITS = 44
LIBRARY = re.compile("/usr/(local/)?(include|lib)/|.*/google(test|mock)/(src|include)/", re.DOTALL)
# The ends of call instructions: direct; by a register; by memory, with 0 to 5 more bytes.
CALL = re.compile(
    rb"(\xe8....|\xff([\xd0-\xd7\x10-\x17]|[\x14\x50-\x57].|\x54..|[\x15\x90-\x97]....|"
    rb"[\x14\x94].....))\Z",
    re.DOTALL,
)


@lru_cache(maxsize=None)
def is_own(path: str) -> bool:
    installed = LIBRARY.match(os.path.realpath(path))
    return os.path.isfile(path) and not (installed and SETTINGS["justMyCode"])


def walk() -> Iterator[gdb.Frame]:
    """Ends before a frame that no call has made, as beyond an overwritten return address."""
    frame: gdb.Frame | None = gdb.newest_frame()
    checked: set[int] = set()
    while frame:
        yield frame
        inner = frame
        try:
            frame = frame.older()
        except gdb.error:
            return
        if frame and inner.type() == gdb.NORMAL_FRAME and frame.pc() not in checked:
            # The engine's hook is entered by a jump, in place of a system call.
            if not follows_call(frame) and inner.name() != "hook_entry":
                return
            checked.add(frame.pc())


def follows_call(frame: gdb.Frame) -> bool:
    if frame.type() in (gdb.TAILCALL_FRAME, gdb.DUMMY_FRAME, gdb.SIGTRAMP_FRAME):
        return True
    try:
        before = bytes(gdb.selected_inferior().read_memory(frame.pc() - 7, 7))
    except (gdb.error, OverflowError):
        return False
    return bool(CALL.search(before))


def path_of(frame: gdb.Frame) -> str:
    table = frame.find_sal().symtab
    # Whoever has built DMTCP has its source at hand, but it is no part of the program.
    is_engine = table and os.path.basename(table.objfile.filename or "").startswith("libdmtcp")
    return str(table.fullname()) if table and not is_engine else ""


def describe_all(thread: int) -> list[dict[str, Any]]:
    found = []
    for level, frame in enumerate(islice(walk(), DEEPEST)):
        path = path_of(frame)
        if is_own(path):
            name, line = frame.name() or "?", frame.find_sal().line
            handle = json.dumps([thread, level])
            found.append({"handle": handle, "name": name, "path": path, "line": line, "own": True})
    return found or [outside(thread)]


def outside(thread: int) -> dict[str, Any]:
    """Stands for a stack with none of the program's own code, as at its end."""
    frame = {"handle": json.dumps([thread, 0]), "name": "<library code>", "own": False}
    main = gdb.lookup_global_symbol("main")
    if thread == 1 and main and any(each.name() in ("exit", "__GI_exit") for each in walk()):
        end = gdb.find_pc_line(function_block(int(main.value().address)).end - 1)
        frame.update(name="<end of program>", path=end.symtab.fullname(), line=end.line)
    return frame


def function_block(address: int) -> gdb.Block:
    block = gdb.block_for_pc(address)
    assert block
    while not block.function and block.superblock:
        block = block.superblock
    return block


def is_inlined(address: int) -> bool:
    outer = function_block(address).superblock
    return bool(outer and not outer.is_static)


def may_be_optimised(table: gdb.Symtab) -> bool:
    """Only gcc says how it was run."""
    producer = table.producer or ""
    return bool(re.search(r" -O(?!0)", producer)) or "GNU" not in producer


def symbol_at(address: int) -> tuple[str, int]:
    """The linker's name for the function there, or nothing, and how far into that it is."""
    said = gdb.execute(f"info symbol {address:#x}", to_string=True)
    found = re.match(r"(.*?)(?: \+ (\d+))? in section ", said)
    return (found[1], int(found[2] or 0)) if found else ("", 0)


def functions_in(path: str, line_with_code: int) -> list[str]:
    table = gdb.decode_line(f"'{path}':{line_with_code}")[1][0].symtab
    symbols = [*table.global_block(), *table.static_block()]
    defined = [each for each in symbols if each.is_function and each.symtab]
    return [each.name.partition("(")[0] for each in defined if is_own(each.symtab.fullname())]


def is_generated(frame: gdb.Frame) -> bool:
    """The compiler's own constructors, destructors and assignments are on the line of the class."""
    function, this = frame.function(), local_symbols(frame).get("this")
    if not function or not this:
        return False
    name = this.type.target().unqualified().name or ""
    last = re.sub(r"<.*>", "", name).rpartition("::")[2]
    if not re.match(rf"{re.escape(name)}::(~?{re.escape(last)}|operator=)\(", function.name):
        return False
    declared = gdb.lookup_symbol(name, frame.block(), gdb.SYMBOL_STRUCT_DOMAIN)[0]
    return bool(declared and declared.line == frame.find_sal().line)


def select(handle: str) -> gdb.Frame:
    frame = next(islice(walk(), json.loads(handle)[1], None))
    frame.select()
    return frame


def select_innermost_own() -> None:
    next((frame for frame in walk() if is_own(path_of(frame))), gdb.newest_frame()).select()


def block_of(frame: gdb.Frame) -> gdb.Block | None:
    try:
        return frame.block()
    except RuntimeError:
        return None


def is_call(frame: gdb.Frame, call: int) -> bool:
    """The tracer numbers a call by its frame's address: see frames.c."""
    while frame.type() == gdb.INLINE_FRAME:
        frame = frame.older()
    caller = frame.older()
    while caller and caller.type() == gdb.TAILCALL_FRAME:
        caller = caller.older()
    address = int(caller.read_register("sp")) >> 3 if caller else 0
    return (address - call) % (1 << ADDRESS_BITS) == 0


def local_symbols(frame: gdb.Frame) -> dict[str, gdb.Symbol]:
    """Arguments first. An inner variable hides an outer one of the same name."""
    blocks = []
    block = block_of(frame)
    while block and not block.is_static:
        blocks.append(block)
        block = None if block.function else block.superblock
    return {
        symbol.name: symbol
        for block in reversed(blocks)
        for symbol in sorted(block, key=lambda each: (not each.is_argument, each.line))
        if (symbol.is_argument or symbol.is_variable) and not symbol.name.startswith("__")
    }


def global_symbols(frame: gdb.Frame) -> dict[str, gdb.Symbol]:
    """Those of the frame's own file."""
    main = gdb.lookup_global_symbol("main")
    table = frame.find_sal().symtab if is_own(path_of(frame)) else main and main.symtab
    if not table:
        return {}
    symbols = [*table.global_block(), *table.static_block()]
    return {
        symbol.name: symbol
        for symbol in sorted(symbols, key=lambda each: int(each.line))
        if symbol.is_variable and symbol.symtab and is_own(symbol.symtab.fullname())
    }
