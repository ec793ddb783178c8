"""What taking turns costs. Threads do not run in parallel, so a plain run is held to one core."""

from __future__ import annotations

import os
from statistics import median

from experiments import Rows, debugged, expect, of_plain
from workload import Language, Workload, timed

SAMPLES = 3


def on_one_core(workload: Workload) -> float:
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    try:
        return workload.plain_run()
    finally:
        os.sched_setaffinity(0, cores)


def first_step_back(crowd: Workload) -> float:
    with crowd.debug() as client:
        client.break_at(crowd.source, crowd.line("last"))
        client.start()
        client.move("continue")
        expect(len(client.ask("threads")["threads"]), 101)
        took, stop = timed(lambda: client.move("stepBack"))
        expect(stop["line"], crowd.line("last") - 1)
        return took


def measure(language: Language, seconds: float) -> Rows:
    if mutex := Workload.find(language, "mutex", 100_000):
        mutex = mutex.lasting(seconds)
        before, took = on_one_core(mutex), debugged(mutex)
        yield "Four threads that share a mutex", of_plain(took, (before + on_one_core(mutex)) / 2)
    if pool := Workload.find(language, "pool", 100_000):
        pool = pool.lasting(seconds / 2)
        before, took = debugged(pool, IN_ONE_THREAD="yes"), debugged(pool)
        alone = (before + debugged(pool, IN_ONE_THREAD="yes")) / 2
        yield "A pool of four threads", f"{took / alone:.2f} × one thread under URDB"
    if crowd := Workload.find(language, "crowd", 100_000):
        crowd = crowd.lasting(seconds / 3)
        took = median(first_step_back(crowd) for _ in range(SAMPLES))
        yield "First stepBack with 100 threads", f"{took:.2f} s"
