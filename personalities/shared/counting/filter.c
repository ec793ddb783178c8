/* Which stops the adapter wants to hear of. CountingTracer.java writes these commands. */
#include "counting.h"

#define MOST_BREAKPOINTS 4096
#define MOST_CALLS 2000000
#define TEXT_SPACE (1 << 20)

struct breakpoint {
  uint64_t id;
  struct file *file; /* or NULL, with `function`; with neither, it is at every stop */
  int line;
  const char *function, *condition;
  bool held; /* the last verdict of a standing condition */
};

struct breakpoints {
  struct breakpoint *all;
  size_t count;
  char *texts;
};

bool filter_checks_every_stop, filter_checks_openings, filter_checks_events;

uint64_t filter_last_raise_tick;

static struct {
  bool every_stop, raised;
  uint64_t return_of, opening_of;
  uint64_t *calls, *ends; /* ascending */
  size_t call_count, end_count;
  struct breakpoints breakpoints;
} filter;

/*
 * Conditions that the real process evaluates as it runs. Evaluating allocates, so it is part of
 * history: a copy evaluates the ones that it inherited, whether or not anyone wants the verdict.
 */
static struct breakpoints standing;
static bool has_breakpoint_everywhere;
/* The call that began this thread's last task, if a step was being made in that. */
static URDB_THREAD uint64_t ended_task;

static const char *keep(char **space, const char *limit, const char *text) {
  if (!*text) return NULL;
  const char *kept = *space;
  if (*space + text_length(text) >= limit) urdb_die("the breakpoints' conditions are too long");
  *space = append_text(*space, limit, text) + 1;
  return kept;
}

static void mark(const struct breakpoints *list, bool watched) {
  for (const struct breakpoint *at = list->all; at < list->all + list->count; at++) {
    if (at->file) at->file->lines[at->line % LINE_SLOTS].watched = watched;
    else if (at->function) filter_checks_openings |= watched;
    else has_breakpoint_everywhere |= watched;
  }
}

static void take_breakpoints(char **line, struct breakpoints *list) {
  if (!list->all) {
    list->all = urdb_allocate(MOST_BREAKPOINTS * sizeof *list->all);
    list->texts = urdb_allocate(TEXT_SPACE);
  }
  mark(list, false);
  list->count = urdb_take_number(line);
  if (list->count > MOST_BREAKPOINTS) urdb_die("there are too many breakpoints");
  char *space = list->texts, *limit = space + TEXT_SPACE;
  for (struct breakpoint *at = list->all; at < list->all + list->count; at++) {
    *at = (struct breakpoint){.id = urdb_take_number(line), .held = true};
    const char *path = urdb_take_text(line);
    at->file = *path ? registry_file(path) : NULL;
    at->line = (int)urdb_take_number(line);
    at->function = keep(&space, limit, urdb_take_text(line));
    at->condition = keep(&space, limit, urdb_take_text(line));
  }
}

static void take_filter(char *line) {
  if (!filter.calls) filter.calls = urdb_allocate(MOST_CALLS * sizeof *filter.calls);
  filter.every_stop = urdb_take_number(&line);
  filter.raised = urdb_take_number(&line);
  filter.return_of = urdb_take_number(&line);
  filter.opening_of = urdb_take_number(&line);
  filter.call_count = urdb_take_number(&line);
  for (size_t i = 0; i < filter.call_count; i++) filter.calls[i] = urdb_take_number(&line);
  take_breakpoints(&line, &filter.breakpoints);
  filter.ends = filter.calls + filter.call_count;
  filter.end_count = urdb_take_number(&line);
  for (size_t i = 0; i < filter.end_count; i++) filter.ends[i] = urdb_take_number(&line);
}

static bool is_among(uint64_t id, const uint64_t *ids, size_t count) {
  size_t low = 0, high = count;
  while (low < high) {
    size_t middle = (low + high) / 2;
    if (ids[middle] < id) low = middle + 1;
    else high = middle;
  }
  return low < count && ids[low] == id;
}

bool filter_names_call(uint64_t id) { return is_among(id, filter.calls, filter.call_count); }

bool filter_awaits_end_of(uint64_t call) { return is_among(call, filter.ends, filter.end_count); }

/* A step in a thread that has ended goes to the next stop of any other. */
static bool step_is_orphaned(void) {
  return (filter.every_stop || filter.call_count || filter.return_of) &&
         urdb_thread_has_ended(urdb_goal.thread);
}

static bool wants_every_stop(void) {
  return filter.every_stop ||
         (ended_task && (ended_task == filter.return_of || filter_names_call(ended_task)));
}

void filter_follow_turn(void) {
  bool steps = wants_every_stop() && (!urdb_turns.threads || urdb_goal_is_for_this_thread());
  filter_checks_every_stop =
      steps || has_breakpoint_everywhere || questions_track_object || step_is_orphaned();
}

void filter_note_return(const struct activation *call) {
  if (!(call->in_filter || call->id == filter.return_of) || urdb_tracer_innermost_call(NULL))
    return;
  ended_task = call->id;
  filter_follow_turn();
}

static void mark_call(struct activation *call, void *unused) {
  (void)unused;
  call->in_filter = filter_names_call(call->id);
}

void filter_resume(void) {
  has_breakpoint_everywhere = false;
  filter_checks_openings = filter.opening_of;
  filter_checks_events = filter.return_of || filter.raised || filter.end_count;
  mark(&standing, true);
  mark(&filter.breakpoints, true);
  filter_follow_turn();
  stack_each_call(mark_call, NULL);
}

void filter_start_afresh(void) {
  take_filter("0 0 0 0 0 0");
  take_breakpoints(&(char *){"0"}, &standing);
  filter_resume();
}

