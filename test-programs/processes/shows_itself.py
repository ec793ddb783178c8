"""Prints what Python and the system tell a program of how it was started."""

import os
import sys

flags = sys.flags.optimize, sys.flags.no_site, sys.flags.isolated  # @first
print(flags, ascii(sys.argv), sys.path[0], sys.executable, __file__, __name__)
print(ascii(getattr(sys, "orig_argv", [])[1:]), sorted(os.listdir("/proc/self/fd")))
settings = [each for each in os.environ.items() if each[0].startswith(("URDB", "LD_", "GLIBC"))]
print(settings)  # @last
