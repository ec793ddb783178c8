"""Watches that follow memory, under any name."""

from __future__ import annotations

import re
from typing import Any

import gdb
import gdb_frames as frames
import gdb_values as values
import gdb_watch

# A function may use this much below the stack pointer.
RED_ZONE = 128
LAST_STEP = re.compile(r"\*\s*(.+)|(.+)->\s*\w+(?:\.\w+)*|(.+)\[[^][]*\](?:\.\w+)*", re.DOTALL)


def spelled_out(expression: str) -> str:
    """gdb's bytecode takes no convenience variable, so each of ours becomes a cast address."""

    def spell(variable: re.Match[str]) -> str:
        pointer = gdb.parse_and_eval(variable[0])
        text = f"(({pointer.type}) {int(pointer):#x})"
        if gdb.parse_and_eval(text).type != pointer.type:
            raise ValueError("Its type's name means another here.")
        return text

    return re.sub(r"\$watched\d+", spell, expression)


def stays_put(symbol: gdb.Symbol) -> bool:
    """An optimiser moves variables about, and lets them share a place."""
    return not symbol.needs_frame or not frames.may_be_optimised(symbol.symtab)


def anchored(expression: str, frame: gdb.Frame) -> str | None:
    """With each variable at its address, if all of them stay put while their call lasts."""
    loose = []

    def anchor(match: re.Match[str]) -> str:
        symbol, is_member = gdb_watch.look_up(match[1], frame) if match[1] else (None, False)
        if symbol and (symbol.is_variable or symbol.is_argument) and not is_member:
            value = values.plain(symbol.value(frame))
            if value.address and stays_put(symbol):
                return gdb_watch.at_its_address(value)
        elif not is_member:
            return match[0]
        loose.append(match[0])
        return ""

    text = gdb_watch.NAME.sub(anchor, expression.strip())
    return None if loose else text


def with_anchors(watch: dict[str, Any], frame: gdb.Frame) -> dict[str, Any]:
    """For a watch that reads its text afresh, what lets the tracer read it by itself."""
    text = watch["typed"]
    watch = {**watch, "anchored": anchored(text, frame)}
    if watch["anchored"] and gdb_watch.is_within_variable(text):
        value = values.plain(gdb.parse_and_eval(text))
        if values.is_self_contained(value.type):
            watch["memory"] = [int(value.address), value.type.sizeof]
    return watch


def call_holding(address: int, calls: list[int]) -> int:
    """The one whose frame has this address. A call's number has where its frame ends."""
    if address < int(gdb.newest_frame().read_register("sp")) - RED_ZONE:
        return 0
    return next((call for call in calls if address >> 3 < call % (1 << frames.ADDRESS_BITS)), 0)


def is_static(address: int) -> bool:
    return " in section " in gdb.execute(f"info symbol {address:#x}", to_string=True)


def bind(expression: str, frame: gdb.Frame, calls: list[int], thread: int) -> dict[str, Any]:
    watch = gdb_watch.bind(expression, frame, calls, thread)
    value = values.plain(gdb.parse_and_eval(expression))
    if expression.strip().isidentifier() and not anchored(expression, frame):
        return watch
    if value.address is None:
        raise gdb.GdbError("Only what is in memory can be followed.")
    if is_bit_field(expression):
        return {**watch, "caveat": "it is a bit field"}
    address = int(value.address)
    call = call_holding(address, calls)
    place = gdb_watch.at_its_address(value)
    watch = {**watch, "expression": place, "anchored": place, "call": call, "locals": {}}
    watch.pop("function", None)
    watch.pop("thread", None)
    watch["isMemory"] = values.is_flat(value.type)
    watch["memory"] = [address, value.type.sizeof] if watch["isMemory"] else []
    if call:
        watch["thread"] = thread
    elif not is_static(address):
        watch["identity"] = [address]
    if watch["isMemory"] and value.type.sizeof <= gdb_watch.LONGEST_COMPARED:
        watch["address"] = address
    return watch


def is_bit_field(expression: str) -> bool:
    """gdb gives one the address of the word that it is in."""
    member = re.fullmatch(r"(.+)(?:\.|->)\s*(\w+)", expression.strip(), re.DOTALL)
    if not member:
        return False
    kind = values.plain(gdb.parse_and_eval(member[1])).type.strip_typedefs()
    kind = kind.target().strip_typedefs() if kind.code == gdb.TYPE_CODE_PTR else kind
    return any(field.name == member[2] and field.bitsize for field in kind.fields())


def owner(watch: dict[str, Any]) -> dict[str, str] | None:
    """Where the value that a watch reads is now, if a pointer or an index leads to it."""
    path = LAST_STEP.fullmatch(watch.get("typed", ""))
    if not path or not gdb_watch.select_scope_of(watch):
        return None
    address = values.plain(gdb.parse_and_eval(watch["expression"])).address
    is_item = path[3] is not None
    text = watch["typed"].rpartition("]")[0] + "]" if is_item else path[1] or path[2]
    return {"text": text, "digest": str(int(address))} if address else None
