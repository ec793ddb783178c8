"""Puts a new gdb into the state that the requests rely on."""

from __future__ import annotations

import glob
import sys
from contextlib import suppress

import gdb
import gdb_frames as frames
import gdb_maps

COMMANDS = [
    "set sysroot " + frames.SETTINGS["root"],
    "set auto-solib-add off",
    # The code in memory has our patches in it.
    "set trust-readonly-sections on",
    "set debug-file-directory " + frames.SETTINGS["debugFiles"],
    # Only libc's debug information would tell its type.
    "macro define errno (*(int *) &errno)",
    "set stack-cache off",
    "set code-cache off",
    "set unwindonsignal on",
    "set backtrace past-main on",
    "set print object on",
    "set print static-members off",
    "set print null-stop on",
    "set max-value-size 16777216",
    "set python print-stack none",
    "set charset UTF-8",
    "set width 0",
    "set remotetimeout 60",
]


def run(command: str) -> str:
    return gdb.execute(command, to_string=True) or ""


def escaped(word: str) -> str:
    return "".join(c if c.isalnum() else "\\" + c for c in word)


def load_container_printers() -> None:
    """gdb finds them by the path of libstdc++, and a recording has that elsewhere."""
    sys.path += glob.glob("/usr/share/gcc*/python")
    with suppress(ImportError):
        __import__("libstdcxx.v6").v6.register_libstdcxx_printers(None)


def set_up() -> None:
    if frames.SETTINGS["root"] != "/":
        load_container_printers()
    for command in COMMANDS:
        run(command)
    for rule in frames.SETTINGS["sourceRules"]:
        run(f"set substitute-path {escaped(rule['from'] or '/')} {escaped(rule['to'])}")
    run("file " + escaped(frames.SETTINGS["program"]))
    gdb_maps.register()
