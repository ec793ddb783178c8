"""As talk.c. The second argument is the way in which the children are started."""

import multiprocessing
import os
import socket
import sys

ROUNDS = 6
ADDITIONS = 50
who = count = state = order = 0
journal = board = None
CLOCK, TOTAL, ROUND, SECRET = range(4)


def add(slot):
    with board.get_lock():
        board[slot] += 1
        return board[slot] - 1


def note(news):
    global state, order, count
    following = add(CLOCK)
    state, order, count = (state * 31 + news) % 1000003, following, count + 1  # @changes
    print(state, order, file=journal, flush=True)  # @note


def draw():
    return int.from_bytes(os.urandom(2), "big")


def race():
    for _ in range(ADDITIONS):
        add(TOTAL)
    note(board.get_obj()[TOTAL])


def child(number, folder, shared, line):
    global who, journal, board
    who, journal, board = number, open(f"{folder}/{number}", "w"), shared
    for turn in range(1, ROUNDS + 1):
        while board.get_obj()[ROUND] < turn:
            pass
        note(board.get_obj()[SECRET])
        race()
        message = b"%8d" % (state + draw())
        line.send_bytes(message) if number == 1 else line.sendall(message)


def main(folder, method):
    global journal, board
    context = multiprocessing.get_context(method)
    board = context.Array("l", 4)
    pipes, sockets = context.Pipe(duplex=False), socket.socketpair()
    children = [
        context.Process(target=child, args=(number, folder, board, line))
        for number, line in ((1, pipes[1]), (2, sockets[1]))
    ]
    for each in children:
        each.start()
    journal = open(f"{folder}/0", "w")
    for turn in range(1, ROUNDS + 1):
        board[SECRET] = draw()
        board[ROUND] = turn
        race()
        note(int(pipes[0].recv_bytes()))
        note(int(sockets[0].recv(8)))
    for each in children:
        each.join()
    print(board[TOTAL])


if __name__ == "__main__":
    main(*sys.argv[1:])
