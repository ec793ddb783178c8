"""piped.py exec|fork: talks to a child through two pipes."""

import os
import sys
import warnings
from subprocess import Popen

# Python 3.12 and later count DMTCP's thread, and warn of a fork beside it.
warnings.simplefilter("ignore", DeprecationWarning)
child_reads, requests = os.pipe()
answers, child_writes = os.pipe()
if sys.argv[1] == "exec":
    child = Popen(["sh", "-c", "cat; exit 4"], stdin=child_reads, stdout=child_writes)
elif os.fork() == 0:
    os.close(requests)
    while os.write(child_writes, os.read(child_reads, 1)):
        pass
    os._exit(4)
echoes = []
os.write(requests, b"abc")
for turn in range(3):
    echoes.append(os.read(answers, 1).decode())  # @read
os.close(requests)  # @done
print(echoes, os.waitstatus_to_exitcode(os.wait()[1]))
