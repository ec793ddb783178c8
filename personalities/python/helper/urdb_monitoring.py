"""The tracer's place among the tools of sys.monitoring. It gives way to the program's own."""

from __future__ import annotations

import sys
from types import CodeType, SimpleNamespace
from typing import Any

# The ids that no kind of tool has a claim to come first.
IDS = (4, 3, 5, 2, 1, 0)


class Tool:
    def __init__(self) -> None:
        self.module: Any = getattr(sys, "monitoring")
        self.real = SimpleNamespace(**vars(self.module))
        self.DISABLE = self.real.DISABLE
        self.id = IDS[0]
        self.callbacks: dict[int, Any] = {}
        self.everywhere = self.in_own_code = 0
        self.own_code: list[CodeType] = []

    def start(self, everywhere: dict[str, Any], in_own_code: dict[str, Any]) -> None:
        """Takes the callbacks, by the names of their events."""
        bits = vars(self.real.events)
        self.callbacks = {bits[name]: each for name, each in {**everywhere, **in_own_code}.items()}
        self.everywhere = sum(bits[name] for name in everywhere)
        self.in_own_code = sum(bits[name] for name in in_own_code)
        self.module.use_tool_id = self.use_tool_id
        self.module.get_tool = self.get_tool
        for name in ("free_tool_id", "clear_tool_id"):
            if hasattr(self.module, name):
                setattr(self.module, name, self.unless_ours(getattr(self.real, name)))
        self.settle(self.free_ids()[0])

    def listen_to(self, code: CodeType) -> None:
        self.own_code.append(code)
        self.real.set_local_events(self.id, code, self.in_own_code)

    def free_ids(self) -> list[int]:
        return [each for each in IDS if self.real.get_tool(each) is None]

    def settle(self, new_id: int) -> None:
        self.real.use_tool_id(new_id, "urdb")
        self.id = new_id
        self.switch(new_id, on=True)

    def switch(self, tool: int, on: bool) -> None:
        for event, callback in self.callbacks.items():
            self.real.register_callback(tool, event, callback if on else None)
        for code in self.own_code:
            self.real.set_local_events(tool, code, self.in_own_code if on else 0)
        self.real.set_events(tool, self.everywhere if on else 0)

    def use_tool_id(self, tool: int, name: str, /) -> None:
        if tool == self.id and self.free_ids():
            self.switch(tool, on=False)
            self.settle(self.free_ids()[0])
            self.real.free_tool_id(tool)
        self.real.use_tool_id(tool, name)

    def get_tool(self, tool: int, /) -> Any:
        return None if tool == self.id and self.free_ids() else self.real.get_tool(tool)

    def unless_ours(self, function: Any) -> Any:
        return lambda tool: None if tool == self.id else function(tool)
