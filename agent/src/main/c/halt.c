/* A halted process. A checkpoint is one that never runs on, and forks for each replay. */
#include <errno.h>
#include <sys/syscall.h>

#include "internal.h"

struct urdb_goal urdb_goal;
volatile bool urdb_halted;
bool urdb_awaits_adoption, urdb_adopts_orphans;

/*
 * Sent in place of a ticket by a process whose ancestor is a subreaper. Adoptions.java refuses it,
 * and says why.
 */
#define UNDER_ADOPTER UINT64_MAX

/*
 * Tells the adapter which debugger this process belongs to. It came with the environment, or is
 * inherited from the parent.
 */
static uint64_t ticket;

uint64_t urdb_thread_id(void) {
  return urdb_main_thread ? URDB_MAIN_THREAD : urdb_engine_thread_id();
}

void urdb_put_position(struct urdb_position position) {
  urdb_put_number(position.kind);
  urdb_put_number(position.tick);
  for (size_t i = 0; i < URDB_COUNT(position.event); i++) urdb_put_number(position.event[i]);
}

static void report(const struct urdb_halt *halt) {
  urdb_put_number(halt->cause);
  /*
   * If others raced beside this halt, no replay can repeat it, so the adapter must take a
   * checkpoint. The user never sees the end of a slice.
   */
  bool shared = halt->cause != URDB_SLICE && urdb_engine_others_may_run();
  bool threaded = urdb_turns.last_id > URDB_MAIN_THREAD ||
                  (urdb_turns.threads && *urdb_turns.threads->name);
  urdb_put_number(halt->flags | (shared ? URDB_SHARED : 0) | (threaded ? URDB_THREADED : 0));
  urdb_put_position(halt->at);
  urdb_put_position(halt->approach);
  urdb_put_number(halt->call);
  urdb_put_number(halt->thread);
  urdb_put_number(attention_end_slice());
  urdb_put_number(urdb_engine_progress());
  urdb_put_text(halt->detail);
  urdb_put_number(urdb_goal.passed_over);
  channel_end_line();
}

static void take_goal(char *line) {
  urdb_goal.limit.tick = urdb_take_number(&line);
  urdb_goal.limit.kind = urdb_take_number(&line);
  for (size_t i = 0; i < URDB_COUNT(urdb_goal.limit.event); i++)
    urdb_goal.limit.event[i] = urdb_take_number(&line);
  urdb_goal.thread = urdb_take_number(&line);
  urdb_goal.slice_ns = urdb_take_number(&line);
  urdb_goal.patience_ns = urdb_take_number(&line);
  urdb_goal.scouting = urdb_take_number(&line);
  urdb_goal.to_pass_over = urdb_take_number(&line);
  urdb_goal.passed_over = 0;
}

void urdb_rejoin(const char *folder) {
  attention_after_fork();
  if (folder) channel_aim(folder);
  channel_connect();
}

void halt_await_adoption(uint64_t given) {
  ticket = given;
  urdb_awaits_adoption = true;
  channel_reserve();
}

void urdb_start_afresh(void) {
  urdb_goal = (struct urdb_goal){0};
  attention_start_afresh();
  halt_await_adoption(urdb_adopts_orphans ? UNDER_ADOPTER : ticket);
  urdb_tracer_start_afresh();
}

/* Returns false if the process is to go on undebugged. */
static bool serve(void) {
  for (;;) {
    char *line = channel_read_line();
    if (urdb_verb(&line, "run")) {
      take_goal(line);
      return true;
    }
    if (urdb_verb(&line, "let-go")) return false;
    if (urdb_verb(&line, "ticket")) {
      ticket = urdb_take_number(&line);
    } else if (urdb_verb(&line, "fork")) {
      long child = channel_is_in_reach() ? urdb_engine_fork() : -ENOTCONN;
      if (child == 0) {
        urdb_rejoin(NULL);
        continue;
      }
      urdb_put_number((uint64_t)child);
    } else if (!urdb_tracer_command(line) && !urdb_engine_command(line)) {
      urdb_die("the adapter sent an unknown command");
    }
    channel_end_line();
    urdb_engine_end_command();
  }
}

uint64_t urdb_hold_signals(void) {
  uint64_t held = ~urdb_own_signals(), before;
  urdb_sys(SYS_rt_sigprocmask, SIG_SETMASK, &held, &before, sizeof held);
  return before;
}

void urdb_release_signals(uint64_t mask) {
  urdb_sys(SYS_rt_sigprocmask, SIG_SETMASK, &mask, 0, sizeof mask);
}

void urdb_halt(const struct urdb_halt *halt) {
  uint64_t signals = urdb_hold_signals();
  urdb_inside++;
  urdb_halted = true;
  bool heard = !urdb_awaits_adoption || channel_arrive(ticket);
  urdb_awaits_adoption = false;
  if (heard) report(halt);
  if (heard && serve()) {
    urdb_engine_resume();
    attention_start_slice();
  } else {
    urdb_goal = (struct urdb_goal){0};
    attention_start_slice();
    urdb_engine_let_go();
  }
  urdb_halted = false;
  urdb_inside--;
  urdb_release_signals(signals);
}
