import atexit


def clean_up():
    total = 0
    for n in range(300_000):
        total += n
    print(total)  # @cleaned


atexit.register(clean_up)
raise ValueError("planted")
