"""Reads noise that no recording can compress, and then fails."""

import os


def work(rounds):
    for done in range(rounds):
        os.urandom(1 << 20)
        sum(range(200_000))
    return done


print("rounds", work(60) + 1)
raise ValueError("too much")  # @fails
