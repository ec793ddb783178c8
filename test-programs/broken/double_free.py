"""Aborts inside free, which holds the heap's lock once there has been a second thread."""
import ctypes
import threading

threading.Thread(target=int).start()
libc = ctypes.CDLL(None)
libc.malloc.restype = ctypes.c_void_p
blocks = [ctypes.c_void_p(libc.malloc(20000)) for _ in range(9)]
libc.free(blocks[4])
libc.free(blocks[4])  # @again
