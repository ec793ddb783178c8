"""What the statement at a stop reads, as Statement.java has it."""

from __future__ import annotations

import ast
from typing import Any, Iterable

import urdb_values as values
import urdb_watch
from urdb_console import is_harmless
from urdb_frames import Frame, own_work

Term = dict[str, Any]

COMPREHENSIONS = (ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)
# These leave the variables as they are, so what follows them on the line reads the same.
TESTS = (ast.If, ast.While)


def parts_of(statement: ast.AST) -> list[ast.AST]:
    """Its own, without the statements in its body."""
    nested = (ast.stmt, ast.excepthandler)
    parts = [each for each in ast.iter_child_nodes(statement) if not isinstance(each, nested)]
    return [each for each in parts if type(each).__name__ != "match_case"]


def lines_of(statement: ast.stmt) -> range:
    own = [node for part in parts_of(statement) for node in ast.walk(part)]
    ends = [getattr(node, "end_lineno", 0) for node in own]
    is_simple = not hasattr(statement, "body") and not hasattr(statement, "cases")
    last = statement.end_lineno if is_simple else max([statement.lineno, *ends])
    return range(statement.lineno, (last or statement.lineno) + 1)


def describe(frame: Frame) -> dict[str, Any]:
    with own_work(), open(frame.path, "rb") as source:
        tree = ast.parse(source.read())
    statements = [node for node in ast.walk(tree) if isinstance(node, ast.stmt)]
    here = [each for each in statements if frame.line in lines_of(each)]
    if frame.name != "<module>":
        here = [each for each in here if getattr(each, "name", "") != frame.name]
    acting = [each for each in here if not isinstance(each, TESTS)] or here
    reader = Reader(frame)
    terms: list[Term] = []
    if frame.name.startswith("<") and frame.name != "<module>":
        reader.gaps.append("URDB does not look into a lambda or a comprehension")
    elif len(acting) > 1:
        reader.gaps.append("this line has several statements")
    elif acting:
        terms = reader.statement(acting[0])
    return {
        "firstLine": min((each.lineno for each in here), default=frame.line),
        "lastLine": max((lines_of(each)[-1] for each in here), default=frame.line),
        "closesBlock": any(isinstance(each, (ast.With, ast.AsyncWith)) for each in here),
        "returns": any(isinstance(each, ast.Return) for each in here),
        "terms": terms,
        "gaps": reader.gaps,
    }


class Reader:
    def __init__(self, frame: Frame) -> None:
        self.frame = frame
        self.gaps: list[str] = []

    def statement(self, node: ast.stmt) -> list[Term]:
        if isinstance(node, ast.AugAssign):
            return self.path(node.target) + self.terms(node.value)
        if isinstance(node, ast.AnnAssign):
            return self.all([node.target, node.value])
        return self.all(parts_of(node))

    def all(self, nodes: Iterable[ast.AST | None]) -> list[Term]:
        return [term for node in nodes if node for term in self.terms(node)]

    def terms(self, node: ast.AST) -> list[Term]:
        if isinstance(node, (ast.Name, ast.Attribute, ast.Subscript)):
            return self.path(node) if isinstance(node.ctx, ast.Load) else self.indexes(node)
        if isinstance(node, ast.Call):
            return [self.call(node)]
        if isinstance(node, ast.IfExp):
            taken = self.truth(node.test)
            branch = None if taken is None else node.body if taken else node.orelse
            return self.all([node.test, branch])
        if isinstance(node, ast.BoolOp):
            return self.all(self.operands_reached(node))
        if isinstance(node, COMPREHENSIONS):
            return self.comprehension(node)
        if isinstance(node, (ast.Yield, ast.YieldFrom, ast.Await)):
            self.gaps.append(f"URDB does not follow what {ast.unparse(node)} gives")
        return [] if isinstance(node, ast.Lambda) else self.all(ast.iter_child_nodes(node))

    def operands_reached(self, node: ast.BoolOp) -> Iterable[ast.expr]:
        for operand in node.values[:-1]:
            yield operand
            if self.truth(operand) is not isinstance(node.op, ast.And):
                return
        yield node.values[-1]

    def truth(self, test: ast.expr) -> bool | None:
        if self.can_evaluate(test):
            try:
                return bool(self.value_of(test))
            except Exception:
                pass
        self.gaps.append(f"what it read after {ast.unparse(test)} depends on that")
        return None

    def comprehension(self, node: Any) -> list[Term]:
        """Only its first sequence is certain to have been read."""
        rest = [name for name in ast.walk(node) if isinstance(name, ast.Name)]
        known = {name.id for name in rest if isinstance(name.ctx, ast.Store)}
        first = node.generators[0].iter
        known |= {name.id for name in ast.walk(first) if isinstance(name, ast.Name)}
        others = sorted({name.id for name in rest if name.id not in known and self.is_data(name)})
        if others:
            self.gaps.append("its comprehension may also have read " + ", ".join(others))
        return self.terms(first)

    def call(self, node: ast.Call) -> Term:
        given: list[tuple[str, ast.expr]] = [
            ("*" if isinstance(each, ast.Starred) else "", each) for each in node.args
        ]
        given += [(each.arg or "*", each.value) for each in node.keywords]
        if isinstance(node.func, ast.Attribute):
            given.insert(0, (".", node.func.value))
        return {
            "text": ast.unparse(node),
            "function": getattr(node.func, "attr", getattr(node.func, "id", "(")),
            "arguments": [
                {"keyword": keyword, "text": ast.unparse(each), "terms": self.terms(each)}
                for keyword, each in given
            ],
        }

    def path(self, node: ast.expr) -> list[Term]:
        is_slice = isinstance(node, ast.Subscript) and isinstance(node.slice, ast.Slice)
        if is_slice or not self.can_evaluate(node):
            return self.all(ast.iter_child_nodes(node))
        own = [{"text": ast.unparse(node), "function": "", "arguments": []}]
        return (own if self.is_data(node) else []) + self.indexes(node)

    def indexes(self, node: ast.AST) -> list[Term]:
        """What it takes to find the place that a path names."""
        if isinstance(node, ast.Subscript):
            return self.indexes(node.value) + self.terms(node.slice)
        if isinstance(node, ast.Attribute):
            return self.indexes(node.value)
        return [] if isinstance(node, ast.Name) else self.terms(node)

    def can_evaluate(self, node: ast.AST) -> bool:
        waits = (ast.Yield, ast.YieldFrom, ast.Await)
        return all(is_harmless(each) and not isinstance(each, waits) for each in ast.walk(node))

    def is_data(self, node: ast.expr) -> bool:
        try:
            return not isinstance(self.value_of(node), values.OPAQUE)
        except Exception:
            return True

    def value_of(self, node: ast.expr) -> Any:
        return urdb_watch.evaluate(f"({ast.unparse(node)})", self.frame.globals, self.frame.locals)
