"""Statements that read less than their text names, or whose reading cannot be told."""


def scale(base=2, by=1):
    return base * by  # @scaled


def spoil():
    global level
    level = 7
    return 0  # @spoiled


one = 1  # @one
two = 2  # @two
three = 3
level = 0
chosen = three if one > 1 else two or three  # @chosen
long = (one  # @long
        + scale(by=two))  # @long
racy = spoil() + level  # @racy
first = one; second = first  # noqa: E702 @several
print(chosen, long, racy, second)  # @end
