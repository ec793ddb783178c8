"""Has as many threads alive at once as the argument says."""

import sys
import threading

arrived, released = threading.Semaphore(0), threading.Event()
numbers = []


def work(number):
    arrived.release()  # @arrives
    released.wait()
    numbers.append(number)


threads = [threading.Thread(target=work, args=(i,)) for i in range(int(sys.argv[1]))]
for thread in threads:
    thread.start()
for thread in threads:
    arrived.acquire()
released.set()  # @releases
for thread in threads:
    thread.join()
print(len(numbers), sum(numbers), "Success")
