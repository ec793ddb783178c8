"""Three races that a plain run does not show. The argument picks one."""

import sys
import threading
import time

balance, data, ready, seen_data = 0, 0, False, 42
left, right = threading.Lock(), threading.Lock()


def compute(start):
    return start + 1


def deposit():
    global balance
    seen = balance
    balance = compute(seen)


def publish():
    global ready, data
    ready = True
    data = compute(41)


def consume():
    global seen_data
    seen_data = data if ready else 42


def lock_both(first, second):
    with first:
        with second:  # @second
            pass


def one_after_the_other(first, second):
    early, late = threading.Thread(target=first), threading.Thread(target=second)
    early.start()
    time.sleep(0.02)
    late.start()
    early.join()  # @joins
    late.join()


race = sys.argv[1]
if race == "flag":
    one_after_the_other(publish, consume)
if race == "order":
    one_after_the_other(lambda: lock_both(left, right), lambda: lock_both(right, left))
if race == "update":
    one_after_the_other(deposit, deposit)
assert seen_data == 42 and balance != 1
