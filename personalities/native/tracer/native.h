/*
 * The tracer for compiled programs. Instrumenter.java plants a counter of ticks in the program's
 * loops and calls, and names the sites at which we may put a trap. docs/architecture.md has more.
 */
#ifndef URDB_NATIVE_H
#define URDB_NATIVE_H

#include <sys/syscall.h>

#include "bytes.h"
#include "engine.h"
#include "samples.h"
#include "tracer.h"

#define TRAP 0xcc
#define SINGLE_STEP 0x100
#define RETURN_INSTRUCTION 0xc3
/* Steps take no notice of calls further out than this. */
#define MOST_CALLS 8192

/* As Site.Role. */
enum site_role {
  STOP = 1,
  RETURN = 2,       /* follows a call */
  FIRST = 4,        /* every call's first stop, and no other */
  LOOPED_FIRST = 8, /* a first stop only when it follows OPENER */
  OPENER = 16,
};

enum landmark_kind {
  AT_SITE = URDB_LANDMARK, /* site, hits in this tick and turn, the turn */
  AT_EVENT,                /* progress, chain */
  AT_ADDRESS, /* address, chain, twice the turn plus whether its site has been passed */
  AT_CALL,    /* own chain: in a library call that the program made, or just after */
  UNREPEATABLE,
  AT_THROW, /* how many there have been */
};

struct function {
  uintptr_t start, end;
  uintptr_t opened; /* before this address, a call has not made its first stop */
  bool stepped, has_breakpoint, opening_is_sought, awaits_call;
  bool is_to_be_rearmed;
  /* Until it is planted with its patches, a trap stands in for its first byte. */
  bool is_planted, is_trapped;
  uint8_t saved;
  /* Both are in the order of their addresses. */
  struct site *sites, *sites_end;
  struct moved *moved, *moved_end;
};

struct site {
  uintptr_t address, detour;
  uint32_t function;
  uint8_t roles, saved;
  bool armed, unloaded, has_breakpoint;
  uint8_t visits;                      /* the first few are counted */
  uint64_t hits, hits_tick, hits_turn;
  uint64_t passed_over;
  uint64_t quiet_from; /* while armed: it has not been reached in this tick or later */
};

/* Where a thread is. `site` is NULL between sites. */
struct place {
  struct site *site;
  ucontext_t *context;
  bool opens_call;
  uint64_t call; /* filled in when first needed */
  bool throws;
  uint64_t ended; /* an awaited call that has returned, or whose number a new one has taken */
};

/* clock.c */
uint64_t clock_now(void);
/* A signal handler must leave the clock alone while this is set. */
extern volatile bool clock_is_changing;
void clock_set_alarm(uint64_t tick);
void clock_set(uint64_t tick);
long clock_offset(void);
/* To a plain variable, or with NULL to a thread-local one. No other thread may be running. */
void clock_move(volatile uint64_t *plain);
/* Has a function that was just planted count where the clock is. */
void clock_connect(const struct function *function);

/* plan.c: what Instrumenter.java has told us. */
extern struct site *sites;
extern struct function *functions;
extern size_t site_count, function_count;
struct moved {
  uintptr_t address, original;
  bool ticked; /* this is the part of a tick that follows the count */
};
struct module {
  uintptr_t area, area_free, area_end, data, data_end;
  struct function *functions, *functions_end;
  /* The functions that have patches in the area, in its order. */
  struct patched {
    uintptr_t start;
    struct function *function;
  } *patched, *patched_end;
};
struct module *plan_module_of(const struct function *function);
/* Numbers that the adapter can know before a function is planted: see PlantedModule.java. */
uint64_t plan_number_of(const struct site *site);
struct site *plan_site_numbered(uint64_t number);
struct site *plan_site_at(uintptr_t address);
struct site *plan_site_of_detour(uintptr_t address);
const struct moved *plan_moved(uintptr_t address);
uintptr_t plan_original(uintptr_t address);
struct function *plan_function_at(uintptr_t address);
/* Passes on each function that has patches in the first module. */
void plan_each_patched(void (*visit)(const struct function *function));
uint64_t plan_hash_data(uint64_t hash, size_t most_bytes);
/* For a library that has gone before the adapter has heard of it. */
void plan_give_up_unmapped(void);
bool plan_command(char *line);

/* planting.c */
void planting_await(struct function *function);
/* Puts back the traps that were taken out for calls which are not the program's own. */
void planting_rearm(void);
void planting_set_traps(bool planted);
bool planting_trap(uintptr_t address, ucontext_t *context);
bool planting_command(char *line);

/* arming.c */
extern volatile bool all_sites_wanted;
void arming_add(struct site *site);
void arming_want_all(void);
void arming_resume(bool want_all);
/* A call may go on for long. A search that starts within it can then skip to its beginning. */
void arming_rearm_callers(ucontext_t *context);
void arming_choose(bool want_all);
void arming_rearm_wanted(void);
void arming_set_traps(bool planted);
/* Returns whether the site is wanted. One that is not loses its trap. */
bool arming_keep(struct site *site);

