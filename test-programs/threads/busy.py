"""Two threads count for ever, and a third holds a lock. With an argument, one crashes."""

import ctypes
import itertools
import sys
import threading
import time

lock, held = threading.Lock(), threading.Event()
total = level = 0
crashes = len(sys.argv) > 1


def hold():
    with lock:
        held.set()
        time.sleep(1000)


def count(second):
    global total, level
    for own in itertools.count():
        total += 1  # @counts
        level = 7 if second and own == 1000 else level  # @raises
        second and own == 100000 and crashes and ctypes.string_at(0)  # @crashes


def take_lock():
    return lock.acquire()


threading.Thread(target=hold).start()
held.wait()
for second in (False, True):
    threading.Thread(target=count, args=(second,)).start()
