"""Every shape of loop and jump."""
state = 0


def twice(n):
    global state
    state += 1
    return 2 * n  # @saved


def loops():
    global state
    n = 0
    while True:
        n += 1
        if n == 3:
            break
        state += n
    while n:
        n -= 1
        if n % 2:
            continue
        state += 1
    else:
        state += 5
    for i in range(2):
        for j in range(3):
            if j == i:
                break
            state += 3
        else:
            state = -1
    for i in range(3): state += i  # noqa: E701
    while n < 2: n += 1  # noqa: E701
    state += sum([twice(i) for i in range(2)])
    state += sum(i
                 for i in range(3)
                 if i)


def numbers():
    yield 1
    yield from (2, 3)


async def waiting():
    global state
    state += 1
    return twice(1)


class Guard:
    def __enter__(self):
        return self

    def __exit__(self, kind, *rest):
        return kind is KeyError


def leave(n):
    global state
    for _ in range(2):
        try:
            if n == 0:
                continue
            if n == 1:
                raise ValueError
            if n == 2:
                return n
            with Guard():
                raise KeyError
        except ValueError:
            break
        else:
            state += 2
        finally:
            state += 1
    return (twice(n) if n
            else 0)


loops()
for number in numbers():
    state += number
try:
    waiting().send(None)
except StopIteration:
    pass
for number in range(4):
    leave(number)
print(state)
