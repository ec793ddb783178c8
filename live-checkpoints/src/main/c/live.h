/* Shared among the live engine's files. docs/replay.md says what the whole achieves. */
#ifndef URDB_LIVE_H
#define URDB_LIVE_H

#include "intercept.h"

/* record.c and replay.c: the program's call in the real process, and in a copy. */
long record_call(struct call *call);
void record_outcome(const struct call *call, long result, uint32_t capacity);
/* Writes to the program's memory in the kernel's stead, ahead of the call's outcome. */
void record_store(uint32_t *word, uint32_t value);
long replay_call(struct call *call);

/* calls.c */
enum treatment {
  UNKNOWN,
  LOGGED,   /* a copy gets the outcome from the log */
  REPEATED, /* it concerns the process alone, so a copy makes the call too */
};
enum extent {
  NO_OUTPUT,
  FIXED,
  PER_RESULT,
  PER_ARGUMENT,
  RESULT_UP_TO_ARGUMENT,
  WITH_LENGTH,
  VECTORS,
  DESCRIPTOR_SET,
};
/* Memory that a call fills. `argument` points to it, and `other` helps to tell its size. */
struct output {
  uint8_t extent, argument, other;
  uint16_t size;
};
#define MOST_OUTPUTS 4
const struct output *calls_outputs(long number);
enum treatment calls_treatment(const struct call *call);
const char *calls_name(long number);
/* The size of the address buffer that the call will fill, which the call itself overwrites. */
uint32_t calls_capacity(const struct call *call);
/* Passes all memory that the call filled to `move`, which writes or reads the log. */
void calls_transfer(const struct call *call, long result, uint32_t capacity, transfer *move);
uint32_t calls_check(const struct call *call, long result);

/* log.c */
enum entry_kind {
  END_OF_LOG,
  CALL,
  SIGNAL_BEFORE_CALL,
  SIGNAL_AFTER_CALL,
  TIMESTAMP,
  BARRIER,  /* keeps a replay from taking what follows for part of the call before */
  STORE,    /* `check` goes to the address in `result` */
  TURN_END, /* at the tick in `result` and the step in `check` */
  SWITCH,   /* to the thread in `result`, from the call in `number` at the tick in `check` */
};
struct entry {
  uint16_t kind, number;
  uint32_t check;
  long result;
  uint64_t time; /* on the monotonic clock, which orders the stops of different processes */
};
/* Reading the clock takes time, so it begins only once there may be other processes. */
extern bool log_is_timed;
void log_start(void);
/* In a new child, which must keep off its parent's log. */
void log_start_afresh(void);
bool log_open(const char *path);
void log_write_entry(struct entry entry);
struct entry log_take_entry(void);
void log_write(void *bytes, size_t size);
void log_write_file(int file, long offset, size_t size);
void log_read(void *bytes, size_t size);
struct entry log_peek(void);
void log_confine(void);
void log_resume(void);
bool log_command(char *line);

/* semaphores.c. Linux leaves this number unused on x86-64. */
#define SYS_semaphore 420
long semaphores_call(const struct call *call);

/* timestamp.c: PR_GET_TSC and PR_SET_TSC. */
long timestamp_setting(const long arg[6]);

/* mapped_files.c */
bool mappings_replayable(const struct call *call);
bool mappings_may_be_half_done(const struct call *call, long result);
void mappings_record(const struct call *call, long result);
long mappings_replay(const struct call *call, long result);

#endif
