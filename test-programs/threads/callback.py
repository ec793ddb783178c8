"""A thread that C code starts calls back into Python."""  # @begin

import ctypes

libc = ctypes.CDLL(None)
total = 0


@ctypes.CFUNCTYPE(ctypes.c_void_p, ctypes.c_void_p)
def work(amount):
    global total
    total += amount  # @note


for amount in (1, 2):
    thread = ctypes.c_ulong()
    libc.pthread_create(ctypes.byref(thread), None, work, ctypes.c_void_p(amount))
    libc.pthread_join(thread, None)
print(total)
