"""From the start of the debugger to its first stop, for programs of any size."""

from __future__ import annotations

import re
import subprocess
from pathlib import Path
from statistics import median
from typing import Callable

import peers
from dap import Client
from experiments import Rows, expect
from workload import BUILT, WORKLOADS, Language, Workload, timed

TRIES = 5
FUNCTIONS_PER_FILE = 500
FUNCTION = """
long part_{name}(long n) {{
  long total = {number};
  for (int i = 0; i < n; i++) {{
    if (i % 3 == 0)
      total += i * n;
    else if (total > 1000)
      total -= {callee}(i);
    else
      total ^= i;
  }}
  switch (total % 4) {{
    case 0:
      total++;
      break;
    default:
      total--;
  }}
  return total;
}}"""
LINES_PER_FILE = FUNCTIONS_PER_FILE * FUNCTION.count("\n")
MAIN = "long part_0_0(long);\nint main(void) {\n  return !part_0_0(2); /* @begin */\n}\n"


def compiled_file(folder: Path, index: int) -> Path:
    source, made = folder / f"file{index}.c", folder / f"file{index}.o"
    names = [f"{index}_{number}" for number in range(FUNCTIONS_PER_FILE)]
    callees = ["labs", *(f"part_{name}" for name in names)]
    text = "long labs(long);" + "".join(
        FUNCTION.format(name=name, number=number, callee=callees[number])
        for number, name in enumerate(names)
    )
    if not (made.exists() and source.read_text() == text):
        source.write_text(text)
        subprocess.run(["cc", "-g", "-c", "-o", made, source], check=True)
    return made


def program_of(language: Language, lines: int) -> Workload:
    """Hardly any of it runs."""
    folder = BUILT / "large"
    folder.mkdir(parents=True, exist_ok=True)
    parts = [compiled_file(folder, index) for index in range(max(1, lines // LINES_PER_FILE))]
    source, program = folder / "main.c", folder / f"program{lines}"
    source.write_text(MAIN)
    subprocess.run(["cc", "-g", "-o", program, source, *parts], check=True)
    return Workload(language, source, program, 0)


def peak_megabytes(pid: int) -> float:
    """Of a process and of all below it, each at its own peak."""
    status = Path(f"/proc/{pid}/status").read_text()
    lists = Path(f"/proc/{pid}/task").glob("*/children")
    children = [int(child) for each in lists for child in each.read_text().split()]
    own = sum(map(int, re.findall(r"VmHWM:\s*(\d+)", status))) / 1024
    return own + sum(map(peak_megabytes, children))


def first_stop(start: Callable[[Workload], Client], workload: Workload) -> tuple[float, float]:
    """Its time, and the memory by then."""
    took, client = timed(lambda: start(workload))
    with client:
        more, stop = timed(client.start)
        expect(stop["source"]["path"], str(workload.source))
        return took + more, peak_megabytes(client.process.pid)


def under_urdb(workload: Workload) -> tuple[float, float]:
    times, sizes = zip(*(first_stop(Workload.debug, workload) for _ in range(TRIES)))
    return median(times), max(sizes)


def under_gdb(workload: Workload) -> float:
    return median(peers.gdb_time(workload.program, "break main", "run") for _ in range(TRIES))


def small_script(language: Language) -> Rows:
    script = Workload(language, WORKLOADS / "hello.py", WORKLOADS / "hello.py", 0)
    tries = [
        (first_stop(Workload.debug, script)[0], first_stop(peers.debugpy, script)[0])
        for _ in range(TRIES)
    ]
    ours, theirs = median(each for each, _ in tries), median(each for _, each in tries)
    yield "Launch of a small program", f"{ours:.2f} s, {ours / theirs:.2f} × debugpy's"


def large_programs(language: Language) -> Rows:
    small = Workload.find(language, "calls", 2)
    assert small
    fixed, fixed_for_gdb = under_urdb(small)[0], under_gdb(small)
    yield "Launch of a small program", f"{fixed:.2f} s; gdb takes {fixed_for_gdb:.2f} s"
    for lines in (100_000, 250_000, 1_000_000):
        program = program_of(language, lines)
        (took, size), for_gdb = under_urdb(program), under_gdb(program)
        yield f"Launch of {lines:,} lines", (
            f"{took:.2f} s and {size:.0f} MB; gdb takes {for_gdb:.2f} s."
            f" Net of a small program's, {(took - fixed) / for_gdb:.1f} × that"
        )
