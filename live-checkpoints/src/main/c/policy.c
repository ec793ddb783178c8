/* The live engine: the real process logs each call, and a copy takes it from the log. */
#include <sys/prctl.h>

#include "follow.h"
#include "threads/threads.h"

#define SAMPLE_PAGES 32

const struct urdb_engine urdb_engine = {.arena_size = 4UL << 30};

const char *urdb_engine_start(const char *folder, urdb_handler *on_nudge) {
  append_text(follow_folder, follow_folder + sizeof follow_folder, folder);
  log_start();
  registry_start();
  fibers_start();
  turns_start();
  signals_start(on_nudge);
  policy_watch(true);
  return patch_everything();
}

bool urdb_engine_replays(void) { return urdb_engine_in_copy(); }

bool urdb_engine_can_halt(void) { return true; }

bool urdb_engine_others_may_run(void) { return false; }

uint64_t urdb_engine_thread_id(void) { return self ? self->shown.id : URDB_MAIN_THREAD; }

long policy_call(struct call *call) {
  return urdb_engine_in_copy() ? replay_call(call) : record_call(call);
}

static long make_unobserved_call(struct call *call, void *unused) {
  return (void)unused, direct_call(call);
}

/* An edit may wake or start threads, which then wait for their turns like any other. */
long policy_unobserved_call(struct call *call) {
  if (!turns_are_over && !spawning && urdb_on_timeline) {
    if (!urdb_debugged && call->number != SYS_exit_group) turns_end();
    else if (call->number == SYS_futex && futex_only_wakes(call)) return futex_call(call);
    else if (life_is_birth(call)) return life_start_thread(call);
  }
  long result = shared_make_call(call, make_unobserved_call, NULL);
  if (urdb_debugged && urdb_halted) mappings_record(call, result);
  /* An edit that waits for another thread must get the chance to notice that it is overdue. */
  return result == RETRY && urdb_halted && call->number == SYS_futex ? -EINTR : result;
}

bool policy_nudge(const siginfo_t *info, ucontext_t *context) {
  if (!self) return false;
  if (preempt_on_timer(info, context)) return true;
  if (!urdb_debugged || fibers_has_turn()) return false;
  urdb_raise_attention(info);
  struct thread *next = turns_holder();
  bool has_ended = urdb_main_thread && urdb_thread_has_ended(URDB_MAIN_THREAD);
  if (!next && has_ended) next = (struct thread *)urdb_turns.threads;
  if (next && next != self && !urdb_engine_in_copy())
    urdb_sys(SYS_tgkill, urdb_sys(SYS_getpid), next->tid, URDB_NUDGE);
  return true;
}

bool policy_forked(bool may_be_followed) {
  log_start_afresh();
  last_call_start_afresh();
  if (!may_be_followed) return turns_are_over = true, false;
  registry_start_afresh();
  if (patch_catch_the_rest() < 0) urdb_die("cannot watch a child's system calls");
  return true;
}

void policy_let_go(void) { shared_give_back_all(); }

bool policy_fault(siginfo_t *info, ucontext_t *context) {
  return shared_fault(info, context) || timestamp_fault(info, context);
}

bool policy_spares_mapping(uintptr_t start) { return shared_is_backing((void *)start); }

void policy_confined(void) {
  log_confine();
  shared_confine();
  urdb_turns.chaos = false;
}

void urdb_engine_resume(void) {
  log_resume();
  spawn_watch_again();
  if (urdb_engine_in_copy()) preempt_foresee();
}

void policy_cloned(const struct call *call, long result) {
  record_outcome(call, result, 0);
  shared_take_news(call);
}

/* The program is told of its settings, and not of ours. */
static bool answers_setting(const long arg[6], long *result) {
  static URDB_THREAD bool has_death_signal;
  int option = (int)arg[0];
  if (option == PR_GET_TSC || option == PR_SET_TSC) return *result = timestamp_setting(arg), true;
  urdb_adopts_orphans |= option == PR_SET_CHILD_SUBREAPER && arg[1];
  has_death_signal |= option == PR_SET_PDEATHSIG;
  if (option != PR_GET_PDEATHSIG || has_death_signal || !urdb_debugged) return false;
  *result = careful_copy((void *)arg[1], &(int){0}, sizeof(int)) ? 0 : -EFAULT;
  return true;
}

bool policy_answers(long number, const long arg[6], long *result) {
  /* With rseq the kernel writes to the program's memory, past the log. */
  if (number == SYS_rseq && urdb_debugged) return *result = -ENOSYS, true;
  return number == SYS_prctl && answers_setting(arg, result);
}

bool policy_take_signal(const struct call *call, enum signal_time when, siginfo_t *info) {
  (void)call;
  struct entry entry = {.kind = when == BEFORE_CALL ? SIGNAL_BEFORE_CALL : SIGNAL_AFTER_CALL};
  if (!urdb_engine_in_copy()) {
    if (!signals_take_waiting(info)) return false;
    if (urdb_debugged) log_write_entry(entry), log_write(info, sizeof *info);
    return true;
  }
  if (log_peek().kind != entry.kind) return false;
  log_take_entry();
  log_read(info, sizeof *info);
  preempt_foresee();
  return true;
}

/* After a fork, the first write to a page costs a fault and a copy. Machines differ tenfold in
 * that. */
static uint64_t copy_page_cost(void) {
  static volatile char *sample;
  if (!sample) sample = urdb_allocate(SAMPLE_PAGES * URDB_PAGE);
  uint64_t began = urdb_processor_time();
  for (size_t i = 0; i < SAMPLE_PAGES; i++) sample[i * URDB_PAGE]++;
  return (urdb_processor_time() - began) / SAMPLE_PAGES;
}

/* See LiveEngine.java. */
static void adopt(char *line) {
  copy_parent_is_keeper = urdb_take_number(&line);
  log_is_timed |= urdb_take_number(&line);
  urdb_put_number(log_open(urdb_take_text(&line)));
  last_call_open(urdb_take_text(&line));
}

void urdb_engine_end_command(void) {
  shared_end_look();
  copy_ahead_if_asked();
  showing_begin_if_asked();
}

bool urdb_engine_command(char *line) {
  if (urdb_verb(&line, "page-cost")) urdb_put_number(copy_page_cost());
  else if (urdb_verb(&line, "thread-list")) registry_put_all();
  else if (urdb_verb(&line, "adopt")) adopt(line);
  else if (urdb_verb(&line, "pause-at-call")) last_call_await(urdb_take_number(&line));
  else if (urdb_verb(&line, "chaos")) chaos_start(urdb_take_number(&line));
  else return log_command(line) || copy_ahead_command(line) || showing_command(line);
  return true;
}
