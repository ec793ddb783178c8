"""python ask_settrace.py PROGRAM: prints each line event, with the program's `state`."""
import runpy
import sys

PROGRAM = sys.argv[1]


def trace(frame, event, argument):
    if event == "line" and frame.f_code.co_filename == PROGRAM:
        print("stop", frame.f_lineno, frame.f_globals.get("state", "-"))
    return trace


sys.settrace(trace)
runpy.run_path(PROGRAM, run_name="__main__")
