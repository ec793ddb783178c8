"""gdb -batch -x ask_gdb.py PROGRAM, with the variables HOW (break, step or next) and WHERE."""
import os

import gdb


def note():
    line = gdb.newest_frame().find_sal().line
    print(f"\nstop {line} {gdb.parse_and_eval('state')}")


def opens_function(address):
    block = gdb.block_for_pc(address)
    return block and block.function and block.start == address


def at_breakpoints():
    source = gdb.lookup_global_symbol("main").symtab
    with_code = {entry.line for entry in source.linetable()}
    with_code -= {entry.line for entry in source.linetable() if opens_function(entry.pc)}
    for line in os.environ["WHERE"].split():
        if int(line) in with_code:
            gdb.Breakpoint(source=source.filename, line=int(line))
            print(f"\nset {line}")
    gdb.execute("run")
    while gdb.selected_inferior().pid:
        note()
        gdb.execute("continue")


def by_steps():
    """Up to the line WHERE. Coming back into the caller's line is not counted."""
    gdb.execute("start")
    left = []
    while gdb.newest_frame().find_sal().line != int(os.environ["WHERE"]):
        frame = gdb.newest_frame()
        if (frame, frame.find_sal().line) not in left[1:]:
            note()
        left = []
        while frame:
            left.append((frame, frame.find_sal().line))
            frame = frame.older()
        gdb.execute(os.environ["HOW"])


gdb.execute("set debug-file-directory")
(at_breakpoints if os.environ["HOW"] == "break" else by_steps)()
