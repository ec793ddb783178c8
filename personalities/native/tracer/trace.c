/* The traps at sites and ticks, and the count of stops that they keep when all sites are armed. */
#include "native.h"

struct count count = {.exact = true};

static URDB_THREAD struct {
  struct function *function;
  uint64_t tick;
} opening;

struct urdb_position trace_position(void) {
  if (count.tick != clock_now()) count = (struct count){clock_now(), 0, 0, count.exact};
  return urdb_moment(count.tick, count.stop, count.after);
}

bool trace_is_limit(const struct urdb_position *position) {
  const struct urdb_position *limit = &urdb_goal.limit;
  return position->kind == limit->kind && position->tick == limit->tick &&
         position->event[0] == limit->event[0] && position->event[1] == limit->event[1] &&
         position->event[2] == limit->event[2];
}

bool trace_is_in_limits_tick(void) {
  return urdb_goal.limit.kind && urdb_goal.limit.tick == clock_now();
}

/* The earlier of two future ticks. A tick that has begun already stands for the next. */
static uint64_t sooner(uint64_t alarm, uint64_t tick) {
  if (tick <= clock_now()) tick = clock_now() + 1;
  return tick < alarm ? tick : alarm;
}

void trace_set_alarm(void) {
  if (clock_is_changing) return;
  uint64_t alarm = sooner(URDB_NEVER, past_barrier || urdb_attention ? 0 : urdb_turns.end_tick);
  clock_set_alarm(urdb_goal.limit.kind ? sooner(alarm, urdb_goal.limit.tick) : alarm);
}

static bool choose_sites(void) {
  turns_resume();
  bool want_all = filter_wants_every_stop() || trace_is_in_limits_tick() || past_barrier;
  count.exact &= want_all;
  if (!want_all) questions_note_stop(NULL, (struct urdb_position){0});
  return want_all;
}

void trace_resume(void) {
  arming_resume(choose_sites());
  anywhere_watch(trace_is_in_limits_tick());
  ends_resume();
  trace_set_alarm();
}

void trace_rearm(void) { arming_choose(choose_sites()); }

static void on_tick(ucontext_t *context) {
  count = (struct count){.tick = clock_now(), .exact = true};
  struct place place = {.context = context};
  struct urdb_position at = trace_position();
  if (urdb_goal.limit.kind && at.tick > urdb_goal.limit.tick) {
    halt_anywhere(URDB_DIVERGED, context, "the replay took another path than the program");
  } else if (trace_is_limit(&at)) {
    halt_at(URDB_LIMIT, &place, at, 0);
  } else if (past_barrier || urdb_attention == URDB_AT_NEXT_TICK) {
    halt_at(URDB_SLICE, &place, at, 0);
  } else if (urdb_attention == URDB_AT_ONCE) {
    halt_at(URDB_PAUSE, &place, at, 0);
  } else {
    if (trace_is_in_limits_tick() || urdb_attention) arming_want_all();
    count.exact = all_sites_wanted;
    anywhere_watch(trace_is_in_limits_tick());
    urdb_tracer_plan_turn();
  }
  turns_offer(NULL, context);
}

static bool opens_call(const struct site *site) {
  struct function *function = &functions[site->function];
  uint64_t tick = urdb_on_timeline ? clock_now() : 0;
  bool opened = opening.function == function && opening.tick == tick;
  opening.function = site->roles & OPENER ? function : NULL;
  opening.tick = tick;
  return (site->roles & FIRST) || ((site->roles & LOOPED_FIRST) && opened);
}

static struct urdb_position count_hit(struct site *site) {
  trace_position();
  if (site->roles & STOP) count.stop++;
  count.after = site->roles & STOP ? 0 : count.after + 1;
  /* A site that is wanted in one thread may have had no trap during another's turn. */
  bool again = site->hits_tick == count.tick && site->hits_turn == urdb_turns.count;
  site->hits = again ? site->hits + 1 : 1;
  site->hits_tick = count.tick;
  site->hits_turn = urdb_turns.count;
  site->quiet_from = count.tick + 1;
  return (struct urdb_position){AT_SITE, count.tick,
                                .event = {(uint64_t)(site - sites), site->hits, site->hits_turn}};
}

static bool passes_over(struct site *site) { return urdb_passes_over() && ++site->passed_over; }

static void on_site(struct site *site, ucontext_t *context) {
  struct place place = {site, context, .opens_call = opens_call(site)};
  if (!urdb_on_timeline) {
    if (!urdb_engine_replays() && filter_matches(&place))
      threads_ask_for_halt(URDB_MATCH, place, NULL);
    return;
  }
  if (anywhere_is_limit(site->address, false, context) || anywhere_is_in_limits_call(context))
    halt_at(URDB_LIMIT, &(struct place){.context = context}, urdb_goal.limit, 0);
  turns_offer(site, context);
  if (!urdb_debugged) return;
  struct urdb_position landmark = count_hit(site);
  struct urdb_position at = count.exact ? trace_position() : landmark;
  place.ended = ends_call_at(&place);
  if (trace_is_limit(&at) || trace_is_limit(&landmark)) {
    halt_at(URDB_LIMIT, &place, at, 0);
  } else if (place.ended || (filter_matches(&place) && !passes_over(site))) {
    halt_at(URDB_MATCH, &place, at, 0);
  } else if (urdb_attention >= URDB_AT_NEXT_STOP && (site->roles & STOP)) {
    halt_at(URDB_PAUSE, &place, at, 0);
  } else if (past_barrier) {
    halt_at(URDB_SLICE, &place, at, 0);
  }
  if (site->roles & STOP) questions_note_stop(site, count.exact ? trace_position() : landmark);
  if (anywhere_is_limit(site->address, true, context))
    halt_at(URDB_LIMIT, &(struct place){.context = context}, urdb_goal.limit, 0);
}

bool urdb_tracer_trap(int signal, siginfo_t *info, ucontext_t *context) {
  greg_t *registers = registers_of(context);
  uintptr_t address = (uintptr_t)registers[REG_RIP] - 1;
  if (signal != SIGTRAP) return access_trap(signal, context);
  if (writes_trap(info) || (info->si_code == SI_KERNEL && planting_trap(address, context)))
    return true;
  if (anywhere_trap(info, context) || ends_trap(info, context) || allocations_trap(address))
    return true;
  struct site *site = plan_site_at(address);
  if (site) {
    registers[REG_RIP] = (greg_t)site->detour;
    if (!urdb_inside && arming_keep(site)) on_site(site, context);
  } else if (plan_moved(address)) {
    if (urdb_debugged && urdb_on_timeline && !urdb_inside) on_tick(context);
  } else {
    return halt_for_loader(context) || access_trap(signal, context);
  }
  return true;
}

void urdb_tracer_nudge(ucontext_t *context) {
  if (!urdb_on_timeline) return threads_on_nudge(context);
  if (urdb_halted) {
    if (context && urdb_attention == URDB_AT_ONCE) access_trap(SIGINT, context);
    return;
  }
  if (threads_request()) urdb_attention = URDB_AT_ONCE;
  if (urdb_attention) trace_set_alarm();
  /* In the program's own code the next tick is near, and is a better place to halt. */
  static bool waited;
  bool own_code =
      context && plan_function_at(plan_original((uintptr_t)registers_of(context)[REG_RIP]));
  if (urdb_attention != URDB_AT_ONCE || !context || urdb_inside || !urdb_engine_can_halt()) return;
  waited = own_code && !waited;
  if (!waited) halt_anywhere(URDB_PAUSE, context, NULL);
}
