"""Values as text and as trees. Going back often shows one before it is set up."""

from __future__ import annotations

import hashlib
import json
import re
from itertools import islice
from typing import Any, Iterator, NamedTuple

import gdb

LONGEST_TEXT = 1000
# A container that is not set up yet can seem endless.
MOST_COUNTED = 10_000
MOST_DIGESTED = 200_000
MOST_OUTLINED = 20_000
TOO_LARGE = f"It has over {MOST_DIGESTED:,} items, which is too many to compare. Watch a part."
RECORDS = (gdb.TYPE_CODE_STRUCT, gdb.TYPE_CODE_UNION)
REFERENCES = (gdb.TYPE_CODE_REF, gdb.TYPE_CODE_RVALUE_REF)
NUMBERS = (gdb.TYPE_CODE_INT, gdb.TYPE_CODE_FLT, gdb.TYPE_CODE_BOOL, gdb.TYPE_CODE_ENUM)
MAP = r"std::(__\w+::)?(unordered_)?map<"
SET = r"std::(__\w+::)?(unordered_)?set<"
SMART_POINTER = r"std::(unique|shared)_ptr<"
FAILURES = (gdb.GdbError, gdb.error, RuntimeError, OverflowError, ValueError, MemoryError)


class Child(NamedTuple):
    """`expression` has {} for the parent's, and is empty if the child cannot be written down."""

    name: str
    value: Any
    expression: str


def plain(value: Any) -> gdb.Value:
    result = value if isinstance(value, gdb.Value) else gdb.Value(value)
    return result.referenced_value() if code_of(result.type) in REFERENCES else result


def code_of(kind: gdb.Type) -> int:
    return int(kind.strip_typedefs().code)


def is_a(value: gdb.Value, pattern: str) -> bool:
    return bool(re.match(pattern, value.type.strip_typedefs().unqualified().tag or ""))


def is_number(value: gdb.Value) -> bool:
    return code_of(value.type) in (*NUMBERS, gdb.TYPE_CODE_CHAR, gdb.TYPE_CODE_PTR)


def printer_of(value: gdb.Value) -> Any:
    printer = gdb.default_visualizer(value)
    return printer if hasattr(printer, "children") else None


def text(value: Any) -> str:
    try:
        shown = str(
            plain(value).format_string(max_elements=elements_shown(plain(value)), max_depth=3)
        )
    except FAILURES as error:
        shown = f"<{error}>"
    return shown if len(shown) <= LONGEST_TEXT else shown[:LONGEST_TEXT] + "..."


def elements_shown(value: gdb.Value) -> int:
    is_tree = code_of(value.type) in RECORDS and printer_of(value)
    return 20 if is_tree else 200


def members(value: gdb.Value) -> list[Child]:
    if is_a(value, SMART_POINTER):
        return [each for held in printed_items(value) for each in members(plain(held.value))]
    if gdb.default_visualizer(value):
        return []
    kind = value.type.strip_typedefs()
    if kind.code == gdb.TYPE_CODE_PTR:
        target = code_of(kind.target())
        if not int(value) or target in (gdb.TYPE_CODE_VOID, gdb.TYPE_CODE_FUNC):
            return []
        pointee = value.dereference()
        if target in RECORDS and not gdb.default_visualizer(pointee):
            return fields(pointee, "{}->")
        return [Child("*", pointee, "(*{})")]
    return fields(value, "{}.") if kind.code in RECORDS else []


def fields(value: gdb.Value, access: str) -> list[Child]:
    found = []
    for field in value.type.strip_typedefs().fields():
        if not hasattr(field, "bitpos") or field.artificial:
            continue
        if field.is_base_class or not field.name:
            found += fields(value[field], access)
        else:
            found.append(Child(field.name, value[field], access + field.name))
    return found


def vector_start(value: gdb.Value) -> tuple[gdb.Value, int] | None:
    """A std::vector is paged by address, since its printer can only go from the start."""
    if not re.match(r"std::vector<(?!bool)", value.type.strip_typedefs().tag or ""):
        return None
    start = value["_M_impl"]["_M_start"]
    return start, max(0, int(value["_M_impl"]["_M_finish"] - start))


def item_count(value: gdb.Value) -> int:
    if code_of(value.type) == gdb.TYPE_CODE_ARRAY:
        low, high = value.type.strip_typedefs().range()
        return int(high - low + 1)
    if not printer_of(value) or is_a(value, SMART_POINTER):
        return 0
    vector = vector_start(value)
    return vector[1] if vector else sum(1 for _ in islice(printed_items(value), MOST_COUNTED))


def items(value: gdb.Value, start: int, count: int) -> list[Child]:
    vector = printer_of(value) and vector_start(value)
    if printer_of(value) and not vector:
        return list(islice(printed_items(value), start, start + count))
    first, spelling = (vector[0], "{}._M_impl._M_start") if vector else (value, "{}")
    numbers = range(start, min(start + count, item_count(value)))
    return [Child(f"[{i}]", first[i], f"{spelling}[{i}]") for i in numbers]


