"""Ends at the second SIGTERM."""
import signal
import sys
import time

asked = 0


def on_request(*details):
    global asked
    asked += 1
    print("asked", asked)
    if asked == 2:
        sys.exit(3)


signal.signal(signal.SIGTERM, on_request)
print("ready")
while True:  # @waits
    time.sleep(0.01)
