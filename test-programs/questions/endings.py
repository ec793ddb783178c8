"""Calls that recurse, fail, yield, or are made by a library."""

import threading


def fib(n):
    return n if n < 2 else fib(n - 1) + fib(n - 2)


def check(n):
    if n % 2:
        raise ValueError("odd")
    return n // 2


def rank(n):
    return -n


def countdown(n):
    yield n
    yield n - 1
    return "over"


fib(3)
for n in range(4):
    try:
        check(n)
    except ValueError:
        pass
sorted([1, 2], key=rank)
worker = threading.Thread(target=rank, args=(3,))
worker.start()
worker.join()
list(countdown(2))
