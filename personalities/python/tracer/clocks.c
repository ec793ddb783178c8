/* Python reads a clock whenever it takes a lock. Only what an expression asks `time` for counts. */
#include "python.h"

#define EACH_CLOCK(action)                                                          \
  action(monotonic) action(monotonic_ns) action(perf_counter) action(perf_counter_ns) \
  action(process_time) action(process_time_ns) action(thread_time) action(thread_time_ns) \
  action(clock_gettime) action(clock_gettime_ns)

#define STAND_IN(name)                                                \
  static builtin *real_##name;                                        \
  static PyObject *read_##name(PyObject *module, PyObject *arguments) { \
    return read_clock(real_##name, module, arguments);                \
  }

static PyObject *read_clock(builtin *real, PyObject *module, PyObject *arguments) {
  urdb_outside.only_wall_clock = false;
  PyObject *time = real(module, arguments);
  urdb_outside.only_wall_clock = true;
  return time;
}

EACH_CLOCK(STAND_IN)

void clocks_start(PyObject *time) {
  urdb_outside.only_wall_clock = true;
#define REPLACE(name) real_##name = replace_builtin(time, #name, read_##name);
  EACH_CLOCK(REPLACE)
}
