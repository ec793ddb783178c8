"""Questions about a long run, beside F, the time that URDB took to run it forwards."""

from __future__ import annotations

import re
import subprocess
from pathlib import Path

from experiments import Rows, expect
from workload import BUILT, ROOT, Workload, timed

FIELDS = {"Python": "account.phase", "C": "account->phase", "Perl": "$account->{phase}"}
ROUNDS = 10_000


def measure(workload: Workload) -> Rows:
    total = workload.language.sigil + "total"
    plain = workload.plain_run()
    with workload.debug() as client:
        client.break_at(workload.source, workload.line("end"))
        client.start()
        forwards = timed(lambda: client.move("continue"))[0]

        source = {"path": str(workload.source)}
        request = client.send(
            "hits", source=source, line=workload.line("round"), expressions=[total]
        )
        first = timed(lambda: client.event("rows"))[0]
        rest, answer = timed(lambda: client.response(request))
        expect(len(answer["hits"]), ROUNDS)
        expect(answer["hits"][-1]["values"], [client.value(total)])

        field = FIELDS[workload.language.name]
        listing, answer = timed(lambda: client.ask("history", expression=field, follow="object"))
        expect(answer["changes"][-1]["line"], workload.line("change"))

        following, stop = timed(
            lambda: client.move("reverseWatch", expression=field, follow="object")
        )
        expect(stop["line"], workload.line("change"))
    plain = (plain + workload.plain_run()) / 2
    whole = first + rest
    yield "hits, 10,000 rows", f"{whole / forwards:.2f} F ({whole:.2f} s, F = {forwards:.2f} s)"
    yield "Its first rows", f"{first:.2f} s"
    yield "history of a field", f"{listing / forwards:.2f} F ({listing:.2f} s)"
    yield "Following an object", f"{following / plain:.2f} T ({following:.2f} s)"
    comparing = compare(workload, total)
    yield "urdb compare", f"{comparing / forwards:.2f} F ({comparing:.2f} s)"


def spoilt_version(workload: Workload) -> Path:
    """It differs from three quarters of the run on."""
    BUILT.mkdir(parents=True, exist_ok=True)
    source = BUILT / ("spoilt" + workload.language.suffix)
    source.write_text(workload.source.read_text().replace("= -1", f"= {ROUNDS * 3 // 4}"))
    if workload.language.interpreter:
        return source
    subprocess.run(["cc", "-g", "-o", source.with_suffix(""), source], check=True)
    return source.with_suffix("")


def compare(workload: Workload, expression: str) -> float:
    runtime = [f"--runtime={each}" for each in workload.language.interpreter[:1]]
    programs = [str(workload.program), str(spoilt_version(workload))]
    command = [str(ROOT / "urdb"), "compare", "-e", expression, *runtime, *programs]
    seconds, printed = timed(lambda: subprocess.check_output([*command, str(workload.count)]))
    lines = re.findall(r":(\d+) in ", printed.decode())
    expect(lines, [str(workload.line("round"))] * 2)
    return seconds
