"""Memory, registers and instructions. gdb takes code from the files, so no patch of ours shows."""

from __future__ import annotations

import json
from itertools import islice
from typing import Any

import gdb
import gdb_frames as frames
from gdb_values import Child

PAGE = 4096
ADDRESSES = 2**64
REGISTERS = ["rax", "rbx", "rcx", "rdx", "rsi", "rdi", "rbp", "rsp"]
REGISTERS += [f"r{number}" for number in range(8, 16)]
# The most filling that is looked for between two functions.
LONGEST_GAP = 64


def registers(frame: gdb.Frame) -> list[Child]:
    as_address = gdb.lookup_type("void").pointer()
    found = []
    for name in [*REGISTERS, "rip", "eflags"]:
        value = frame.read_register(name)
        is_plain = name in REGISTERS and not value.is_optimized_out
        found.append(Child(name, value.cast(as_address) if is_plain else value, "$" + name))
    return found


def places(thread: int) -> dict[str, str]:
    stack = enumerate(islice(frames.walk(), frames.DEEPEST))
    return {json.dumps([thread, level]): hex(frame.pc()) for level, frame in stack}


def read(address: int, count: int) -> bytes:
    found = b""
    while len(found) < count:
        at = address + len(found)
        size = min(count - len(found), PAGE - at % PAGE)
        try:
            found += bytes(gdb.selected_inferior().read_memory(at, size))
        except (gdb.error, OverflowError):
            break
    return found


def instructions(address: int, skipped: int, count: int) -> list[dict[str, Any]]:
    starts = starts_before(address, -skipped)
    while len(starts) < count + max(0, skipped):
        starts.append(address)
        address += decoded(address)["length"]
    return [describe(start) for start in starts[max(0, skipped) :][:count]]


def starts_before(address: int, count: int) -> list[int]:
    """Instructions differ in length, so they can be read only forwards, from a function's start.

    A place that is not known to start one is given as a negative number.
    """
    starts: list[int] = []
    while len(starts) < count:
        run = starts_in_function_before(address) if address > 0 else []
        run = run or [(address - 1) % ADDRESSES - ADDRESSES]
        starts[:0] = run
        address = run[0]
    return starts[len(starts) - count :] if count > 0 else []


def starts_in_function_before(end: int) -> list[int]:
    for last in range(end - 1, max(0, end - LONGEST_GAP), -1):
        name, offset = frames.symbol_at(last)
        if name:
            starts = [last - offset]
            while starts[-1] < end:
                starts.append(starts[-1] + decoded(starts[-1])["length"])
            return starts[:-1] if starts[-1] == end else []
    return []


def decoded(address: int) -> dict[str, Any]:
    try:
        return dict(gdb.newest_frame().architecture().disassemble(address)[0])
    except (gdb.error, OverflowError):
        return {"length": 1, "asm": ""}


def describe(start: int) -> dict[str, Any]:
    address = start % ADDRESSES
    instruction = decoded(address) if start >= 0 else {"asm": ""}
    if not instruction["asm"]:
        return {"address": hex(address)}
    place = gdb.find_pc_line(address)
    has_source = place.symtab and frames.is_own(place.symtab.fullname())
    return {
        "address": hex(address),
        "bytes": read(address, instruction["length"]).hex(" "),
        "text": instruction["asm"].strip(),
        "symbol": frames.symbol_at(address)[0],
        "path": place.symtab.fullname() if has_source else "",
        "line": place.line,
    }
