/*
 * The end and the beginning of a turn. A thread that waits has all its registers in memory, so a
 * plain fork holds every thread, and a copy goes from one to another by loading them.
 */
#include <asm/hwcap2.h>
#include <asm/prctl.h>
#include <sys/auxv.h>

#include "threads.h"

static bool can_write_pointer;
/* Where the latest turn ended. A replay must give up the turn at the same place. */
static struct entry left;
static struct thread *previous;
/* The kernel's thread that has another's thread-local storage for the moment, if any. */
static volatile long acting_tid;

void fibers_start(void) {
  can_write_pointer = getauxval(AT_HWCAP2) & HWCAP2_FSGSBASE;
  previous = self;
}

static void set_thread_pointer(uintptr_t pointer) {
  if (can_write_pointer) __asm__ volatile("wrfsbase %0" : : "r"(pointer) : "memory");
  else urdb_sys(SYS_arch_prctl, ARCH_SET_FS, pointer);
}

void urdb_engine_act_as(const struct urdb_thread *thread, void (*work)(void *), void *argument) {
  /* System calls and signals must keep off the stack that the other thread waits on. */
  char **bottom = &URDB_IN_THREAD(thread, urdb_stack_bottom), *its_bottom = *bottom;
  char **top = &URDB_IN_THREAD(thread, urdb_stack_top), *its_top = *top;
  *bottom = urdb_stack_bottom;
  *top = urdb_stack_top;
  uintptr_t own = (uintptr_t)__builtin_thread_pointer();
  long outer = acting_tid;
  acting_tid = urdb_sys(SYS_gettid);
  set_thread_pointer(thread->pointer);
  void (*volatile unknown_work)(void *) = work; /* or it might use the old pointer */
  unknown_work(argument);
  set_thread_pointer(own);
  acting_tid = outer;
  *bottom = its_bottom;
  *top = its_top;
}

bool fibers_has_turn(void) {
  return urdb_turns.running == &self->shown || (acting_tid && acting_tid == urdb_sys(SYS_gettid));
}

static struct entry place_of(long call_number) {
  return (struct entry){SWITCH, (uint16_t)call_number, .check = (uint32_t)urdb_tracer_tick()};
}

void fibers_end_turn(long call_number) {
  urdb_turns.running = NULL;
  __atomic_signal_fence(__ATOMIC_SEQ_CST);
  left = place_of(call_number);
  self->shown.last_tick = urdb_tracer_tick();
  if (urdb_tracer_turn_ends) urdb_tracer_turn_ends();
}

void fibers_begin_turn(void) {
  struct thread *thread = self;
  if (turns_are_over) return;
  if (urdb_engine_in_copy()) {
    signals_use_stack(urdb_stack_bottom);
    signals_mask(SIG_SETMASK, thread->mask);
  }
  /* A replay tells by the next entry whether a call gave up the turn, but a tick always has one. */
  bool logged = thread != previous || left.number == NO_CALL || left.number == SYS_exit;
  previous = thread;
  urdb_turns.count += logged;
  if (urdb_tracer_turn_begins) urdb_tracer_turn_begins();
  __atomic_signal_fence(__ATOMIC_SEQ_CST);
  urdb_turns.running = &thread->shown;
  left.result = (long)thread->shown.id;
  if (logged && !urdb_engine_in_copy()) log_write_entry(left);
  if (logged) preempt_begin_turn();
  if (urdb_attention) urdb_tracer_nudge(NULL);
  if (urdb_engine_in_copy()) load_vectors(&thread->vectors);
}

void fibers_wait(const struct call *call, ucontext_t *context, void (*wait)(void *),
                 void *argument) {
  struct thread *thread = self;
  save_vectors(&thread->vectors);
  if (call) hook_context(call, &thread->context);
  thread->context.uc_mcontext.fpregs = (void *)&thread->vectors;
  thread->shown.context = context ? context : &thread->context;
  thread->call = call;
  /* In a copy, a signal between two fibers would be put on the stack of the first. */
  thread->mask = signals_mask(SIG_BLOCK, urdb_engine_in_copy() ? ~0UL : 0);
  fibers_end_turn(call ? call->number : NO_CALL);
  switch_park(&thread->fiber, wait, argument);
  thread->call = NULL;
  fibers_begin_turn();
}

static void go_to(void *next) {
  struct thread *thread = next;
  set_thread_pointer(thread->shown.pointer);
  switch_resume(thread->fiber);
}

static struct thread *take_switch(long call_number) {
  struct entry entry = log_peek(), here = place_of(call_number);
  if (entry.kind != SWITCH || entry.number != here.number || entry.check != here.check) return NULL;
  struct thread *next = (struct thread *)urdb_find_thread((uint64_t)entry.result);
  if (next) log_take_entry();
  return next;
}

bool fibers_follow_log(const struct call *call, ucontext_t *context) {
  struct thread *next = take_switch(call ? call->number : NO_CALL);
  if (next) fibers_wait(call, context, go_to, next);
  return next;
}

void fibers_follow_log_for_good(void) {
  struct thread *next = take_switch(SYS_exit);
  if (!next) return;
  signals_mask(SIG_BLOCK, ~0UL);
  fibers_end_turn(SYS_exit);
  go_to(next);
}
