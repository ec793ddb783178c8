"""Reads noise that no recording can compress, and then fails."""

import os
import time


def work(rounds):
    for done in range(rounds):
        os.urandom(1 << 20)
        # Checkpoints come by processor time, so a faster machine must not read more between two.
        until = time.process_time() + 0.02
        while time.process_time() < until:
            sum(range(20_000))
    return done


print("rounds", work(60) + 1)
raise ValueError("too much")  # @fails
