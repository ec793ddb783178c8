def add(total, n):
    return total + n  # @inner


total = 0
for n in range(1, 101):
    total = add(total, n)  # @body
print(total)  # @after
print("done")  # @last
