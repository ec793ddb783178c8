"""Four threads ask for the interpreter's lock as often as they can."""

import sys
import threading
import time

sys.setswitchinterval(1e-6)


def work():
    while True:
        time.sleep(0)


for _ in range(4):
    threading.Thread(target=work, daemon=True).start()
turn = 1
print(turn)  # @busy
