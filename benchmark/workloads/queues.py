"""asyncio tasks that pass items through queues."""

import asyncio
import sys

WORKERS = 4


async def produce(jobs: "asyncio.Queue[int]", count: int) -> None:
    for number in range(count):
        await jobs.put(number)


async def work(jobs: "asyncio.Queue[int]", results: "asyncio.Queue[int]") -> None:
    while True:
        number = await jobs.get()
        await results.put(number * number % 7)


async def main(count: int) -> None:
    jobs: asyncio.Queue[int] = asyncio.Queue(16)
    results: asyncio.Queue[int] = asyncio.Queue(16)
    tasks = [asyncio.create_task(work(jobs, results)) for _ in range(WORKERS)]
    tasks.append(asyncio.create_task(produce(jobs, count)))
    total = 0
    for _ in range(count):
        total += await results.get()
    for task in tasks:
        task.cancel()
    if total > 7 * count:
        sys.exit("the total is too high")  # @cold


asyncio.run(main(int(sys.argv[1])))
