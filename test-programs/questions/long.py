"""Runs for long enough to have many checkpoints."""

import sys

total = 0
for turn in range(int(sys.argv[1])):
    for i in range(2000):
        work = i * turn
    total = (total * 31 + work) % 1000003  # @round
    left = iter(range(turn))
sys.stdout.write("%d\n" % total)  # @end
