"""Measures URDB beside plain runs and other debuggers, and prints a Markdown table."""

from __future__ import annotations

import argparse
import sys

import dmtcp
import experiments
import growth
import processes
import questions
import threads
from experiments import Rows
from workload import LANGUAGES, Language, Workload

PARTS = "long peers growth stepping tight heap reads questions threads processes dmtcp".split()


def measure(language: Language, parts: list[str], seconds: float) -> Rows:
    calls = Workload.find(language, "calls", 100_000)
    if calls and {"long", "peers", "growth"} & set(parts):
        lasting = calls.lasting(seconds)
        if "long" in parts:
            yield from experiments.long_runs(lasting)
        if "peers" in parts:
            yield from experiments.peers_continue(lasting)
        if "growth" in parts:
            yield from growth.at_ten_times(lasting, seconds)
    if calls and "stepping" in parts:
        yield from experiments.stepping(calls)
    tight = Workload.find(language, "tight", 100_000)
    if tight and "tight" in parts:
        yield from experiments.forwards("A loop of empty calls", tight.lasting(seconds))
    heap = Workload.find(language, "heap", 2)
    if heap and "heap" in parts:
        yield from experiments.forwards("Rewriting a 500 MB heap", heap.lasting(seconds))
    reads = Workload.find(language, "reads", 1_000_000)
    if reads and "reads" in parts:
        yield from experiments.forwards("A million small reads", reads)
    asked = Workload.find(language, "asked", 100_000)
    if asked and "questions" in parts:
        yield from questions.measure(asked.lasting(seconds))
    if "threads" in parts:
        yield from threads.measure(language, seconds)
    if "processes" in parts:
        yield from processes.measure(language, seconds)
    echo = Workload.find(language, "echo", 100)
    if echo and "dmtcp" in parts:
        yield from dmtcp.step_back(echo)


def main() -> None:
    names = [language.name for language in LANGUAGES]
    parser = argparse.ArgumentParser(prog="scripts/benchmark", description=__doc__)
    parser.add_argument("--languages", nargs="+", choices=names, default=names)
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--seconds", type=float, default=6, help="the length of a plain run")
    options = parser.parse_args()

    table: dict[str, dict[str, str]] = {}
    for language in LANGUAGES:
        if language.name in options.languages:
            for row, figure in measure(language, options.parts, options.seconds):
                print(f"{language.name}: {row}: {figure}", file=sys.stderr)
                table.setdefault(row, {})[language.name] = figure
    print("| |", " | ".join(options.languages), "|")
    print("| --- " * (len(options.languages) + 1) + "|")
    for row, figures in table.items():
        print("|", " | ".join([row, *(figures.get(name, "") for name in options.languages)]), "|")


main()
