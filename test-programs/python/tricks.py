"""It prints the prompt and then reads, as the debugger does. Its argument chooses an ending."""
import sys
import time

line = input("(Pdb) ")  # @ask
cart = {"items": [line, 2], "long": list(range(1, 501))}
turns = 0  # @ready
print("got", line)
while sys.argv[1] == "spin":
    turns += 1  # @spin
    time.sleep(0.002)
if sys.argv[1] == "fail":
    raise ValueError(cart["items"][0])  # @fail
sys.exit(3 + turns)
