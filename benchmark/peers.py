"""The same work under pdb, debugpy and gdb. The slow ones get a fraction of it."""

from __future__ import annotations

import subprocess
from pathlib import Path
from statistics import median

from dap import Client
from workload import PYTHON, Workload, timed

RECORDED_ITERATIONS = 2000


def debugpy(workload: Workload) -> Client:
    launch = {"program": str(workload.program), "args": [str(workload.count)], "python": PYTHON}
    keys = {"console": "internalConsole", "stopOnEntry": True}
    return Client([PYTHON, "-m", "debugpy.adapter"], {**launch, **keys})


def debugpy_next(workload: Workload) -> float:
    with debugpy(workload) as client:
        client.break_at(workload.source, workload.line("begin"))
        client.start()
        client.move("continue")
        return median(timed(lambda: client.move("next"))[0] for _ in range(50))


def debugpy_continue(workload: Workload, fraction: float = 0.05) -> float:
    part = workload.times(fraction)
    with debugpy(part) as client:
        client.start()
        client.break_at(part.source, part.line("cold"))
        client.send("continue", threadId=client.thread)
        return timed(lambda: client.event("exited"))[0] / fraction


def pdb_continue(workload: Workload, fraction: float = 0.02) -> float:
    part = workload.times(fraction)
    command = [PYTHON, "-m", "pdb", str(part.program), str(part.count)]
    script = f"break {part.line('cold')}\ncontinue\nquit\n".encode()
    took, _ = timed(lambda: subprocess.run(command, input=script, capture_output=True, check=True))
    return took / fraction


def gdb_time(program: Path, *steps: str) -> float:
    command = ["gdb", "-nx", "-batch", *(f"-ex={step}" for step in steps), str(program)]
    return timed(lambda: subprocess.run(command, capture_output=True, check=True))[0]


def gdb_continue(workload: Workload) -> float:
    steps = [f"break {workload.source}:{workload.line('cold')}", "break main"]
    steps.append(f"run {workload.count}")
    return gdb_time(workload.program, *steps, "continue") - gdb_time(workload.program, *steps)


def gdb_record_continue(workload: Workload) -> float:
    def record(count: int) -> float:
        steps = [f"break {workload.source}:{workload.line(tag)}" for tag in ("begin", "end")]
        return gdb_time(workload.program, *steps, f"run {count}", "record full", "continue")

    return (record(RECORDED_ITERATIONS) - record(0)) / RECORDED_ITERATIONS * workload.count
