"""The value that a call has just returned, by the calling convention of x86-64."""

from __future__ import annotations

import re

import gdb
import gdb_frames as frames
import gdb_values as values

LARGEST_IN_REGISTERS = 16
IN_RAX = (
    gdb.TYPE_CODE_INT,
    gdb.TYPE_CODE_BOOL,
    gdb.TYPE_CODE_CHAR,
    gdb.TYPE_CODE_ENUM,
    gdb.TYPE_CODE_PTR,
    *values.REFERENCES,
)
# The compiler has changed what such a copy of a function takes and gives.
CLONE = re.compile(r"\.(isra|constprop|part)\b")


def function_at(address: int) -> gdb.Symbol:
    """The one that was called, and not one that is inlined there."""
    block = frames.function_block(address)
    while block.superblock and not block.superblock.is_static:
        block = block.superblock
    assert block.function
    return block.function


def value_from(callee: int) -> gdb.Value | None:
    """`callee` is an address in the function."""
    function = function_at(callee)
    assert function.type
    kind = function.type.target()
    symbol = frames.symbol_at(callee)[0]
    if values.code_of(kind) == gdb.TYPE_CODE_VOID or CLONE.search(symbol) or not has_called(symbol):
        return None
    frame = gdb.newest_frame()
    frame.select()
    if values.code_of(kind) in IN_RAX and kind.sizeof <= 8:
        word = int(frame.read_register("rax")) % 2**64
        return gdb.Value(word.to_bytes(8, "little")[: kind.sizeof], kind)
    if values.code_of(kind) == gdb.TYPE_CODE_FLT and kind.sizeof in (4, 8):
        return frame.read_register("xmm0")["v4_float" if kind.sizeof == 4 else "v2_double"][0]
    if values.code_of(kind) in values.RECORDS and kind.sizeof > LARGEST_IN_REGISTERS:
        return frame.read_register("rax").cast(kind.pointer()).dereference()
    gdb.set_convenience_variable("returned", gdb.Value(0).cast(kind.pointer()))
    again = f"urdb_return_again(0L, $rax, $rdx, {kind.sizeof}L)"
    return gdb.parse_and_eval(f"(typeof(*$returned)) {again}")


def has_called(symbol: str) -> bool:
    """After a longjmp or an exception, the call that has just returned is another."""
    gdb.newest_frame().select()
    end = gdb.newest_frame().pc()
    # A catch may lead to the same place, but it leaves another return address behind.
    left = int(gdb.parse_and_eval("((unsigned long *) $sp)[-1]"))
    if left != end and frames.symbol_at(left)[0]:
        return False
    call = bytes(gdb.selected_inferior().read_memory(end - 5, 5))
    if call[0] != 0xE8:
        return True
    target = end + int.from_bytes(call[1:], "little", signed=True)
    return bool(frames.symbol_at(target)[0].removesuffix("@plt") == symbol)
