import os
import sys
from concurrent.futures import ThreadPoolExecutor

TASKS = 200


def mix(total: int, i: int) -> int:
    return (total * 31 + i) % 1000003


def task(count: int) -> int:
    total = 0
    for i in range(count):
        total = mix(total, i)
    return total


counts = [int(sys.argv[1]) // TASKS] * TASKS
if os.environ.get("IN_ONE_THREAD"):
    results = list(map(task, counts))
else:
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(task, counts))
