"""Is called from library code that has become hot, in each way, and counts its own calls."""

import sys

# Code without a file makes no stops, like a library's.
library = {}
exec(
    """
def subscribe(boxes):
    return [box[0] for box in boxes]
def call(functions):
    return [function(0) for function in functions]
def drain(iterables):
    return [item for each in iterables for item in each]
def descend(depth, function, argument):
    return descend(depth - 1, function, argument) if depth else function(argument)
def spin(flags):
    print("is busy", flush=True)
    while flags:
        pass
""",
    library,
)
calls = 0


def note(value):
    global calls
    calls += 1  # @note
    return value


class Box:
    def __getitem__(self, index):
        return note(index)


def items():
    yield note(1)
    yield note(2)


flags = sys.argv[1:]
library["subscribe"]([[0]] * 500 + [Box()] * 300)
library["descend"](600, library["call"], [note] * 300)
library["call"]([abs] * 500 + [note] * 300)
library["drain"]([()] * 500 + [items() for _ in range(100)])
if flags:
    library["spin"](flags)  # @spin
print(calls)
