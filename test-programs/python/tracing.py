"""Traces itself in each way that Python offers, and prints what it heard."""
import sys
import threading

heard = []


def work(n):
    total = 0
    for i in range(n):
        total += i  # @adds
    return total


def listener(frame, event, argument):
    if frame.f_code is work.__code__:
        heard.append(f"{event} {frame.f_lineno}")
        return listener


def no_lines(frame, event, argument):
    frame.f_trace_lines = False
    heard.append(event)
    return no_lines


def failing(frame, event, argument):
    raise KeyError(event)


for function in (listener, no_lines, None):
    sys.settrace(function)
    work(2)
    heard.append(sys.gettrace() is function)
try:
    sys.settrace(failing)
    work(2)
except KeyError:
    heard.append(sys.gettrace())
sys.setprofile(lambda frame, event, argument: heard.append(event))
work(0)
sys.setprofile(None)
if hasattr(sys, "monitoring"):
    threading.settrace_all_threads(listener)
    work(1)
    threading.settrace_all_threads(None)
    monitoring = sys.monitoring
    for tool in (4, 3, 0, monitoring.COVERAGE_ID):
        heard.append(monitoring.get_tool(tool))
        monitoring.free_tool_id(tool)
        monitoring.use_tool_id(tool, "listener")
    monitoring.register_callback(
        monitoring.COVERAGE_ID,
        monitoring.events.LINE,
        lambda code, line: heard.append(line) or monitoring.DISABLE,
    )
    monitoring.set_local_events(monitoring.COVERAGE_ID, work.__code__, monitoring.events.LINE)
    work(2)
    monitoring.set_local_events(monitoring.COVERAGE_ID, work.__code__, 0)
else:
    work(1)
    work(2)
threading.settrace(listener)
thread = threading.Thread(target=work, args=(0,))
thread.start()
thread.join()
print(heard)


def strangers(frame, event, argument):
    if "urdb_" in frame.f_code.co_filename:
        print(frame.f_code.co_name)


sys.settrace(strangers)
threading.Thread().start()
