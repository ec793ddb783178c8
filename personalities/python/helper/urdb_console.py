"""What the user types in the console: Python, or one of pdb's commands for looking around."""

from __future__ import annotations

import ast
import sys
from contextlib import nullcontext
from typing import Any

import urdb_watch
from urdb_frames import Frame, own_work, tracer

SOURCE_COMMANDS = {"l", "list", "ll", "longlist", "source"}
PDB_COMMANDS = {"p", "pp", "a", "args", "whatis", *SOURCE_COMMANDS}
HARMLESS_FUNCTIONS = {
    "abs",
    "bin",
    "bool",
    "chr",
    "dir",
    "divmod",
    "float",
    "getattr",
    "hasattr",
    "hash",
    "hex",
    "id",
    "int",
    "isinstance",
    "len",
    "ord",
    "range",
    "repr",
    "round",
    "str",
    "type",
    "vars",
}


def is_pdb_command(text: str, frame: Frame) -> bool:
    word, _, rest = text.strip().partition(" ")
    is_variable = word in frame.locals or word in frame.globals
    if word not in PDB_COMMANDS or not frame.live:
        return False
    return not is_python(text) if rest else not is_variable


def parsed(text: str, mode: str = "exec") -> Any:
    # A syntax error looks for its file.
    with own_work():
        return ast.parse(text.strip(), mode=mode)


def is_python(text: str) -> bool:
    try:
        parsed(text)
    except SyntaxError:
        return False
    return True


def run_pdb_command(text: str, frame: Frame) -> None:
    # Imported here: it is slow to load, and only a throwaway copy gets this far.
    import pdb

    class Onlooker(pdb.Pdb):
        """A pdb that is put at a frame, and never traces."""

        def look_at(self, live: Any) -> None:
            self.reset()
            self.setup(live, None)

        def _validate_file_mtime(self) -> None:
            """From 3.13 pdb looks for edits to the source at each command. URDB does that."""

    with own_work():
        onlooker = Onlooker(stdout=sys.stdout, nosigint=True, readrc=False)
        onlooker.look_at(frame.live)
    with own_work() if text.split()[0] in SOURCE_COMMANDS else nullcontext():
        onlooker.onecmd(text.strip())


def only_looks(text: str) -> bool:
    try:
        tree = parsed(text, "eval")
    except SyntaxError:
        parsed(text)
        return False
    return all(map(is_harmless, ast.walk(tree)))


def is_harmless(node: ast.AST) -> bool:
    if isinstance(node, ast.Call):
        return isinstance(node.func, ast.Name) and node.func.id in HARMLESS_FUNCTIONS
    return not isinstance(node, ast.NamedExpr)


def run(text: str, frame: Frame) -> Any:
    tree = parsed(text)
    locals_ = frame.locals
    try:
        if len(tree.body) == 1 and isinstance(tree.body[0], ast.Expr):
            return urdb_watch.evaluate(text, frame.globals, locals_)
        exec(compile(tree, "<console>", "exec", dont_inherit=True), frame.globals, locals_)
        return None
    finally:
        if frame.live:
            tracer.store_locals(frame.live)
