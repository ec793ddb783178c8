"""Four threads lose each other's updates, and write down what each of them saw."""

import threading
import time

journal = []
total = 0
now_and_then = threading.Lock()
own = threading.local()


def dawdle(rounds):
    own.sum = 0
    for i in range(rounds):
        own.sum += i


def work(who):
    global total
    for turn in range(3):
        seen = total
        dawdle(6000 * (1 + (who + turn) % 3))
        journal.append((who, seen))  # @hit
        with now_and_then:
            time.sleep(0.0002 * who)
            total = seen + who + 1


threads = [threading.Thread(target=work, args=(who,)) for who in range(4)]
for thread in threads:
    thread.start()
for thread in threads:
    thread.join()
for entry in journal:
    print(*entry)
