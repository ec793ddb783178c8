import os
import sys

for _ in range(int(sys.argv[1])):
    if os.fork() == 0:
        if os.environ.get("BY_EXEC"):
            os.execv(sys.executable, [sys.executable, __file__, "0"])
        os._exit(0)
    os.wait()
done = True  # @last
