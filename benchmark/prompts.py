"""Debuggers that URDB drives at their prompt, beside the same debuggers alone."""

from __future__ import annotations

import os
import subprocess
import tempfile
from dataclasses import dataclass
from statistics import median

from dap import Client
from experiments import Rows
from workload import PYTHON, Language, Workload, timed

ROUNDS = 3
LUA_HOOK = (
    "local at = {{[{line}] = true}} "
    "debug.sethook(function(_, line) if at[line] then debug.debug() end end, 'l')"
)


@dataclass(frozen=True)
class Described:
    """`alone` starts the debugger, where `breaks` and then `runs` are typed.

    A `{line}` in `alone` is for a debugger with no prompt, and is left out with no breakpoint.
    """

    language: Language
    alone: tuple[str, ...]
    breaks: str
    runs: str
    stops_in_a_turn: int

    def debug(self, workload: Workload) -> Client:
        return workload.debug(debugger=self.language.name)

    def time_alone(self, workload: Workload, has_breakpoint: bool) -> float:
        line, program, count = workload.line("cold"), workload.program, workload.count
        names = {"line": line, "program": program, "count": count}
        command = [w.format(**names) for w in self.alone if has_breakpoint or "{line}" not in w]
        script = ((self.breaks if has_breakpoint else "") + self.runs).format(**names)
        with tempfile.TemporaryDirectory() as folder:
            return timed(
                lambda: subprocess.run(
                    command,
                    input=script.encode(),
                    env={**os.environ, "PERLDB_OPTS": "ReadLine=0"},
                    cwd=folder,
                    capture_output=True,
                    start_new_session=True,
                    check=True,
                )
            )[0]

    def time_to_end(self, workload: Workload, has_breakpoint: bool) -> float:
        with self.debug(workload) as client:
            client.start()
            if has_breakpoint:
                client.break_at(workload.source, workload.line("cold"))
            took, frame = timed(lambda: client.move("continue"))
            assert frame["reason"] == "exit", frame
            return took


OCTAVE = ("octave-cli", "--quiet", "--no-history")
DESCRIBED = [
    Described(
        Language("byebug", ".rb", ("ruby",)),
        ("byebug", "--no-rc", "{program}", "{count}"),
        "break {line}\n", "continue\n", 2,
    ),
    Described(
        Language("lua", ".lua", ("lua5.4",)),
        ("lua5.4", "-e" + LUA_HOOK, "{program}", "{count}"), "", "", 3,
    ),
    Described(
        Language("stock-pdb", ".py", (PYTHON,)),
        (PYTHON, "-m", "pdb", "{program}", "{count}"),
        "break {line}\n", "continue\nquit\n", 3,
    ),
    Described(
        Language("stock-perl", ".pl", ("perl",)),
        ("perl", "-d", "{program}", "{count}"), "b {line}\n", "c\nq\n", 3,
    ),
    Described(
        Language("stock-octave", ".m", OCTAVE),
        (
            *OCTAVE,
            "--eval=addpath(fileparts('{program}')); dbstop in calls at {line};",
            "--eval=argv = @() cellstr('{count}'); source('{program}');",
        ),
        "", "", 3,
    ),
]


def forwards(described: Described, calls: Workload, has_breakpoint: bool, seconds: float) -> str:
    def alone(workload: Workload) -> float:
        return described.time_alone(workload, has_breakpoint)

    start_up = min(alone(calls.times(0)) for _ in range(ROUNDS))
    while (took := alone(calls) - start_up) < seconds / 2:
        calls = calls.times(min(10, seconds / max(took, 0.001)))
    ratios = [
        described.time_to_end(calls, has_breakpoint) / (alone(calls) - start_up)
        for _ in range(ROUNDS)
    ]
    return f"{median(ratios):.2f} A"


def step_back(described: Described, calls: Workload, commands: int) -> str:
    with described.debug(calls) as client:
        client.break_at(calls.source, calls.line("begin"))
        client.start()
        client.move("continue")
        for _ in range(commands):
            client.move("stepIn")
        times = [timed(lambda: client.move("reverseStepIn"))[0] for _ in range(9)]
    return f"{median(times) * 1000:.0f} ms, at most {max(times) * 1000:.0f}"


def counting(described: Described, calls: Workload, seconds: float) -> str:
    calls = calls.times(0).times(20)
    while True:
        with described.debug(calls) as client:
            client.start()
            client.move("continue")
            took, frame = timed(lambda: client.move("reverseStepIn"))
            assert frame["reason"] == "step", frame
            later = max(timed(lambda: client.move("reverseStepIn"))[0] for _ in range(9))
        if took > seconds / 2:
            rate = calls.count * described.stops_in_a_turn / took
            return f"{float(f'{rate:.2g}'):,.0f} stops/s; then {later * 1000:.0f} ms"
        calls = calls.times(min(10, seconds / took))


def measure(described: Described, seconds: float) -> Rows:
    calls = Workload.find(described.language, "calls", 10_000)
    assert calls
    yield "Continue, with no breakpoint", forwards(described, calls, False, seconds)
    yield "Continue, with one that is never hit", forwards(described, calls, True, seconds)
    for commands in 10, 1000:
        yield f"A step back after {commands:,} steps", step_back(described, calls, commands)
    yield "The first step back into a continue", counting(described, calls, seconds)
