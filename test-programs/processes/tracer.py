"""A child that is followed until it asks to be traced."""  # @begin

import ctypes
import os
import signal

TRACEME, CONT = 0, 7
ptrace = ctypes.CDLL(None).ptrace
total = 0


def note(amount):
    global total
    total += amount  # @note


child = os.fork()
if not child:
    note(1000)
    ptrace(TRACEME, 0, None, None)
    signal.raise_signal(signal.SIGUSR1)
    sum(range(10**7))
    os.execv("/bin/sh", ["sh", "-c", "exit 7"])
while os.WIFSTOPPED(status := os.waitpid(child, 0)[1]):
    note(os.WSTOPSIG(status))
    ptrace(CONT, child, None, None)
print(total, os.WEXITSTATUS(status))
