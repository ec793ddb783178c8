"""Measures URDB beside plain runs and other debuggers, and prints a Markdown table."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path
from typing import Iterable

import awkward
import dmtcp
import everyday
import experiments
import growth
import launching
import processes
import prompts
import questions
import recordings
import threads
from experiments import Rows
from workload import LANGUAGES, PYTHON, Language, Workload

PARTS = "everyday launching awkward long peers growth stepping tight heap reads".split()
PARTS += "questions threads processes recordings dmtcp prompts".split()


def measure_everyday(language: Language, options: argparse.Namespace) -> Rows:
    is_python, is_native = language.name == "Python", language.name == "C"
    if is_python and "everyday" in options.parts:
        yield from everyday.in_python(language, options.pythons, options.seconds / 2)
    if is_native and "everyday" in options.parts:
        yield from everyday.in_native_code(language, options.sqlite, options.seconds)
    if is_python and "launching" in options.parts:
        yield from launching.small_script(language)
    if is_native and "launching" in options.parts:
        yield from launching.large_programs(language)
    if "awkward" in options.parts:
        yield from awkward.measure(language, options.seconds / 2)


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
    if "recordings" in parts:
        yield from recordings.measure(language, seconds)
    echo = Workload.find(language, "echo", 100)
    if echo and "dmtcp" in parts:
        yield from dmtcp.step_back(echo)


def print_table(columns: Iterable[tuple[str, Rows]]) -> None:
    names = []
    table: dict[str, dict[str, str]] = {}
    for name, rows in columns:
        names.append(name)
        for row, figure in rows:
            print(f"{name}: {row}: {figure}", file=sys.stderr)
            table.setdefault(row, {})[name] = figure
    if table:
        print("| |", " | ".join(names), "|")
        print("| --- " * (len(names) + 1) + "|")
        for row, figures in table.items():
            print("|", " | ".join([row, *(figures.get(name, "") for name in names)]), "|")
        print()


def measure_all(language: Language, options: argparse.Namespace) -> Rows:
    yield from measure_everyday(language, options)
    yield from measure(language, options.parts, options.seconds)


def main() -> None:
    names = [language.name for language in LANGUAGES]
    names += [each.language.name for each in prompts.DESCRIBED]
    parser = argparse.ArgumentParser(prog="scripts/benchmark", description=__doc__)
    parser.add_argument("--languages", nargs="+", choices=names, default=names)
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--seconds", type=float, default=6, help="the length of a plain run")
    parser.add_argument("--pythons", nargs="+", default=[PYTHON], help="for the everyday programs")
    parser.add_argument("--sqlite", type=Path, help="sqlite3.c, from SQLite's amalgamation")
    options = parser.parse_args()

    print_table(
        (each.name, measure_all(each, options))
        for each in LANGUAGES
        if each.name in options.languages
    )
    print_table(
        (each.language.name, prompts.measure(each, options.seconds / 2))
        for each in prompts.DESCRIBED
        if each.language.name in options.languages and "prompts" in options.parts
    )


main()
