"""Values as text and as trees. No value is too large, and no __repr__ is trusted."""

from __future__ import annotations

from collections import deque
from itertools import islice
from types import BuiltinFunctionType, FunctionType, MemberDescriptorType, ModuleType
from typing import Any, Iterable

LONGEST_TEXT = 1000
ITEMS_SHOWN = 50
DEEPEST_SHOWN = 4
MOST_OUTLINED = 100_000
COLLECTIONS = (list, tuple, set, frozenset, dict, deque)
BRACKETS: dict[type, str] = {list: "[]", tuple: "()", set: "{}", dict: "{}"}
PLAIN = (int, float, complex, str, bytes, bool, type(None))
OPAQUE = (type, ModuleType, FunctionType, BuiltinFunctionType)


def error_text(error: BaseException) -> str:
    try:
        return f"{type(error).__name__}: {error}".rstrip(": ")
    except Exception:
        return type(error).__name__


def text(value: Any, within: tuple[int, ...] = ()) -> str:
    try:
        shown = unguarded_text(value, within)
    except BaseException as error:
        shown = f"<{type(value).__name__}: its repr failed with {error_text(error)}>"
    return shown if len(shown) <= LONGEST_TEXT else shown[:LONGEST_TEXT] + "..."


def unguarded_text(value: Any, within: tuple[int, ...]) -> str:
    kind = type(value)
    if kind in (str, bytes, bytearray):
        return repr(value[: LONGEST_TEXT + 1])
    if kind not in BRACKETS or not value:
        is_huge = issubclass(kind, COLLECTIONS) and len(value) > 100 * ITEMS_SHOWN
        return f"<{kind.__name__} of {len(value)} items>" if is_huge else repr(value)
    opening, closing = BRACKETS[kind][0], BRACKETS[kind][1]
    if id(value) in within or len(within) >= DEEPEST_SHOWN:
        return opening + "..." + closing
    within += (id(value),)
    parts: list[str] = []
    for item in value:
        if len(parts) == ITEMS_SHOWN or sum(map(len, parts)) > LONGEST_TEXT:
            parts.append("...")
            break
        part = text(item, within)
        parts.append(f"{part}: {text(value[item], within)}" if kind is dict else part)
    return opening + ", ".join(parts) + ("," if kind is tuple and len(value) == 1 else "") + closing


def attributes(value: Any) -> dict[str, Any]:
    """What the object stores. Properties are code, and are left for the user to evaluate."""
    kind = type(value)
    if kind in PLAIN or kind in COLLECTIONS or kind in (FunctionType, BuiltinFunctionType):
        return {}
    found = {}
    for owner in reversed(kind.__mro__):
        for name, member in vars(owner).items():
            if isinstance(member, MemberDescriptorType) and not is_special(name):
                try:
                    found[name] = member.__get__(value)
                except AttributeError:
                    pass
    try:
        stored = (
            vars(value) if issubclass(kind, type) else object.__getattribute__(value, "__dict__")
        )
        found.update(
            {str(name): item for name, item in stored.items() if not is_special(str(name))}
        )
    except AttributeError:
        pass
    return found


def is_special(name: str) -> bool:
    return name.startswith("__") and name.endswith("__")


def is_array(value: Any) -> bool:
    kind = type(value)
    is_numpy = kind.__module__ == "numpy" and kind.__name__ == "ndarray" and value.ndim > 0
    return is_numpy or kind is bytearray or (kind.__module__, kind.__name__) == ("array", "array")


def item_count(value: Any) -> int:
    return len(value) if issubclass(type(value), COLLECTIONS) or is_array(value) else 0


def items(value: Any, start: int, count: int) -> Iterable[tuple[str, Any, str]]:
    """Each item's name, its value, and the subscript that gives it, if one does."""
    end = min(start + count, item_count(value))
    if isinstance(value, dict):
        page = islice(value.items(), start, end)
        return [(text(key), item, f"[{key!r}]" * (type(key) in PLAIN)) for key, item in page]
    if isinstance(value, (set, frozenset)):
        return [(str(i), item, "") for i, item in enumerate(islice(value, start, end), start)]
    return [(str(i), value[i], f"[{i}]") for i in range(start, end)]


def outline(value: Any, path: list[int], portable: bool) -> dict[str, Any]:
    """As Watch.Outline."""
    count = item_count(value)
    if count > MOST_OUTLINED:
        raise ValueError("It has too many items.")
    is_set = isinstance(value, (set, frozenset))
    parts = [("." + name, item) for name, item in attributes(value).items()]
    parts += [(text(x) if is_set else f"[{name}]", x) for name, x, _ in items(value, 0, count)]
    if path:
        return outline(parts[path[0]][1], path[1:], portable)
    if is_set or isinstance(value, dict):
        kind = "SET" if is_set else "MAP"
    else:
        kind = "LIST" if count or isinstance(value, COLLECTIONS) else "MAP" if parts else "WHOLE"
    names, digests = [name for name, _ in parts], [digest(item, portable) for _, item in parts]
    return {"text": text(value), "kind": kind, "names": names, "digests": digests}


def digest(value: Any, portable: bool = False) -> str:
    """Changes when anything that the value holds does, however deep or long.

    One that is portable leaves out addresses, so it is the same in another process.
    """
    total = 0
    seen: dict[int, Any] = {}
    waiting = [value]
    while waiting:
        item = waiting.pop()
        kind = type(item)
        if kind in PLAIN:
            mark: Any = hex(item) if kind is int else repr(item)
        elif id(item) in seen or issubclass(kind, OPAQUE):
            mark = issubclass(kind, OPAQUE) and item.__name__ if portable else id(item)
        else:
            seen[id(item)] = item
            parts = list(attributes(item).items())
            mark = shallow_mark(item, bool(parts), portable)
            waiting += parts
            if portable and isinstance(item, (set, frozenset)):
                waiting += sorted(digest(each, portable) for each in item)
            elif issubclass(kind, COLLECTIONS):
                waiting += item.items() if isinstance(item, dict) else item
        if portable:
            # Python salts the hash of a text anew in each process, but not that of a number.
            mark = int.from_bytes(f"{kind.__name__} {mark!a}".encode(), "little")
        total = hash((total, mark) if portable else (total, kind.__name__, mark))
    return str(total)


def shallow_mark(value: Any, has_parts: bool, portable: bool) -> Any:
    if isinstance(value, COLLECTIONS):
        return len(value)
    try:
        return memoryview(value).tobytes()
    except (TypeError, ValueError):
        if portable:
            return "" if has_parts else repr(value).partition(" at 0x")[0]
        return id(value) if has_parts else repr(value)
