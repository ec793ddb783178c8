"""What is measured. Each experiment checks its landings, and yields rows for one language."""

from __future__ import annotations

from statistics import median
from typing import Callable, Iterator

import peers
from dap import Client, Message
from workload import Result, Workload, timed

Rows = Iterator[tuple[str, str]]

BUDGET_MB = 256
SAMPLES = 9


def expect(actual: object, wanted: object) -> None:
    if actual != wanted:
        raise AssertionError(f"a wrong landing: {actual!r}, not {wanted!r}")


def of_plain(seconds: float, plain: float) -> str:
    ratio = seconds / plain
    return f"{ratio:.3g} T" if ratio < 1000 else f"{float(f'{ratio:.2g}'):,.0f} T"


def milliseconds(seconds: float) -> str:
    return f"{seconds * 1000:.1f} ms"


def among_plain_runs(
    workload: Workload, work: Callable[[], Result], tries: int = 5
) -> list[tuple[float, Result]]:
    """A machine's speed drifts, so each try's T is the mean of a plain run before and one after."""
    plain, results = [workload.plain_run()], []
    for _ in range(tries):
        results.append(work())
        plain.append(workload.plain_run())
    return [((plain[i] + plain[i + 1]) / 2, result) for i, result in enumerate(results)]


def beside_plain_runs(workload: Workload, work: Callable[[], Result]) -> tuple[float, Result]:
    return among_plain_runs(workload, work, tries=1)[0]


def to_the_end(client: Client, workload: Workload) -> float:
    client.start()
    took, stop = timed(lambda: client.move("continue"))
    expect(stop["reason"], "exit")
    return took


def debugged(workload: Workload, **environment: str) -> float:
    with workload.debug(env=environment) as client:
        return to_the_end(client, workload)


def long_run(workload: Workload) -> dict[str, float]:
    sigil = workload.language.sigil
    with workload.debug(checkpointMemoryMb=BUDGET_MB) as client:
        client.break_at(workload.source, workload.line("cold"))
        forwards = to_the_end(client, workload)
        back, stop = timed(lambda: client.move("stepBack"))
        expect(stop["reason"], "step")

        client.break_at(workload.source, workload.line("hot"))
        to_hit, stop = timed(lambda: client.move("reverseContinue"))
        last = str(workload.count // 2 - 1)
        expect((stop["line"], client.value(sigil + "i")), (workload.line("hot"), last))

        to_change, stop = timed(lambda: client.move("reverseWatch", expression=sigil + "phase"))
        expect((stop["line"], client.value(sigil + "half")), (workload.line("change"), "1"))
    return {
        "continue to the end": forwards,
        "First stepBack": back,
        "reverseContinue to a new breakpoint": to_hit,
        "reverseWatch": to_change,
    }


def long_runs(calls: Workload) -> Rows:
    plain, times = beside_plain_runs(calls, lambda: long_run(calls))
    yield "Plain run, T", f"{plain:.1f} s, {calls.count / 1e6:,.1f} million calls"
    for name, took in times.items():
        yield name, f"{of_plain(took, plain)} ({took:.2f} s)"


def peers_continue(calls: Workload) -> Rows:
    if calls.language.name == "Python":
        plain = calls.plain_run()
        yield "continue under pdb", of_plain(peers.pdb_continue(calls), plain)
        yield "continue under debugpy", of_plain(peers.debugpy_continue(calls), plain)
    if calls.language.name == "C":
        plain = calls.plain_run()
        yield "continue under gdb's record full", of_plain(peers.gdb_record_continue(calls), plain)


def stepping(calls: Workload) -> Rows:
    """Also the paper's experiments: each reverse command after 10, 100 and 1,000 commands."""
    if calls.language.name == "Python":
        yield "next under debugpy", milliseconds(peers.debugpy_next(calls))
    results: dict[str, list[float]] = {}
    with calls.debug() as client:
        client.start()
        client.break_at(calls.source, calls.line("change"))
        client.move("continue")
        client.break_at(calls.source)
        made = 0
        for commands in (10, 100, 1000):
            steps = [timed(lambda: client.move("next"))[0] for _ in range(commands - made)]
            made = commands
            results.setdefault("next", []).append(median(steps[-SAMPLES:]))
            for name, took in reverse_commands(client, calls):
                results.setdefault(name, []).append(took)
    for name, times in results.items():
        yield f"{name} after 10, 100, 1,000", ", ".join(
            f"{each * 1000:.1f}" for each in times
        ) + " ms"


def reverse_commands(client: Client, calls: Workload) -> Iterator[tuple[str, float]]:
    def there_and_back(command: str, **arguments: str) -> float:
        took, _ = timed(lambda: client.move(command, **arguments))
        client.move("restore", name="present")
        return took

    def checkpoint() -> Message:
        return client.ask("checkpoint")

    for command in ("stepBack", "reverseStepIn", "reverseStepOut"):
        yield command, median(there_and_back(command) for _ in range(SAMPLES))
    client.break_at(calls.source, calls.line("hot"))
    yield "reverseContinue", median(there_and_back("reverseContinue") for _ in range(SAMPLES))
    client.break_at(calls.source)
    watched = calls.language.sigil + "total"
    yield "reverseWatch", median(
        there_and_back("reverseWatch", expression=watched) for _ in range(SAMPLES)
    )
    yield "checkpoint", median(timed(checkpoint)[0] for _ in range(SAMPLES))


def forwards(name: str, workload: Workload) -> Rows:
    plain, took = beside_plain_runs(workload, lambda: debugged(workload))
    yield name, f"{of_plain(took, plain)} (T = {plain:.1f} s)"
