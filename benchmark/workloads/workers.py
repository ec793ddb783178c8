import multiprocessing
import os
import sys


def step(value: int, i: int) -> int:
    return (value * 31 + i) % 1000003


def work(count: int) -> int:
    value = 0
    for i in range(count):
        value = step(value, i)
    return value  # @done


TASKS = [int(sys.argv[1]) // 40] * 40
if os.environ.get("IN_ONE_PROCESS"):
    total = sum(map(work, TASKS))
else:
    with multiprocessing.get_context("fork").Pool(int(os.environ.get("WORKERS", 2))) as pool:
        total = sum(pool.map(work, TASKS, chunksize=1))
done = True  # @last
