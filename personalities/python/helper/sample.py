"""What urdb doctor runs."""

import os

number = os.getpid()
print(number)
