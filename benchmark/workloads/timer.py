"""Computes while a timer fires every millisecond, as under a sampling profiler."""

import signal
import sys

alarms: list[int] = []
signal.signal(signal.SIGALRM, lambda number, frame: alarms.append(number))
signal.setitimer(signal.ITIMER_REAL, 0.001, 0.001)
state = 1
for turn in range(int(sys.argv[1])):
    state = (state * 48271 + turn) % 2147483647
signal.setitimer(signal.ITIMER_REAL, 0)
