import sys
import threading

THREADS = 100
barrier = threading.Barrier(THREADS)


def mix(total: int, i: int) -> int:
    return (total * 31 + i) % 1000003


def work(count: int) -> None:
    total = 0
    for i in range(count):
        total = mix(total, i)
    if barrier.wait() == 0:
        total = 0  # @last
    barrier.wait()


for _ in range(THREADS):
    threading.Thread(target=work, args=(int(sys.argv[1]) // THREADS,)).start()
