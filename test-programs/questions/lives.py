"""Each object takes the address of one that has died. The program's journal says so."""


class Cell:
    pass


# From Python 3.13 on, a class's first instances shrink one by one, and so go to other addresses.
earlier = [Cell() for _ in range(40)]


def instance(value):
    made = Cell()  # @instance
    made.value = value  # @field
    return made


def scratch():
    dying = [7, 1]
    dying[0] = 9
    return id(dying)


def main():
    old = instance(1)
    old.value = 5
    address = id(old)
    del old
    cell = instance(5)
    assert id(cell) == address
    # The list dies and the next is made between two stops, with the same first item.
    row = [scratch() and 9, 0]  # @list
    table = {"key": 1}
    address = id(table)
    table["key"] = 2  # @first
    table["key"] = 3  # @second
    del table  # @dies
    table = {"key": 3}  # @dict
    assert id(table) == address
    table["key"] += 0
    return cell, row, table  # @end


kept = main()
kept[2]["key"] = 4  # @later
print("done")
