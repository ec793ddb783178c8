"""Bills some orders. One is spoilt three functions away from the check that fails."""

COUPON = 30


class Order:
    def __init__(self, customer, price):
        self.customer = customer
        self.price = price

    def __repr__(self):
        return f"{self.customer}:{self.price}"


def take_off(item, amount):
    item.price -= amount


def reward(purchase, visits):
    amount = COUPON if visits > 2 else 5
    take_off(purchase, amount)
    return amount


def bill(orders):
    seen = {}
    for order in orders:
        seen[order.customer] = seen.get(order.customer, 0) + 1
        saved = reward(order, seen[order.customer])
        print(order.customer, "saves", saved)


orders = [Order("ann", 50), Order("bob", 40), Order("ann", 60), Order("ann", 20)]
bill(orders)
for order in orders:
    assert order.price > 0
