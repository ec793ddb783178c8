"""Programs that could use up the checkpoints or the log: by a timer, and by mapped files."""

from __future__ import annotations

from statistics import median

from experiments import Rows, among_plain_runs, to_the_end
from workload import WORKLOADS, Language, Workload


def run_to_end(workload: Workload) -> tuple[float, bool]:
    """The time that takes, and whether any of the past was forgotten."""
    with workload.debug() as client:
        took = to_the_end(client, workload)
        return took, any("being forgotten" in str(message) for message in client.unclaimed)


def row(title: str, workload: Workload) -> Rows:
    tries = among_plain_runs(workload, lambda: run_to_end(workload))
    slowdown = median(took / plain for plain, (took, _) in tries)
    forgotten = "some" if any(forgets for _, (_, forgets) in tries) else "none"
    yield title, f"{slowdown:.2f} T, {forgotten} forgotten"


def measure(language: Language, seconds: float) -> Rows:
    timer = Workload.find(language, "timer", 1_000_000)
    if timer:
        yield from row("A timer that fires every millisecond", timer.lasting(seconds))
    if language.name == "Python":
        source = WORKLOADS / "mapping.py"
        yield from row("CPython's test_mmap", Workload(language, source, source, 0))