/* "run" names "Job.run" and "Job::run" too. Not all code knows its full name, so both ways. */
static bool ends_with_name(const char *whole, const char *end) {
  size_t extra = text_length(whole) - text_length(end);
  return extra <= text_length(whole) && same_text(whole + extra, end) &&
         (extra == 0 || whole[extra - 1] == '.' || whole[extra - 1] == ':');
}

static bool names(const char *function, const struct code *code) {
  return code->file &&
         (ends_with_name(code->name, function) || ends_with_name(function, code->name));
}

static bool is_at(const struct breakpoint *breakpoint, const struct place *place) {
  const struct code *code = place->call->code;
  if (!place->at_stop) return false;
  if (breakpoint->file) return breakpoint->file == code->file && breakpoint->line == place->line;
  return !breakpoint->function || (place->opens_call && names(breakpoint->function, code));
}

static bool may_hold(const struct breakpoint *breakpoint, const struct place *place) {
  if (!breakpoint->condition) return true;
  if (same_text(breakpoint->condition, URDB_SAMPLE_DIFFERS)) return questions_sample_differs(place);
  for (const struct breakpoint *at = standing.all; at < standing.all + standing.count; at++)
    if (is_at(at, place) && same_text(at->condition, breakpoint->condition)) return at->held;
  if (!urdb_goal.scouting) return true;
  urdb_inside++;
  urdb_outside.contact = URDB_NO_CONTACT;
  bool result = language_holds(breakpoint->condition, place->call);
  urdb_inside--;
  /*
   * A condition that has read today's files says nothing of the past. Halt, so that the adapter
   * finds that and says so.
   */
  return result || urdb_outside.contact;
}

static bool ends_step(const struct place *place) {
  if (!place->at_stop) return place->returned && place->returned == filter.return_of;
  return wants_every_stop() || (filter.call_count && filter_names_call(place->call->id)) ||
         (place->opens_call && place->call->id == filter.opening_of);
}

void filter_judge_standing(const struct place *place) {
  for (struct breakpoint *at = standing.all; at < standing.all + standing.count; at++)
    if (is_at(at, place)) at->held = language_holds(at->condition, place->call);
}

bool filter_matches(const struct place *place) {
  if ((place->raised && filter.raised) || filter_awaits_end_of(place->returned)) return true;
  if (urdb_goal_is_for_this_thread() ? ends_step(place) : place->at_stop && step_is_orphaned())
    return true;
  const struct breakpoints *list = &filter.breakpoints;
  for (const struct breakpoint *at = list->all; at < list->all + list->count; at++)
    if (is_at(at, place) && may_hold(at, place)) return true;
  return false;
}

static void put_match(const struct place *place) {
  urdb_put_number(ends_step(place));
  urdb_put_number(place->raised && filter.raised);
  const struct breakpoints *list = &filter.breakpoints;
  for (const struct breakpoint *at = list->all; at < list->all + list->count; at++)
    if (is_at(at, place)) urdb_put_number(at->id);
}

static uint64_t later(uint64_t one, uint64_t other) { return one > other ? one : other; }

static uint64_t last_tick_at(const struct breakpoint *breakpoint) {
  if (breakpoint->file) return breakpoint->file->lines[breakpoint->line % LINE_SLOTS].last_tick;
  if (!breakpoint->function) return tick;
  uint64_t last = 0;
  for (const struct code *code = all_code; code; code = code->next)
    if (names(breakpoint->function, code)) last = later(last, code->last_opening_tick);
  return last;
}

/* No earlier stop that matches is later than this tick. Zero means that there is none. */
static uint64_t last_possible_tick(uint64_t thread) {
  const struct urdb_thread *waiting = urdb_waiting_thread(thread);
  const struct stack *calls = stack_of(thread);
  uint64_t last_stop = waiting ? URDB_IN_THREAD(waiting, last_own_tick) : tick;
  if (urdb_turns.threads && thread > urdb_turns.last_id) last_stop = 0;
  uint64_t last = filter.every_stop ? last_stop : filter.opening_of;
  size_t found = 0;
  if (filter.raised) last = later(last, filter_last_raise_tick);
  for (const struct activation *call = calls->top; call > calls->bottom; call--) {
    if (!filter_names_call(call->id)) continue;
    last = later(last, call->last_tick);
    found++;
  }
  if (found < filter.call_count) last = later(last, last_stop);
  const struct breakpoints *list = &filter.breakpoints;
  for (const struct breakpoint *at = list->all; at < list->all + list->count; at++)
    last = later(last, last_tick_at(at));
  return last;
}

/* For each line's breakpoint, its id and how many stops the line has made before this halt. */
static void put_passes(void) {
  const struct breakpoints *list = &filter.breakpoints;
  for (const struct breakpoint *at = list->all; at < list->all + list->count; at++) {
    urdb_put_number(at->id);
    urdb_put_number(at->file ? at->file->lines[at->line % LINE_SLOTS].passes : 0);
  }
}

bool filter_command(char *line, const struct place *place) {
  if (urdb_verb(&line, "filter")) {
    take_filter(line);
  } else if (urdb_verb(&line, "standing")) {
    take_breakpoints(&line, &standing);
  } else if (urdb_verb(&line, "match")) {
    put_match(place);
  } else if (urdb_verb(&line, "passes")) {
    put_passes();
  } else if (urdb_verb(&line, "last-possible")) {
    uint64_t last = last_possible_tick(urdb_take_number(&line));
    urdb_put_number(last ? last + 1 : 0);
  } else {
    return false;
  }
  return true;
}
