"""Prints what a program can tell of how it was started, and then acts as its argument says."""

import os
import signal
import subprocess
import sys
import threading


def describe():
    print("name", sys.argv)
    print("terminals", [os.isatty(each) for each in range(3)])
    print("descriptors", sorted(os.listdir("/proc/self/fd")))
    print("environment", sorted(name for name in os.environ if name != "_"))
    print("hangups", signal.getsignal(signal.SIGHUP))
    print("folder", sorted(os.listdir(".")))
    print("input", sys.stdin.readline(), file=sys.stderr)
    os.write(3, b"third")


def count_signals():
    """They are queued, so each that is sent is counted."""
    wanted = [signal.SIGRTMIN + 5, signal.SIGUSR2]
    signal.pthread_sigmask(signal.SIG_BLOCK, wanted)
    print("ready", flush=True)
    while signal.sigwait(wanted) != signal.SIGUSR2:
        print("got one", flush=True)
    print("pending", len(signal.sigpending()))


def hang():
    rounds = 41
    rounds += 1
    # On one line, so that a signal which follows the word finds the program there.
    print("ready", flush=True) or threading.Event().wait()  # @hangs


def hang_with_thread():
    threading.Thread(target=threading.Event().wait).start()
    hang()


def ignore_interrupts():
    signal.signal(signal.SIGINT, lambda *ignored: print("going on", flush=True))
    hang()


def leave_daemon():
    away = subprocess.DEVNULL
    print(subprocess.Popen(["sleep", "600"], stdin=away, stdout=away, stderr=away).pid)


def be_killed():
    reason = "memory"
    os.getppid()
    os.kill(os.getpid(), signal.SIGKILL)  # @killed
    return reason


globals()[sys.argv[1]]()
sys.exit(7)
