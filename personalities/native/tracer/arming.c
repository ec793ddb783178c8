/*
 * Every site starts with a trap, and one that nobody wants loses it when it is first reached. Now
 * and then all are put back. So a site that has its trap is known not to have been reached lately,
 * and a search can skip that stretch.
 */
#include "native.h"

/* A trap that is put back may cost a signal. This much running time for each makes that 1%. */
#define NS_PER_REARMED_SITE 500000
/* Early in a run, most sites were reached once and will not be again, so they cost less. */
#define NS_PER_EARLY_SITE 30000
/* Walking a deep stack at each checkpoint would take too long. */
#define MOST_CALLERS 256

volatile bool all_sites_wanted;

static struct site **disarmed;
static size_t disarmed_count, disarmed_room;
static bool locked;
static uint64_t rearmed_at;

static void lock(void) {
  while (__atomic_test_and_set(&locked, __ATOMIC_ACQUIRE)) urdb_sys(SYS_sched_yield);
}

static void unlock(void) { __atomic_clear(&locked, __ATOMIC_RELEASE); }

static bool is_wanted(const struct site *site) {
  const struct function *function = &functions[site->function];
  bool opening = function->opening_is_sought && (site->roles & (FIRST | LOOPED_FIRST | OPENER));
  return all_sites_wanted || site->has_breakpoint ||
         (function->awaits_call && (site->roles & RETURN)) ||
         ((function->stepped || opening) && steps_here) ||
         ((site->roles & OPENER) && function->has_breakpoint) || turns_want_site(site);
}

void arming_add(struct site *site) {
  site->saved = *(uint8_t *)site->address;
  *(uint8_t *)site->address = TRAP;
  site->armed = true;
  if (site_count < disarmed_room) return;
  struct site **larger = urdb_allocate((disarmed_room = 2 * site_count + 1024) * sizeof *larger);
  copy_bytes(larger, disarmed, disarmed_count * sizeof *larger);
  disarmed = larger;
}

static void rearm(bool unwanted_too) {
  size_t left = 0;
  planting_rearm();
  for (size_t i = 0; i < disarmed_count; i++) {
    struct site *site = disarmed[i];
    if (!unwanted_too && !functions[site->function].is_to_be_rearmed && !is_wanted(site)) {
      disarmed[left++] = site;
      continue;
    }
    if (!site->unloaded) *(uint8_t *)site->address = TRAP;
    site->armed = true;
    site->quiet_from = clock_now() + 1;
  }
  disarmed_count = left;
}

void arming_want_all(void) {
  lock();
  all_sites_wanted = true;
  rearm(true);
  unlock();
}

void arming_rearm_wanted(void) {
  lock();
  rearm(false);
  unlock();
}

void arming_choose(bool want_all) {
  all_sites_wanted = want_all;
  arming_rearm_wanted();
}

void arming_resume(bool want_all) {
  uint64_t ns = urdb_processor_time();
  bool has_doubled = ns - rearmed_at > rearmed_at;
  bool affordable =
      ns - rearmed_at > disarmed_count * (has_doubled ? NS_PER_EARLY_SITE : NS_PER_REARMED_SITE);
  if (affordable) rearmed_at = ns;
  lock();
  all_sites_wanted = want_all;
  rearm(affordable);
  unlock();
}

static size_t disarmed_in(const struct function *function) {
  size_t found = 0;
  for (const struct site *site = function->sites; site < function->sites_end; site++)
    found += !site->armed;
  return found;
}

void arming_rearm_callers(ucontext_t *context) {
  static uint64_t calls[MOST_CALLERS], paid_until;
  uint64_t ns = urdb_processor_time();
  size_t depth = frames_calls(context, calls, MOST_CALLERS);
  /* A copy's clock starts afresh. */
  if (paid_until > ns) paid_until = 0;
  for (size_t i = depth; i-- > 1;) {
    struct function *caller = &functions[frames_function_of(calls[i])];
    uint64_t cost = caller->is_to_be_rearmed ? 0 : disarmed_in(caller) * NS_PER_REARMED_SITE;
    if (paid_until + cost > ns) continue;
    paid_until += cost;
    caller->is_to_be_rearmed = true;
  }
  arming_rearm_wanted();
  for (size_t i = 0; i < depth; i++)
    functions[frames_function_of(calls[i])].is_to_be_rearmed = false;
}

void arming_set_traps(bool planted) {
  for (struct site *site = sites; site < sites + site_count; site++)
    if (site->armed && !site->unloaded) *(uint8_t *)site->address = planted ? TRAP : site->saved;
}

bool arming_keep(struct site *site) {
  /* A child of the program has no other thread that could ever release the lock. */
  if (!urdb_debugged) return *(uint8_t *)site->address = site->saved, false;
  lock();
  bool wanted = is_wanted(site);
  if (!wanted && site->armed) {
    *(uint8_t *)site->address = site->saved;
    site->armed = false;
    disarmed[disarmed_count++] = site;
  }
  unlock();
  return wanted;
}
