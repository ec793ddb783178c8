class Item:
    def __init__(self, count):
        self.count = count


numbers = [1] * 500
stock = {f"part {n}": Item(n) for n in range(500)}
seen = {1, 5}
numbers.insert(300, 9)  # @inserted
stock["part 400"].count = 0  # @nested
seen.remove(5)  # @removed
print("done")  # @end
