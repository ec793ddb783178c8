"""What following children costs, and what watching shared memory does."""

from __future__ import annotations

import os
import subprocess
from statistics import median

from dap import Client
from experiments import Rows, debugged, expect, of_plain, to_the_end
from workload import ROOT, Language, Workload, timed

SAMPLES = 5
PROGRAMS = 1000
CHILDREN = 20
LATER_MOVES = 9
SCRIPT = f"i=0; while [ $i -lt {PROGRAMS} ]; do /bin/true; i=$((i + 1)); done"


def plain(workload: Workload, **environment: str) -> float:
    """Without the time that it takes to start."""
    os.environ.update(environment)
    try:
        return workload.plain_run() - workload.times(0).plain_run()
    finally:
        for name in environment:
            del os.environ[name]


def script_under_urdb() -> float:
    launch = {"program": "sh", "args": ["-c", SCRIPT]}
    with Client([str(ROOT / "urdb"), "dap"], launch) as client:
        client.response(client.launching)
        took, end = timed(lambda: client.ask("configurationDone") or client.event("exited"))
        expect(end["body"]["exitCode"], 0)
        return took


def script() -> Rows:
    pairs = [
        (script_under_urdb(), timed(lambda: subprocess.run(["sh", "-c", SCRIPT], check=True))[0])
        for _ in range(SAMPLES)
    ]
    took, alone = (median(times) for times in zip(*pairs))
    yield f"A shell script that starts {PROGRAMS:,} programs", of_plain(took, alone)


def added_per_child(children: Workload, **environment: str) -> str:
    added = [
        debugged(children, **environment) - plain(children, **environment) for _ in range(SAMPLES)
    ]
    return f"{median(added) / CHILDREN * 1000:.0f} ms"


def back_among_workers(workers: Workload) -> str:
    times = []
    with workers.debug(env={"WORKERS": "8"}) as client:
        to_the_end(client, workers)
        client.break_at(workers.source, workers.line("done"))
        for _ in range(1 + LATER_MOVES):
            took, stop = timed(lambda: client.move("reverseContinue"))
            expect(stop["line"], workers.line("done"))
            times.append(took)
    return f"{times[0]:.2f} s, then {median(times[1:]):.2f} s"


def measure(language: Language, seconds: float) -> Rows:
    if language.name == "C":
        yield from script()
    if children := Workload.find(language, "children", CHILDREN):
        yield "Added to each child: by fork", added_per_child(children)
        yield "Added to each child: by fork and exec", added_per_child(children, BY_EXEC="yes")
    if workers := Workload.find(language, "workers", 400_000):
        workers = workers.lasting(seconds / 2)
        before, took = debugged(workers, IN_ONE_PROCESS="yes"), debugged(workers)
        alone = (before + debugged(workers, IN_ONE_PROCESS="yes")) / 2
        yield "A pool of two processes", (
            f"{took / alone:.2f} × one process under URDB; {2 * took / alone:.2f} × on both cores"
        )
        yield "reverseContinue among eight workers", back_among_workers(workers)
    if shared := Workload.find(language, "shared", 200_000):
        took = debugged(shared, WRITES="yes")
        yield "A write to shared memory", f"{took / shared.count * 1e6:.0f} µs"
        shared = shared.times(500)
        yield "Reading 8 MB of it over and over", of_plain(debugged(shared), plain(shared))
