def twice(n):
    return 2 * n  # @inside


def pair():
    return {"left": [1, 2], "right": None}


def fails():
    raise ValueError


total = twice(1) + twice(twice(5))  # @both
pair()  # @parts
many = sum(map(twice, range(100_000)))  # @many
try:
    fails()  # @fails
except ValueError:
    pass
