"""Writes the recipes by which sampling.c reads plain values without running Python.

An expression is split in two. The tracer reads its paths, such as a.b[i], at each halt. What is
left of it is evaluated later, on the values that were read.
"""

from __future__ import annotations

import ast
import sys
from types import FrameType, FunctionType
from typing import Any, Iterator

from urdb_console import parsed

END = 0
LOCAL = 1  # where the frame has this variable
CELL = 2
OBJECT = 3  # its address
GLOBAL = 4  # a hint for the tracer, the number of words in the name, and those
KEY = 5  # the same
ATTRIBUTE = 6  # the addresses of the owner's type and of the name
INDEX = 7  # the number
ITEM = 8
LENGTH = 9
VALUE = 10

WORD = 8
OPTIMIZED = 1
READABLE = (int, float, str, bool, type(None))
SIZED = (list, tuple, dict, set, str)
PURE_FUNCTIONS = {"abs", "bool", "float", "hex", "int", "len", "max", "min", "round", "str"}
PURE_NODES = (
    (ast.BinOp, ast.UnaryOp, ast.Compare, ast.BoolOp, ast.IfExp, ast.Constant, ast.Tuple)
    + (ast.JoinedStr, ast.FormattedValue, ast.Load, ast.Expression)
    + (ast.operator, ast.unaryop, ast.cmpop, ast.boolop)
)
# Where a frame has its first variable, by Python's minor version.
LAYOUTS = {
    **dict.fromkeys((9, 10), FrameType.__basicsize__ - WORD),
    **dict.fromkeys((11, 12, 13), 72),
    14: 80,
}


class Unfit(Exception):
    """The tracer cannot read it."""


def require(condition: object) -> None:
    if not condition:
        raise Unfit


def text_step(step: int, text: str) -> list[int]:
    require(text.isascii() and "\0" not in text)
    encoded = text.encode() + bytes(WORD - len(text) % WORD)
    return [step, 0, len(encoded) // WORD, *memoryview(encoded).cast("q")]


def slot_names(frame: FrameType) -> list[str]:
    """From 3.11 on, an argument that is a cell has one slot. Before, the cell's comes later."""
    code = frame.f_code
    shared = code.co_varnames if sys.version_info >= (3, 11) else ()
    cells = [name for name in code.co_cellvars if name not in shared]
    return [*code.co_varnames, *cells, *code.co_freevars]


class Writer(ast.NodeTransformer):
    """Takes the paths out of expressions. `frame` is the one whose variables are meant, if any."""

    def __init__(self, frame: FrameType | None, globals_: Any, locals_: Any) -> None:
        self.frame, self.globals, self.locals = frame, globals_, locals_
        self.words: list[int] = []
        self.paths = 0
        self.needs_every_name = True

    def rest_of(self, expression: str) -> str:
        return ast.unparse(self.visit(parsed(expression, "eval")))

    def visit(self, node: ast.AST) -> Any:
        if isinstance(node, (ast.Name, ast.Attribute, ast.Subscript)):
            require(type(self.follow(node)) in READABLE)
            return self.taken(VALUE)
        if isinstance(node, ast.Call):
            return self.call(node)
        require(isinstance(node, PURE_NODES))
        if isinstance(node, ast.Compare) and {ast.Is, ast.IsNot} & set(map(type, node.ops)):
            require(all(isinstance(each, ast.Constant) for each in node.comparators))
        self.needs_every_name &= not isinstance(node, (ast.BoolOp, ast.IfExp))
        return self.generic_visit(node)

    def call(self, node: ast.Call) -> ast.expr:
        name = getattr(node.func, "id", "")
        require(name in PURE_FUNCTIONS and not node.keywords)
        require(name not in self.globals and name not in self.locals)
        if name == "len" and len(node.args) == 1:
            require(type(self.follow(node.args[0])) in SIZED)
            return self.taken(LENGTH)
        return ast.Call(node.func, [self.visit(each) for each in node.args], [])

    def taken(self, step: int) -> ast.Name:
        self.words.append(step)
        self.paths += 1
        return ast.Name(f"_{self.paths - 1}", ast.Load())

    def follow(self, path: ast.AST) -> Any:
        """Writes the steps to a path's value, and returns that as it is now."""
        if isinstance(path, ast.Name):
            return self.variable(path.id)
        if isinstance(path, ast.Attribute):
            return self.attribute(self.follow(path.value), path.attr)
        if not isinstance(path, ast.Subscript):
            raise Unfit
        container = self.follow(path.value)
        require(container is None or type(container) in (list, tuple, dict))
        if isinstance(path.slice, (ast.Constant, ast.UnaryOp)):
            key = ast.literal_eval(path.slice)
            require(type(key) is (str if type(container) is dict else int))
            require(type(key) is str or abs(key) < 2**63)
            self.words += text_step(KEY, key) if type(key) is str else [INDEX, key]
        else:
            key = self.follow(path.slice)
            require(type(key) in (int, str))
            self.words.append(ITEM)
        return container[key]

    def variable(self, name: str) -> Any:
        """One that does not exist yet counts as None, since its recipe is the same."""
        is_function = self.frame and self.frame.f_code.co_flags & OPTIMIZED
        if self.frame and is_function and name in slot_names(self.frame):
            names, code = slot_names(self.frame), self.frame.f_code
            first = LAYOUTS[sys.version_info.minor]
            slot = len(names) - 1 - names[::-1].index(name)
            self.words += [LOCAL, first + WORD * slot]
            self.words += [CELL] * (name in code.co_cellvars + code.co_freevars)
            return self.locals.get(name)
        if not self.frame and self.locals is not self.globals:
            self.words += [OBJECT, id(self.locals[name])]
            return self.locals[name]
        require(is_function or self.locals is self.globals)
        require(name in self.globals or name not in vars(sys.modules["builtins"]))
        self.words += [OBJECT, id(self.globals), *text_step(GLOBAL, name)]
        return self.globals.get(name)

    def attribute(self, owner: Any, name: str) -> Any:
        """Only one that the object itself stores, and that no code of its class comes before."""
        for each in type(owner).__mro__:
            require(type(vars(each).get(name)) in READABLE)
            require(not isinstance(vars(each).get("__getattribute__"), FunctionType))
        require(not isinstance(owner, type))
        stored = next(key for key in vars(owner) if key == name)
        self.words += [ATTRIBUTE, id(type(owner)), id(stored)]
        return vars(owner)[name]


def write(expressions: list[str], call: int, writer: Writer) -> dict[str, Any] | None:
    """`call` is that of the writer's frame, or zero for the innermost."""
    try:
        rests = [writer.rest_of(each) for each in expressions]
    except Exception:
        return None
    words = [int(writer.needs_every_name), call, *writer.words, END]
    return {"words": words, "notes": rests} if writer.paths else None


def values_in(sample: bytes) -> Iterator[Any]:
    while sample:
        kind, word, sample = sample[:1], memoryview(sample[1 : 1 + WORD]), sample[1 + WORD :]
        number = word.cast("q")[0]
        if kind == b"s":
            yield "".join(map(chr, memoryview(sample[: 4 * number]).cast("I")))
            sample = sample[4 * number :]
        else:
            yield {b"i": number, b"b": bool(number), b"f": word.cast("d")[0], b"n": None}[kind]


def variables_in(sample: str) -> dict[str, Any]:
    """For the rests of the expressions."""
    return {f"_{i}": value for i, value in enumerate(values_in(bytes.fromhex(sample)))}
