def total(prices, discount):
    amount = sum(prices)
    amount -= discount * 2  # @fault
    return amount


def share(amount, people):
    return amount / people  # @divide
