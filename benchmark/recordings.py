"""What `urdb record` costs beside debugging forwards, and how quickly its file opens."""

from __future__ import annotations

import subprocess
from pathlib import Path
from statistics import median

from dap import Client
from experiments import Rows, expect, to_the_end
from workload import BUILT, ROOT, WORKLOADS, Language, Workload, build, timed

TRIES = 3
FILE = BUILT / "run.urdb"


def record(workload: Workload) -> float:
    """From the command's start to its end, so with the writing of the file."""
    BUILT.mkdir(parents=True, exist_ok=True)
    runtime = [f"--runtime={each}" for each in workload.language.interpreter[:1]]
    command = [ROOT / "urdb", "record", "-o", FILE, *runtime, workload.program, str(workload.count)]
    return timed(lambda: subprocess.run(list(map(str, command)), check=True))[0]


def debug_forwards(workload: Workload) -> float:
    """From the adapter's start to the stop at the program's end."""
    launching, client = timed(workload.debug)
    with client:
        return launching + timed(lambda: to_the_end(client, workload))[0]


def open_and_step_back() -> tuple[float, float]:
    launching, client = timed(lambda: Client([str(ROOT / "urdb"), "dap"], {"recording": str(FILE)}))
    with client:
        starting, stop = timed(client.start)
        expect(stop["reason"], "exit")
        back, stop = timed(lambda: client.move("stepBack"))
        expect(stop["reason"], "step")
        return launching + starting, back


def megabytes(file: Path) -> str:
    return f"{file.stat().st_size / 1e6:.1f} MB"


def rows_for(title: str, workload: Workload, tries: int = TRIES) -> Rows:
    pairs = [(debug_forwards(workload), record(workload)) for _ in range(tries)]
    ratio = median(recording / debugging for debugging, recording in pairs)
    took = median(recording for _, recording in pairs)
    yield f"{title}: recording, and its size", f"{ratio:.2f} D ({took:.1f} s), {megabytes(FILE)}"
    opening, back = map(median, zip(*(open_and_step_back() for _ in range(TRIES))))
    yield f"{title}: opening; first stepBack", f"{opening:.2f} s; {back:.2f} s"


def everyday_program(language: Language) -> Workload | None:
    source = WORKLOADS / "containers.cpp"
    if language.name == "C":
        return Workload(language, source, build(source, "-O2"), 1)
    return Workload.find(language, "ledger", 10)


def measure(language: Language, seconds: float) -> Rows:
    calls = Workload.find(language, "calls", 100_000)
    assert calls
    yield from rows_for("A tiny program", calls.times(0))
    lasting = calls.lasting(seconds)
    yield from rows_for("The loop", lasting)
    yield from rows_for("Ten times the loop", lasting.times(10), tries=1)
    everyday = everyday_program(language)
    if everyday:
        yield from rows_for("Own code, or containers", everyday.lasting(seconds))
    reads = Workload.find(language, "reads", 10_000_000)
    if reads:
        yield from rows_for("Ten million small reads", reads, tries=1)
