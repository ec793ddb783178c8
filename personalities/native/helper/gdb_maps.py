"""Lets map[key] find an item by looking. The program's own operator may be missing, or add one."""

from __future__ import annotations

import re
from typing import Any

import gdb
import gdb.xmethod
import gdb_values as values


# gdb gives every error of ours the same words, so the latest is kept here.
missed: list[str] = []


def explain(error: Exception) -> str:
    return missed.pop() if missed and "executing Python code" in str(error) else str(error)


class Subscript(gdb.xmethod.XMethodWorker):  # type: ignore[misc]
    def __init__(self, key: gdb.Type, item: gdb.Type) -> None:
        self.key = key
        self.item = item

    def get_arg_types(self) -> Any:
        return self.key

    def get_result_type(self, *arguments: Any) -> gdb.Type:
        return self.item

    def __call__(self, *arguments: Any) -> Any:
        container, wanted = arguments[0].dereference(), values.plain(arguments[1])
        spelling = values.key_spelling(wanted)
        for key, item in values.entries(container):
            if key == wanted if values.is_number(key) else values.key_spelling(key) == spelling:
                return item
        missed[:] = [f"There is no key {spelling}."]
        raise gdb.GdbError(missed[0])


class Maps(gdb.xmethod.XMethodMatcher):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__("urdb maps")

    def match(self, class_type: gdb.Type, method_name: str) -> Any:
        is_map = re.match(values.MAP, class_type.tag or "")
        if not is_map or method_name not in ("operator[]", "at"):
            return None
        key, item = class_type.template_argument(0), class_type.template_argument(1)
        text = gdb.lookup_type("char").pointer()
        is_simple = values.code_of(key) not in values.RECORDS
        return [Subscript(each, item) for each in ([key] if is_simple else [key, text])]


def register() -> None:
    gdb.xmethod.register_xmethod_matcher(None, Maps())
