"""Watches that follow one object's field or item, under any name."""

from __future__ import annotations

import ast
from typing import Any

import urdb_values as values
import urdb_watch
from urdb_console import parsed
from urdb_frames import Frame
from urdb_watch import OWNER


def path_in(expression: str) -> ast.expr:
    path: ast.expr = parsed(expression, "eval").body
    return path


def bind(expression: str, frame: Frame) -> dict[str, Any]:
    watch = urdb_watch.bind(expression, frame)
    path = path_in(expression)
    if isinstance(path, ast.Name):
        return watch
    if not isinstance(path, (ast.Attribute, ast.Subscript)):
        raise ValueError("Only a variable, a field or an item can be followed.")

    def value_of(node: ast.expr) -> Any:
        return urdb_watch.evaluate(f"({ast.unparse(node)})", frame.globals, frame.locals)

    owner = value_of(path.value)
    if isinstance(path, ast.Attribute):
        step = "." + path.attr
    elif any(isinstance(each, ast.Slice) for each in ast.walk(path.slice)):
        raise ValueError("A slice cannot be followed. Follow one item.")
    else:
        step = f"[{key_text(owner, value_of(path.slice))}]"
    return {"expression": OWNER + step, "identity": [id(owner), id(type(owner))], "call": 0}


def key_text(owner: Any, key: Any) -> str:
    """What gives the same key at any moment."""
    if type(key) is int and key < 0 and isinstance(owner, (list, tuple, bytearray)):
        return str(key + len(owner))
    if type(key) is tuple:
        return "(" + "".join(key_text(None, part) + "," for part in key) + ")"
    if type(key) in values.PLAIN:
        return repr(key)
    if isinstance(owner, dict):
        stored = next(each for each in owner if each is key or each == key)
        return f"next((key for key in {OWNER} if id(key) == {id(stored)}), ...)"
    raise ValueError("Its index is not a number or a text, so it cannot be followed.")


def owner(watch: dict[str, Any], globals_: Any, locals_: Any) -> dict[str, str] | None:
    """The object whose field or item a watch reads now."""
    path = path_in(watch["expression"])
    if not isinstance(path, (ast.Attribute, ast.Subscript)):
        return None
    text = ast.unparse(path.value)
    found = urdb_watch.evaluate(f"({text})", globals_, locals_)
    is_value = type(found) in values.PLAIN
    return None if is_value else {"text": text, "digest": str(id(found))}
