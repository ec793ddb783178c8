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
/* Checking the start of each write catches most differences, at little cost. */
#define CHECKED_BYTES 256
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
  SHARED,   /* `number` bytes follow, for the address in `result`, at the occasion in `check` */
  WAKE,     /* a fork is about to share memory that was this process's alone */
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
/* Of the latest entry. */
extern uint64_t log_latest_time;
void log_start(void);
/* In a new child, which must keep off its parent's log. */
void log_start_afresh(void);
bool log_open(const char *path);
void log_write_entry(struct entry entry);
struct entry log_take_entry(void);
void log_write(void *bytes, size_t size);
void log_write_file(int file, long offset, size_t size);
void log_read(void *bytes, size_t size);
void log_skip(size_t size);
struct entry log_peek(void);
void log_confine(void);
void log_resume(void);
bool log_command(char *line);

/* output.c. Both follow the call's outcome. */
extern uint64_t output_latest;
void output_record(const struct call *call, long result);
void output_replay(const struct call *call, long result);

/* last_call.c */
void last_call_open(const char *path);
void last_call_start_afresh(void);
void last_call_note(void);
void last_call_await(uint64_t noted);
bool last_call_is_reached(void);

/* own_memory.c */
void own_memory_note(const struct call *call, long result);
bool own_memory_is_written(const struct call *call);
/* True once, for a write to a process that may be followed, and whose log would lack it. */
bool own_memory_warns_of_other(const struct call *call);

/* copy_ahead.c */
bool copy_ahead_command(char *line);
void copy_ahead_if_asked(void);

/* images/showing.c */
bool showing_command(char *line);
/* It returns in another process, which has been loaded from the image. */
void showing_begin_if_asked(void);

/* timestamp.c: PR_GET_TSC and PR_SET_TSC. */
long timestamp_setting(const long arg[6]);
bool timestamp_fault(const siginfo_t *info, ucontext_t *context);

/* mapped_files.c */
bool mappings_replayable(const struct call *call);
bool mappings_may_be_half_done(const struct call *call, long result);
void mappings_record(const struct call *call, long result);
long mappings_replay(const struct call *call, long result);

/* The files in shared/, which shared.h describes. First, for the real process. */
typedef long call_maker(struct call *call, void *state);
/* Has `make` make the call, on the real memory in place of the program's view of it. */
long shared_make_call(struct call *call, call_maker *make, void *state);
void *shared_real_address(void *address);
bool shared_is_backing(const void *address);
bool shared_is_known(uintptr_t address);
bool shared_wakes_before(const struct call *call);
/* For a timer. Once an open page has changed, the turn is due to end, which closes it. */
void shared_check_open_pages(void);
bool shared_is_due(void);
void shared_give_back_all(void);
/* These must be called alike in the real process and in a replay. */
bool shared_watch(uintptr_t start, size_t size, int protection, bool dormant);
void shared_watch_segment(uintptr_t start, size_t size, int protection);
void shared_follow_mappings(const struct call *call, long result);
/* After a call, or with NULL at the end of a turn. */
void shared_take_news(const struct call *call);
/* The program has read a clock, as a loop that waits for another process does. */
void shared_note_waiting(void);
void shared_wake(void);
bool shared_fault(siginfo_t *info, ucontext_t *context);
void shared_end_look(void);
void shared_confine(void);
/* For an image, which has only what the program has seen of shared memory. */
void shared_drop_backings(void);

#endif