/* frames.c */
uint64_t frames_call(struct place *place);
size_t frames_calls(ucontext_t *context, uint64_t *calls, size_t most);
uint64_t frames_chain(ucontext_t *context);
uint64_t frames_own_chain(ucontext_t *context);
uint32_t frames_function_of(uint64_t call);
uintptr_t frames_return_address(uint64_t call);
bool frames_returned(uint64_t call, const ucontext_t *context);

/* condition.c */
struct instruction {
  uint64_t operation, operand;
};
/* Returns false if it cannot be computed. */
bool condition_compute(const struct instruction *code, ucontext_t *context, uint64_t *value);
bool condition_may_hold(const struct instruction *code, ucontext_t *context);

/* filter.c */
bool filter_wants_every_stop(void);
/* Sets the breakpoints that are in a function which was just planted. */
void filter_meet(const struct function *function);
bool filter_matches(struct place *place);
bool filter_command(char *line, struct place *place);

/* ends.c. A new list is set by `ends_begin`, `ends_add` for each call, and `ends_find_returns`. */
void ends_begin(void);
void ends_add(uint64_t call);
void ends_find_returns(struct place *place);
void ends_resume(void);
uint64_t ends_call_at(struct place *place);
bool ends_trap(const siginfo_t *info, ucontext_t *context);

/* questions.c */
/* With no site, that is forgotten. */
void questions_note_stop(struct site *site, struct urdb_position at);
bool questions_sample_differs(const struct place *place);
bool questions_command(char *line, struct place *place);

/* writes.c */
bool writes_trap(const siginfo_t *info);
bool writes_command(char *line);

/* allocations.c */
bool allocations_trap(uintptr_t address);
bool allocations_command(char *line);

/* trace.c */
extern struct count {
  uint64_t tick, stop, after;
  bool exact;
} count;
struct urdb_position trace_position(void);
void trace_resume(void);
/* For a new turn: only chooses again which sites have traps. */
void trace_rearm(void);
void trace_set_alarm(void);
bool trace_is_in_limits_tick(void);
bool trace_is_limit(const struct urdb_position *position);

/* halts.c */
extern bool past_barrier;
void halt_at(enum urdb_cause cause, struct place *place, struct urdb_position at, unsigned flags);
/* For a copy. No other replay can find this place again. */
void halt_in_library(struct place *place);
void halt_anywhere(enum urdb_cause cause, ucontext_t *context, const char *detail);
void halt_at_throw(enum urdb_cause cause, struct place *place, struct urdb_position at,
                   const char *type);
/* A process has no line to the adapter before its first halt. */
void halt_for_adoption(ucontext_t *context);
bool halt_for_loader(ucontext_t *context);

/* anywhere.c */
struct urdb_position anywhere_approach(ucontext_t *context);
void anywhere_watch(bool watch);
bool anywhere_is_limit(uintptr_t address, bool passed, ucontext_t *context);
bool anywhere_is_in_limits_call(ucontext_t *context);
bool anywhere_trap(const siginfo_t *info, ucontext_t *context);

/* turns.c */
/* Whether the filter's steps concern the running thread. */
extern bool steps_here;
void turns_resume(void);
bool turns_began_in_this_tick(void);
bool turns_want_site(const struct site *site);
/* Lets the turn end here, before the site or, with NULL, just after a tick. */
void turns_offer(struct site *site, ucontext_t *context);

/* free_threads.c */
struct request {
  enum urdb_cause cause;
  struct place place;
  const char *detail;
  uint64_t thread, calls[MOST_CALLS];
  size_t call_count;
};
void threads_freeze(void);
void threads_thaw(void);
void threads_on_nudge(ucontext_t *context);
/* Has the main thread halt on this one's behalf. */
void threads_ask_for_halt(enum urdb_cause cause, struct place place, const char *detail);
struct request *threads_request(void);
void threads_request_served(void);
/* Where another thread stands, whether it runs freely or takes turns. NULL for this one. */
ucontext_t *threads_context(uint64_t thread, uintptr_t *thread_pointer);
void threads_put_all(void);

/* find_object.c */
void find_object_start(void);

/* googletest.c */
bool googletest_command(char *line);

/* throws.c. There has been none in this tick or later. */
extern uint64_t throws_quiet_from;
void throws_start(void);
void throws_consider(ucontext_t *context, const char *type);

/* sanitizer.c */
void sanitizer_start(void);

/* fingerprint.c */
uint64_t fingerprint(ucontext_t *context, bool in_call);
uint64_t fingerprint_of_path(ucontext_t *context);

/* access.c */
/* Runs `work`, and returns false if it was cut short by a bad address. */
bool access_guarded(void (*work)(void *), void *argument);
bool access_trap(int signal, ucontext_t *context);
void access_start(void);
bool access_command(char *line, ucontext_t *main_context);

static inline greg_t *registers_of(ucontext_t *context) { return context->uc_mcontext.gregs; }

static inline uintptr_t own_thread_pointer(void) { return (uintptr_t)__builtin_thread_pointer(); }

#endif
