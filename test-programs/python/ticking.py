# A timer fires every millisecond, in its own code and in a library's that makes no events.

import signal  # @begin

alarms = []
total = 0
signal.signal(signal.SIGALRM, lambda number, frame: alarms.append(number))
signal.setitimer(signal.ITIMER_REAL, 0.001, 0.001)
for _ in range(2):
    wanted = len(alarms) + 200
    while len(alarms) < wanted:
        pass
    total += sum(range(20_000_000))  # @note
signal.setitimer(signal.ITIMER_REAL, 0)
print(total)
