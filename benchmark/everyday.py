"""Programs of the kinds that people have, each beside a plain run and a usual debugger."""

from __future__ import annotations

import subprocess
import sys
from dataclasses import replace
from pathlib import Path
from statistics import geometric_mean, median

import peers
from experiments import Rows, among_plain_runs, beside_plain_runs, expect, of_plain, to_the_end
from workload import BUILT, PYTHON, WORKLOADS, Language, Workload, build, timed

PYTHON_PROGRAMS = {"ledger": "Own code", "queues": "asyncio queues", "library": "Library code"}


def version_of(python: str) -> str:
    script = "import sys; print(*sys.version_info[:2], sep='.')"
    return subprocess.check_output([python, "-c", script], text=True).strip()


def run_to_end(workload: Workload) -> tuple[float, float]:
    """The time that takes, and that of the first step back."""
    with workload.debug() as client:
        client.break_at(workload.source, workload.line("cold"))
        forwards = to_the_end(client, workload)
        back, stop = timed(lambda: client.move("stepBack"))
        expect(stop["reason"], "step")
        return forwards, back


def slowdown_and_step_back(workload: Workload) -> tuple[float, float]:
    tries = among_plain_runs(workload, lambda: run_to_end(workload))
    slowdown = median(forwards / plain for plain, (forwards, _) in tries)
    return slowdown, median(back for _, (_, back) in tries)


def at_ten_times(title: str, workload: Workload) -> Rows:
    short, long = workload.times(0.5), workload.times(5)
    plain, (took, _) = beside_plain_runs(long, lambda: run_to_end(long))
    slowdowns = [slowdown_and_step_back(short)[0], took / plain]
    yield f"{title}: a run, and one ten times as long", as_ratios(slowdowns)


def in_python(language: Language, pythons: list[str], seconds: float) -> Rows:
    versions = ", ".join(map(version_of, pythons))
    slowdowns: list[list[float]] = []
    for name, title in PYTHON_PROGRAMS.items():
        source = WORKLOADS / f"{name}.py"
        workload = Workload(language, source, source, 10).lasting(seconds)
        each = [replace(workload, language=replace(language, interpreter=(p,))) for p in pythons]
        slowdowns.append([slowdown_and_step_back(one)[0] for one in each])
        yield f"{title}, on {versions}", as_ratios(slowdowns[-1])
        plain = workload.plain_run()
        under_peer = of_plain(peers.debugpy_continue(workload, 0.25), plain)
        yield f"{title} under debugpy, on {version_of(PYTHON)}", under_peer
        if name == "ledger":
            yield from at_ten_times(title, each[-1])
    means = [geometric_mean(of_version) for of_version in zip(*slowdowns)]
    yield f"Their geometric mean, on {versions}", as_ratios(means)


def as_ratios(slowdowns: list[float]) -> str:
    return ", ".join(f"{each:.2f}" for each in slowdowns) + " T"


def out_of_long_call(queries: Workload) -> float:
    """From the row that the call ends with, the time of the slowest of the moves out to main."""
    with queries.debug() as client:
        client.start()
        client.break_at(queries.source, queries.line("row"))
        stop = client.move("continue")
        client.break_at(queries.source)
        times = []
        while stop["name"] != "main":
            took, stop = timed(lambda: client.move("reverseStepOut"))
            times.append(took)
        expect(stop["line"], queries.line("call"))
        return max(times)


def beside_gdb(title: str, workload: Workload) -> Rows:
    slowdown, back = slowdown_and_step_back(workload)
    yield title, as_ratios([slowdown])
    plain, under_peer = beside_plain_runs(workload, lambda: peers.gdb_continue(workload))
    yield f"{title} under gdb", of_plain(under_peer, plain)
    yield f"{title}: first stepBack", f"{back:.2f} s"


def in_native_code(language: Language, sqlite: Path | None, seconds: float) -> Rows:
    source = WORKLOADS / "containers.cpp"
    containers = Workload(language, source, build(source, "-O2"), 1).lasting(seconds)
    yield from beside_gdb("C++ containers at -O2", containers)
    yield from at_ten_times("C++ containers at -O2", containers)
    if not sqlite:
        print("SQLite is left out, since --sqlite does not name its sqlite3.c", file=sys.stderr)
        return
    library, source = BUILT / "sqlite3.o", WORKLOADS / "queries.c"
    subprocess.run(["cc", "-g", "-c", "-o", library, sqlite.resolve()], check=True)
    queries = Workload(language, source, build(source, str(library)), 10_000).lasting(seconds)
    yield from beside_gdb("SQLite at -O0", queries)
    out = median(out_of_long_call(queries) for _ in range(5))
    yield "SQLite at -O0: reverseStepOut of a long call", f"{out:.2f} s"
