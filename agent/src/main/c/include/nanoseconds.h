/* Times as plain counts of nanoseconds. */
#ifndef URDB_NANOSECONDS_H
#define URDB_NANOSECONDS_H

#include <sys/syscall.h>
#include <time.h>

#include "engine.h"

#define NS_PER_MS 1000000UL
#define NS_PER_SECOND 1000000000UL

static inline uint64_t as_nanoseconds(struct timespec time) {
  return (uint64_t)time.tv_sec * NS_PER_SECOND + (uint64_t)time.tv_nsec;
}

static inline uint64_t read_clock(clockid_t clock) {
  struct timespec now;
  urdb_sys(SYS_clock_gettime, clock, &now);
  return as_nanoseconds(now);
}

static inline struct timespec as_timespec(uint64_t ns) {
  return (struct timespec){(time_t)(ns / NS_PER_SECOND), (long)(ns % NS_PER_SECOND)};
}

#endif
