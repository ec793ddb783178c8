"""Tests add a print statement at each tag. With an argument, two more threads do the same work."""

import sys
import threading

sold = 0
counting = threading.Lock()


class Order:
    def __init__(self, price):
        self.price = price  # @made


def tax(net, rate):
    due = net * rate // 100  # @tax
    return due  # @due


def discount(order, amount):
    order.price -= amount  # @discount


def sell(rate):
    global sold
    order = Order(500)
    total = 0  # @zero
    for i in range(1, 13):
        label = "item %d" % i
        gross = i * 40 + tax(i * 40, rate)  # @gross
        total += gross  # @total
        if i % 5 == 0:
            discount(order, i)
        with counting:
            sold += 1  # @sold
    sys.stdout.write("%s: rate %d makes %d\n" % (label, rate, total))  # @report
    return total + order.price  # @sum


workers = [threading.Thread(target=sell, args=(rate,)) for rate in (7, 21) if sys.argv[1:]]
for worker in workers:
    worker.start()
result = sell(10)
for worker in workers:
    worker.join()
print("done", result)  # @end
