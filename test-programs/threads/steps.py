"""Two threads take many short turns."""

import os
import threading
import time


def inner(amount):
    threading.current_thread().own += amount
    time.sleep(0.0001)


def work(name):
    threading.current_thread().own = 0
    for i in range(2):
        inner(ord(name))
        os.sched_yield()  # @between


a = threading.Thread(target=work, args=("a",), name="a")
b = threading.Thread(target=work, args=("b",), name="b")
a.start()  # @starts
b.start()  # @starts
a.join()
b.join()
done = True
