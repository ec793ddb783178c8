"""Watches, which are read at other moments than they were asked at."""

from __future__ import annotations

import hashlib
import re
from itertools import count
from typing import Any

import gdb
import gdb_frames as frames
import gdb_maps
import gdb_values as values

# A name that is neither in a literal, nor a member, nor part of a longer name.
NAME = re.compile(
    r""""(?:\\.|[^"])*"|'(?:\\.|[^'])*'|(?:\.|->|::|\$)\s*\w+|\d\w*|(\w+)(?!\w|\s*::)"""
)
# Part of a variable that never moves, or of memory at a stated address.
FIXED_PLACE = re.compile(r"(\(\*\$watched\d+\)|\*\([\w :<>,*]+\) ?0x[0-9a-f]+)(\.\w+|\[\d+\])*")
LONGEST_COMPARED = 64
ABSENT = {"text": "(not defined)", "digest": ""}

serial = count()


def look_up(name: str, frame: gdb.Frame) -> tuple[gdb.Symbol | None, bool]:
    block = frames.block_of(frame)
    symbol, is_member = gdb.lookup_symbol(name, block) if block else gdb.lookup_symbol(name)
    return symbol, is_member


def at_its_address(value: gdb.Value) -> str:
    """An expression for this memory that means the same in any frame."""
    variable = f"watched{next(serial)}"
    gdb.set_convenience_variable(variable, value.address)
    return f"(*${variable})"


def bind(expression: str, frame: gdb.Frame, calls: list[int], thread: int) -> dict[str, Any]:
    """Ties globals to their addresses, and locals to the lines that declare them."""
    value = values.plain(gdb.parse_and_eval(expression))
    value.fetch_lazy()
    values.digest(value)
    local_lines: dict[str, int] = {}

    def tie(match: re.Match[str]) -> str:
        symbol, is_member = look_up(match[1], frame) if match[1] else (None, False)
        if is_member or (symbol and symbol.needs_frame):
            local_lines[match[1]] = symbol.line if symbol else 0
        elif symbol and symbol.is_variable and symbol.value().address:
            return at_its_address(symbol.value())
        return match[0]

    tied = NAME.sub(tie, expression.strip())
    watch: dict[str, Any] = {"expression": tied, "call": 0, "locals": local_lines}
    watch["typed"] = expression.strip()
    watch["mayBeGenerated"] = "c++" in gdb.execute("show language", to_string=True)
    if local_lines:
        watch["call"] = next((call for call in calls if frames.is_call(frame, call)), 0)
        watch.update(function=frame.name(), thread=thread)
        if not watch["call"]:
            raise gdb.GdbError("Only the locals of the thread that stopped can be watched.")
    elif is_fixed_memory(tied):
        watch["address"] = int(gdb.parse_and_eval(tied).address)
    return watch


def is_fixed_memory(expression: str) -> bool:
    """Whether the value is a few bytes that stay put, which the tracer can compare by itself."""
    if not FIXED_PLACE.fullmatch(expression):
        return False
    value = gdb.parse_and_eval(expression)
    return (
        follows_no_pointer(expression)
        and values.code_of(value.type) in values.NUMBERS
        and value.type.sizeof <= LONGEST_COMPARED
    )


def is_within_variable(expression: str) -> bool:
    is_path = re.fullmatch(r"[A-Za-z_]\w*(\.\w+|\[\d+\])*", expression)
    is_stored = is_path and gdb.parse_and_eval(expression).address
    return bool(is_stored and follows_no_pointer(expression))


def follows_no_pointer(path: str) -> bool:
    cuts = [part.start() for part in re.finditer(r"\.\w+|\[\d+\]", path)]
    return all(
        values.code_of(kind) in (*values.RECORDS, gdb.TYPE_CODE_ARRAY) and not has_bit_fields(kind)
        for kind in (gdb.parse_and_eval(path[:cut]).type for cut in cuts)
    )


def has_bit_fields(kind: gdb.Type) -> bool:
    return any(field.bitsize for field in kind.strip_typedefs().fields())


def select_frame_of(watch: dict[str, Any]) -> bool:
    for frame in frames.walk():
        if frame.name() == watch["function"] and frames.is_call(frame, watch["call"]):
            frame.select()
            return all(is_in_scope(name, line, frame) for name, line in watch["locals"].items())
    return False


def is_in_scope(name: str, line: int, frame: gdb.Frame) -> bool:
    symbol, is_member = look_up(name, frame)
    return bool(is_member if line == 0 else symbol and symbol.line == line)


def select_scope_of(watch: dict[str, Any]) -> bool:
    if "function" in watch:
        return select_frame_of(watch)
    frames.select_innermost_own()
    return True


def is_declared(expression: str) -> bool:
    """Whether its variables are in scope, and past the lines that give them their first values."""
    frame = gdb.selected_frame()
    for name in [match[1] for match in NAME.finditer(expression) if match[1]]:
        symbol = look_up(name, frame)[0]
        is_local = symbol and symbol.needs_frame and not symbol.is_argument
        if symbol and is_local and symbol.line >= frame.find_sal().line:
            return False
    return True


def reading_of(watch: dict[str, Any], value: gdb.Value, sampled: bytes = b"") -> dict[str, str]:
    """A value that was sampled is no longer in memory."""
    if "address" in watch:
        digest = (sampled or values.bytes_of(value)).hex()
    elif watch.get("isMemory"):
        digest = hashlib.sha1(sampled or values.bytes_of(value)).hexdigest()
    else:
        digest = values.digest(value, "roams" in watch, sampled)
    return {"text": values.text(value), "digest": digest}


def read(watch: dict[str, Any]) -> dict[str, str]:
    if not select_scope_of(watch) or ("roams" in watch and not is_declared(watch["expression"])):
        return ABSENT
    try:
        return reading_of(watch, values.plain(gdb.parse_and_eval(watch["expression"])))
    except values.FAILURES as error:
        return {"text": f"({gdb_maps.explain(error)})", "digest": ""}


def outline(watch: dict[str, Any], path: list[int]) -> dict[str, Any] | None:
    if not select_scope_of(watch):
        return None
    value = values.plain(gdb.parse_and_eval(watch["expression"]))
    return values.outline(value, path, portable="roams" in watch)
