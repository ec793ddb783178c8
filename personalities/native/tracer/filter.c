/* Which sites the adapter wants to hear of. NativeTracer.java writes the filter. */
#include "native.h"

#define MOST_BREAKPOINTS 65536
#define MOST_INSTRUCTIONS 65536
#define MOST_WATCHES 64
#define LONGEST_WATCHED 64
/* A breakpoint at this site stands for every throw. Tracers in older saves pass over it. */
#define ANY_THROW UINT32_MAX
/*
 * A breakpoint at this site has for its id a call whose end is awaited. Older tracers pass over it
 * too.
 */
#define END_OF_CALL (UINT32_MAX - 1)
/* A watch at this address matches where the sample differs. */
#define SAMPLED 1

static struct {
  bool every_stop, throws;
  uint64_t return_of, opening_of;
  size_t call_count, breakpoint_count, watch_count;
  uint64_t calls[MOST_CALLS];
  struct breakpoint {
    uint64_t id, site_number;
    struct site *site; /* NULL until its function has been planted */
    bool opening_only;
    const struct instruction *condition;
  } breakpoints[MOST_BREAKPOINTS];
  /* Matches at each stop where the memory is not `bytes`. With no size, at every stop. */
  struct watch {
    uint64_t id, size;
    const char *address;
    char bytes[LONGEST_WATCHED];
    bool differs;
  } watches[MOST_WATCHES];
} filter;

#define FOR_EACH(item, list, length) \
  for (__typeof__(&filter.list[0]) item = filter.list; item < filter.list + filter.length; item++)

static void mark_site(struct site *site, bool wanted) {
  if (site) site->has_breakpoint = functions[site->function].has_breakpoint = wanted;
}

static void mark(bool wanted) {
  FOR_EACH (call, calls, call_count) functions[frames_function_of(*call)].stepped = wanted;
  if (filter.opening_of)
    functions[frames_function_of(filter.opening_of)].opening_is_sought = wanted;
  FOR_EACH (breakpoint, breakpoints, breakpoint_count) mark_site(breakpoint->site, wanted);
}

void filter_meet(const struct function *function) {
  if (function->sites == function->sites_end) return;
  uint64_t its_own = plan_number_of(function->sites) >> 32;
  FOR_EACH (breakpoint, breakpoints, breakpoint_count)
    if (breakpoint->site_number >> 32 == its_own)
      mark_site(breakpoint->site = plan_site_numbered(breakpoint->site_number), true);
}

/* One that does not fit is left to gdb. */
static const struct instruction *take_condition(char **line, size_t *used) {
  static struct instruction code[MOST_INSTRUCTIONS];
  size_t first = *used;
  for (size_t left = urdb_take_number(line) / 2; left; left--, ++*used) {
    struct instruction instruction = {.operation = urdb_take_number(line)};
    instruction.operand = urdb_take_number(line);
    if (*used < MOST_INSTRUCTIONS) code[*used] = instruction;
  }
  return *used > first && *used <= MOST_INSTRUCTIONS ? code + first : NULL;
}

static void take_filter(char *line) {
  size_t instructions = 0;
  mark(false);
  filter.every_stop = urdb_take_number(&line);
  filter.return_of = urdb_take_number(&line);
  filter.opening_of = urdb_take_number(&line);
  filter.call_count = urdb_take_number(&line);
  FOR_EACH (call, calls, call_count) *call = urdb_take_number(&line);
  filter.watch_count = urdb_take_number(&line);
  if (filter.watch_count > MOST_WATCHES) urdb_die("there are too many data breakpoints");
  FOR_EACH (watch, watches, watch_count) {
    watch->id = urdb_take_number(&line);
    watch->address = (const char *)urdb_take_number(&line);
    watch->size = urdb_take_number(&line);
    copy_bytes(watch->bytes, urdb_take_text(&line), watch->size);
  }
  filter.throws = false;
  ends_begin();
  for (filter.breakpoint_count = 0; *line && filter.breakpoint_count < MOST_BREAKPOINTS;) {
    struct breakpoint breakpoint = {.id = urdb_take_number(&line)};
    uint64_t site = breakpoint.site_number = urdb_take_number(&line);
    filter.throws |= site == ANY_THROW;
    if (site == END_OF_CALL) ends_add(breakpoint.id);
    breakpoint.site = plan_site_numbered(site);
    breakpoint.opening_only = urdb_take_number(&line);
    breakpoint.condition = take_condition(&line, &instructions);
    if (site != ANY_THROW && site != END_OF_CALL)
      filter.breakpoints[filter.breakpoint_count++] = breakpoint;
  }
  mark(true);
}

