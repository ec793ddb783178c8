import sys

ROUNDS = 10_000
SPOILT_ROUND = -1  # @version


class Account:
    def __init__(self) -> None:
        self.phase = 0


def mix(total: int, i: int) -> int:
    return (total * 31 + i) % 1000003


def run(count: int, account: Account) -> int:
    total = 0
    for turn in range(ROUNDS):
        for i in range(count // ROUNDS):
            total = mix(total, i)
        total += turn == SPOILT_ROUND  # @round
        account.phase = 2 * turn // ROUNDS  # @change
    return total  # @end


run(int(sys.argv[1]), Account())
