"""Threads block in C code that keeps the global lock, so others must ask for it."""  # @begin

import ctypes
import threading

keeps_lock = ctypes.PyDLL(None)
total = 0


def work(amount):
    global total
    for _ in range(3):
        keeps_lock.usleep(7000)
        total += amount  # @note


threads = [threading.Thread(target=work, args=(amount,)) for amount in (1, 10, 100)]
for thread in threads:
    thread.start()
for thread in threads:
    thread.join()
print(total)
