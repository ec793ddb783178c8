/*
 * Ticks. The program counts down to the alarm, and traps when it gets there.
 *
 * A counter in a plain variable is several times faster than a thread-local one, so the executable
 * starts with one. It moves for threads that run freely, and for a module that cannot reach it.
 */
#include "native.h"

/* The length of either form of the instruction that counts. */
#define COUNT_SIZE 10

/* It is handed on with the turn. Threads that run freely count down from zero, and never trap. */
static URDB_THREAD volatile uint64_t own_countdown;
static volatile uint64_t *volatile plain_countdown;
static volatile uint64_t alarm_tick;

volatile bool clock_is_changing;

static volatile uint64_t *countdown(void) {
  return plain_countdown ? plain_countdown : &own_countdown;
}

/* A nudge may move the alarm between the two reads. */
uint64_t clock_now(void) {
  uint64_t alarm, left;
  do alarm = alarm_tick, left = *countdown();
  while (alarm != alarm_tick);
  return alarm - left;
}

uint64_t urdb_tracer_tick(void) { return clock_now(); }

long clock_offset(void) { return (long)urdb_local_offset((void *)&own_countdown); }

void clock_set_alarm(uint64_t tick) {
  clock_is_changing = true;
  *countdown() = tick - clock_now();
  alarm_tick = tick;
  clock_is_changing = false;
}

void clock_set(uint64_t tick) {
  clock_is_changing = true;
  *countdown() = alarm_tick - tick;
  clock_is_changing = false;
}

static void rewrite_count(uintptr_t end) {
  char *code = (char *)end - COUNT_SIZE;
  int32_t operand =
      (int32_t)(plain_countdown ? (long)((uintptr_t)plain_countdown - end) : clock_offset());
  /* sub $1, counter(%rip) after a nop, or sub $1, %fs:counter */
  copy_bytes(code, plain_countdown ? "\x66\x90\x48\x83\x2d" : "\x64\x48\x83\x2c\x25", 5);
  copy_bytes(code + 5, &operand, sizeof operand);
}

static void rewrite_counts(const struct function *function) {
  for (const struct moved *moved = function->moved; moved < function->moved_end; moved++)
    if (moved->ticked && *(uint8_t *)moved->address != TRAP) rewrite_count(moved->address);
}

void clock_connect(const struct function *function) {
  if (plain_countdown) rewrite_counts(function);
}

void clock_move(volatile uint64_t *plain) {
  if (plain == plain_countdown) return;
  uint64_t left = *countdown();
  plain_countdown = plain;
  *countdown() = left;
  plan_each_patched(rewrite_counts);
}
