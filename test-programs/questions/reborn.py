"""Long after its last change, an instance gives way to an equal one between two stops."""


class Cell:
    pass


# From Python 3.13 on, a class's first instances shrink one by one, and so go to other addresses.
earlier = [Cell() for _ in range(40)]
cell = Cell()
address = id(cell)
cell.value = 3
for turn in range(20):
    pass
del cell; cell = Cell(); cell.value = 3  # noqa: E702 @again
assert id(cell) == address
print("done")  # @end