def printed_items(value: gdb.Value) -> Iterator[Child]:
    printer = printer_of(value)
    try:
        if getattr(printer, "display_hint", str)() != "map":
            access = "{}%s" if is_a(value, "std::deque<") else "%.0s"
            yield from (Child(name, child, access % name) for name, child in printer.children())
            return
        for key, item in entries(value):
            access = f"{{}}[{key_spelling(key)}]" if is_a(value, MAP) else ""
            yield Child(f"[{text(key)}]", item, access)
    except FAILURES:
        return


def entries(container: gdb.Value) -> Iterator[tuple[gdb.Value, gdb.Value]]:
    """A map that is not set up yet can seem endless."""
    children = (plain(child) for _, child in printer_of(container).children())
    return islice(zip(children, children), MOST_DIGESTED)


def key_spelling(key: gdb.Value) -> str:
    """As a literal, for gdb_maps.py. A key that has none is known by its text, as a string."""
    if code_of(key.type) == gdb.TYPE_CODE_PTR and code_of(key.type.strip_typedefs().target()) in (
        *RECORDS,
        gdb.TYPE_CODE_VOID,
    ):
        return f"({key.type}) {int(key):#x}"
    if is_number(key) and code_of(key.type) != gdb.TYPE_CODE_PTR:
        return str(key).split(" ")[0]
    whole = str(key.format_string(max_elements=MOST_DIGESTED, max_depth=-1, repeat_threshold=0))
    literal = re.fullmatch(r'(?:0x\w+ )?(".*")', whole, re.DOTALL)
    spelling = literal[1] if literal else json.dumps(whole, ensure_ascii=False)
    # In an expression, two braces stand for the parent's.
    return spelling.replace("{}", "{\\175")


def outline(value: gdb.Value, path: list[int], portable: bool) -> dict[str, Any]:
    """As Watch.Outline."""
    kind, children = parts(value)
    if path:
        return outline(plain(children[path[0]].value), path[1:], portable)
    names = [text(each.value) if kind == "SET" else each.name for each in children]
    digests = [digest(plain(each.value), portable) for each in children]
    return {"text": text(value), "kind": kind, "names": names, "digests": digests}


def parts(value: gdb.Value) -> tuple[str, list[Child]]:
    is_array = code_of(value.type) == gdb.TYPE_CODE_ARRAY
    if (is_array and text(value).startswith('"')) or is_a(value, SMART_POINTER):
        return "WHOLE", []
    if is_array or printer_of(value):
        children = items(value, 0, MOST_OUTLINED + 1)
        if len(children) > MOST_OUTLINED:
            raise ValueError(TOO_LARGE)
        return "MAP" if is_a(value, MAP) else "SET" if is_a(value, SET) else "LIST", children
    if code_of(value.type) in RECORDS and not gdb.default_visualizer(value):
        return "MAP", [each._replace(name="." + each.name) for each in members(value)]
    return "WHOLE", []


def digest(value: gdb.Value, portable: bool = False, sampled: bytes = b"") -> str:
    """One that is portable leaves out addresses and padding, which differ in another program."""
    is_array = code_of(value.type) == gdb.TYPE_CODE_ARRAY
    if is_array and not portable and (sampled or value.address) and is_flat(value.type):
        return hashlib.sha1(sampled or bytes_of(value)).hexdigest()
    vector = printer_of(value) and vector_start(value)
    if vector and vector[1] > MOST_DIGESTED:
        raise ValueError(TOO_LARGE)
    whole = value.format_string(max_elements=MOST_DIGESTED, max_depth=-1, repeat_threshold=0)
    # This is how gdb marks a list or a string that it has cut short.
    if len(whole) > MOST_DIGESTED and re.search(r'\.\.\.}|"\.\.\.(,|}|$)', whole):
        raise ValueError(TOO_LARGE)
    whole = re.sub(r"\b0x[0-9a-f]{5,}( <.*?>)?", "0x", whole) if portable else whole
    return hashlib.sha1(whole.encode(errors="replace")).hexdigest()


def stored_types(record: gdb.Type) -> list[gdb.Type]:
    """Of its members, but for the static ones."""
    return [field.type for field in record.fields() if hasattr(field, "bitpos") and field.type]


def is_flat(kind: gdb.Type) -> bool:
    """Whether a value's bytes are all of it, as a container's or a string's are not."""
    kind = kind.strip_typedefs()
    if kind.code == gdb.TYPE_CODE_ARRAY:
        return is_flat(kind.target())
    if kind.code not in RECORDS:
        return True
    return not (kind.tag or "").startswith("std::") and all(map(is_flat, stored_types(kind)))


def is_self_contained(kind: gdb.Type) -> bool:
    """Whether a value's bytes are all that it takes to show it."""
    kind = kind.strip_typedefs()
    if kind.code == gdb.TYPE_CODE_PTR:
        target = kind.target().strip_typedefs()
        is_text = target.code in (gdb.TYPE_CODE_INT, gdb.TYPE_CODE_CHAR) and (
            target.sizeof == 1 or "char" in str(kind.target())
        )
        return not is_text
    if kind.code == gdb.TYPE_CODE_ARRAY:
        return is_self_contained(kind.target())
    if kind.code not in RECORDS:
        return kind.code in (*NUMBERS, gdb.TYPE_CODE_CHAR)
    return is_flat(kind) and all(map(is_self_contained, stored_types(kind)))


def bytes_of(value: gdb.Value) -> bytes:
    return bytes(gdb.selected_inferior().read_memory(int(value.address), value.type.sizeof))
