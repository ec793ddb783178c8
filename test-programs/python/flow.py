"""Does the same twice: directly, which Python 3.11 runs as marked code, then with a profiler."""

import sys
import traceback
from contextlib import suppress

notes = []


class Noisy:
    def __init__(self, name):
        self.name = name

    def __del__(self):
        notes.append(self.name)

    def __getitem__(self, index):
        return index

    def drop(self, argument, *rest, key=None):
        del argument, rest, key
        notes.append("dropped")


def branches(n):
    # fmt: off
    while n > 2: n -= 1  # noqa: E701
    while n:
        n -= 1
    return (n
            or [m for m in range(2) if m]
            and None)
    # fmt: on


def reraise():
    raise


def failures():
    for n in range(2):
        try:
            with suppress(KeyError):
                {}[1 // n]
        except ZeroDivisionError as error:
            place = traceback.extract_tb(error.__traceback__)[0]
            notes.append((error.__traceback__.tb_lasti, getattr(place, "colno", 0)))
            with suppress(ZeroDivisionError):
                reraise()
        finally:
            notes.append(n)


def exercise():
    notes.append((sys._getframe().f_code is exercise.__code__, sys._getframe().f_lasti))
    branches(4)
    failures()
    Noisy("self").drop(Noisy("argument"), Noisy("rest"), key=Noisy("key"))
    list(generate())
    eval("Noisy('self').drop(Noisy('from a library'))")
    table = Noisy("table")
    for n in range(12):
        table[n]


def generate():
    yield Noisy("self").drop(Noisy("from a generator"))


def descend(depth):
    return depth and descend(depth - 1)


exercise()  # @direct
direct, notes = notes, []  # @between
sys.setprofile(lambda *event: None)
exercise()
sys.setprofile(None)
same = notes == direct  # @after
if sys.version_info >= (3, 11):
    sys.setrecursionlimit(200_000)
    descend(100_000)
print(direct)
print(same, any(each.__module__ == "_urdb" for each in object.__subclasses__()))
