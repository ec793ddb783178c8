"""The programs that are measured, and how each language runs them."""

from __future__ import annotations

import os
import subprocess
import time
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Callable, TypeVar

from dap import Client

ROOT = Path(__file__).resolve().parent.parent
BUILT = ROOT / "target/benchmark"
WORKLOADS = ROOT / "benchmark/workloads"
# Debian's debugpy is installed for this one, and all Python rows should be about the same one.
PYTHON = "/usr/bin/python3"

Result = TypeVar("Result")


@dataclass(frozen=True)
class Language:
    """With no interpreter, a program is compiled with -g alone."""

    name: str
    suffix: str
    interpreter: tuple[str, ...] = ()
    sigil: str = ""


LANGUAGES = [
    Language("Python", ".py", (PYTHON,)),
    Language("C", ".c"),
    Language("Perl", ".pl", ("perl",), "$"),
    Language("Octave", ".m", ("octave-cli", "--quiet", "--no-history")),
]


def timed(work: Callable[[], Result]) -> tuple[float, Result]:
    began = time.perf_counter()
    result = work()
    return time.perf_counter() - began, result


def build(source: Path, *more: str) -> Path:
    BUILT.mkdir(parents=True, exist_ok=True)
    program, compiler = BUILT / source.stem, "c++" if source.suffix == ".cpp" else "cc"
    warnings = ["-Wall", "-Wextra", "-Werror"]
    subprocess.run([compiler, "-g", *warnings, "-o", program, source, *more], check=True)
    return program


@dataclass(frozen=True)
class Workload:
    language: Language
    source: Path
    program: Path
    count: int

    @staticmethod
    def find(language: Language, name: str, count: int) -> Workload | None:
        source = WORKLOADS / (name + language.suffix)
        if not source.exists():
            return None
        return Workload(language, source, source if language.interpreter else build(source), count)

    def line(self, tag: str) -> int:
        lines = self.source.read_text().splitlines()
        return next(number for number, text in enumerate(lines, 1) if "@" + tag in text)

    def times(self, factor: float) -> Workload:
        return replace(self, count=max(2, int(self.count * factor) // 2 * 2))

    def lasting(self, seconds: float) -> Workload:
        """The same program, with a count that makes its plain run take about this long."""
        shortest = self.times(0)
        fixed = shortest.processor_time()
        sample = self.times(2)
        while (work := sample.processor_time() - fixed) < seconds / 6:
            sample = sample.times(min(10, seconds / 3 / max(work, 0.001)))
        work = (work + sample.processor_time() - fixed) / 2
        turns = (sample.count - shortest.count) * (seconds - fixed) / work
        return shortest.times(1 + turns / shortest.count)

    def processor_time(self) -> float:
        """Of a plain run. Other work on the machine changes this less than the time it takes."""
        before = os.times()
        self.plain_run()
        after = os.times()
        user = after.children_user - before.children_user
        return user + after.children_system - before.children_system

    def plain_run(self) -> float:
        command = [*self.language.interpreter, str(self.program), str(self.count)]
        return timed(lambda: subprocess.run(command, check=True))[0]

    def debug(self, **keys: Any) -> Client:
        launch = {"program": str(self.program), "args": [str(self.count)], "stopOnEntry": True}
        if self.language.interpreter:
            launch["runtimeExecutable"] = self.language.interpreter[0]
        return Client([str(ROOT / "urdb"), "dap"], {**launch, **keys})
