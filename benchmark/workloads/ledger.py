"""Books orders against a stock: generators, comprehensions, dataclasses and exceptions."""

import sys
from dataclasses import dataclass, field
from typing import Iterable, Iterator


class OutOfStock(Exception):
    pass


@dataclass(frozen=True)
class Item:
    name: str
    price: float
    count: int


@dataclass
class Order:
    number: int
    customer: str
    items: list[Item] = field(default_factory=list)

    @property
    def total(self) -> float:
        return sum(item.price * item.count for item in self.items)


class Stock:
    def __init__(self) -> None:
        self.counts = {f"part-{number}": 40 for number in range(50)}

    def take(self, item: Item) -> None:
        if self.counts[item.name] < item.count:
            raise OutOfStock(item.name)
        self.counts[item.name] -= item.count

    def refill(self, name: str) -> None:
        self.counts[name] += 40


def lines(count: int) -> Iterator[str]:
    for number in range(count):
        parts = [f"part-{(number * 7 + i) % 50}:{1 + i % 3}:{2.5 + i}" for i in range(number % 6)]
        yield f"{number},customer-{number % 97},{';'.join(parts)}"


def parse_item(text: str) -> Item:
    name, count, price = text.split(":")
    return Item(name, float(price), int(count))


def orders(source: Iterable[str]) -> Iterator[Order]:
    for line in source:
        number, customer, parts = line.split(",")
        try:
            items = [parse_item(part) for part in parts.split(";")]
        except ValueError:
            continue
        yield Order(int(number), customer, items)


def book(order: Order, stock: Stock) -> None:
    for item in order.items:
        try:
            stock.take(item)
        except OutOfStock as error:
            stock.refill(error.args[0])


def main(count: int) -> None:
    stock = Stock()
    spent: dict[str, float] = {}
    for order in orders(lines(count)):
        book(order, stock)
        spent[order.customer] = spent.get(order.customer, 0) + order.total
        if order.number % 200 == 1:
            best = sorted(spent, key=lambda customer: -spent[customer])[:5]
            assert {name: spent[name] for name in best}
    if min(stock.counts.values()) < 0:
        sys.exit("more was taken than there was")  # @cold


main(int(sys.argv[1]))