/* A step in a thread that has ended goes to the next stop of any other. */
static bool step_is_orphaned(void) {
  return (filter.every_stop || filter.call_count || filter.return_of) &&
         urdb_thread_has_ended(urdb_goal.thread);
}

bool filter_wants_every_stop(void) {
  return (filter.every_stop && steps_here) || filter.watch_count || step_is_orphaned();
}

static bool is_stop(const struct place *place) {
  return place->site && (place->site->roles & STOP);
}

static bool ends_step(struct place *place) {
  if (!place->site) return false;
  if ((place->site->roles & RETURN) && filter.return_of &&
      frames_returned(filter.return_of, place->context))
    return true;
  if (!is_stop(place) || filter.every_stop) return is_stop(place);
  const struct function *function = &functions[place->site->function];
  if (!function->stepped && !function->opening_is_sought) return false;
  FOR_EACH (call, calls, call_count)
    if (*call == frames_call(place)) return true;
  return place->opens_call && frames_call(place) == filter.opening_of;
}

static void compare(void *argument) {
  struct watch *watch = argument;
  watch->differs = !watch->size;
  for (size_t i = 0; i < watch->size; i++) watch->differs |= watch->address[i] != watch->bytes[i];
}

static bool find_breakpoints(const struct place *place, bool put) {
  bool found = false;
  if (!is_stop(place)) return false;
  FOR_EACH (watch, watches, watch_count) {
    if ((uintptr_t)watch->address == SAMPLED ? !questions_sample_differs(place)
                                             : access_guarded(compare, watch) && !watch->differs)
      continue;
    found = true;
    if (put) urdb_put_number(watch->id);
  }
  if (!place->site->has_breakpoint) return found;
  FOR_EACH (breakpoint, breakpoints, breakpoint_count) {
    if (breakpoint->site != place->site || (breakpoint->opening_only && !place->opens_call))
      continue;
    if (breakpoint->condition && !condition_may_hold(breakpoint->condition, place->context))
      continue;
    found = true;
    if (put) urdb_put_number(breakpoint->id);
  }
  return found;
}

bool filter_matches(struct place *place) {
  /* Conditions and watches read the program's memory, which must not count as its own reading. */
  urdb_inside++;
  bool at_breakpoint = find_breakpoints(place, false);
  urdb_inside--;
  return at_breakpoint || (place->throws && filter.throws) ||
         (urdb_goal_is_for_this_thread() ? ends_step(place) : is_stop(place) && step_is_orphaned());
}

static uint64_t quiet_in_any_thread_from(void) {
  uint64_t latest = filter.throws ? throws_quiet_from : 0;
  if (filter.every_stop || filter.watch_count) return clock_now() + 1;
  for (const struct site *site = sites; site < sites + site_count; site++) {
    const struct function *function = &functions[site->function];
    bool opening = function->opening_is_sought && (site->roles & (FIRST | LOOPED_FIRST));
    if (!site->has_breakpoint && !function->stepped && !opening) continue;
    if (!site->armed) return clock_now() + 1;
    if (site->quiet_from > latest) latest = site->quiet_from;
  }
  return latest;
}

static uint64_t quiet_from(uint64_t thread) {
  uint64_t quiet = quiet_in_any_thread_from();
  if (!urdb_turns.threads || filter.watch_count || filter.breakpoint_count || filter.throws)
    return quiet;
  if (thread > urdb_turns.last_id) return 0;
  const struct urdb_thread *waiting = urdb_waiting_thread(thread);
  return waiting && waiting->last_tick < quiet ? waiting->last_tick + 1 : quiet;
}

bool filter_command(char *line, struct place *place) {
  if (urdb_verb(&line, "filter")) {
    take_filter(line);
    ends_find_returns(place);
  } else if (urdb_verb(&line, "passed-over")) {
    FOR_EACH (breakpoint, breakpoints, breakpoint_count) {
      urdb_put_number(breakpoint->id);
      urdb_put_number(breakpoint->site ? breakpoint->site->passed_over : 0);
      if (breakpoint->site) breakpoint->site->passed_over = 0;
    }
  } else if (urdb_verb(&line, "match")) {
    urdb_put_number(ends_step(place));
    urdb_put_number(place->throws && filter.throws);
    find_breakpoints(place, true);
  } else if (urdb_verb(&line, "last-possible")) {
    urdb_put_number(quiet_from(urdb_take_number(&line)));
  } else {
    return false;
  }
  return true;
}
