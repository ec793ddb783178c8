"""Hands work to two other processes, in the way that the argument names. One item fails."""

import multiprocessing
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor


def work(item):
    divisor = item - 3  # @starts
    return 12 // divisor  # @divides


def main(way):
    if way == "executor":
        with ProcessPoolExecutor(2) as executor:
            return list(executor.map(work, range(6)))
    if way == "subprocess":
        return [subprocess.check_output([sys.executable, __file__, str(n)]) for n in range(6)]
    with multiprocessing.get_context(way).Pool(2) as pool:
        return pool.map(work, range(6))


if __name__ == "__main__":
    print(work(int(sys.argv[1])) if sys.argv[1].isdigit() else main(sys.argv[1]))
