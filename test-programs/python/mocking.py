"""Replaces much of what a debugger might use, and prints how often each mock was called."""
import builtins
import contextlib
from unittest import mock

REPLACED = [
    "os.path.abspath", "os.path.realpath", "os.path.isfile", "os.stat", "os.lstat", "os.fspath",
    "os.fsencode", "os.getcwd", "json.loads", "json.dumps", "io.StringIO", "gc.disable",
    "sys._current_frames", "_thread.get_ident",
]
BUILTINS = ["open", "compile", "eval", "repr", "sorted", "vars", "enumerate", "hash", "__import__"]


def work(items):
    total = 0
    for item in items:
        total += item  # @adds
    return total


with contextlib.ExitStack() as patches:
    mocks = [patches.enter_context(mock.patch(name)) for name in REPLACED]
    others = {name: mock.Mock() for name in BUILTINS}
    patches.enter_context(mock.patch.dict(builtins.__dict__, others))
    mocks += others.values()
    exec("pass")
    result = work([1, 2, 3])
    calls = [each.call_count for each in mocks]
print(result, calls)
