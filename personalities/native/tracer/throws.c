/* Makes each throw in C++ a point between two stops, at which the process can halt. */
#include "native.h"

/* The start of a std::type_info. */
struct type {
  void *methods;
  const char *name;
};

typedef void thrower(void *exception, const struct type *type, void (*destroy)(void *));
extern thrower __cxa_throw __attribute__((weak, visibility("default")));

uint64_t throws_quiet_from;

static thrower *real_throw;
static uint64_t throws;

static void on_throw(void *exception, const struct type *type, void (*destroy)(void *)) {
  urdb_engine_announce(URDB_ON_THROW, type->name);
  real_throw(exception, type, destroy);
}

void throws_start(void) { real_throw = urdb_engine_divert(__cxa_throw, on_throw); }

/* It is counted whatever the goal, so that every replay gives it the same name. */
void throws_consider(ucontext_t *context, const char *type) {
  trace_position();
  count.after++;
  throws_quiet_from = count.tick + 1;
  struct urdb_position landmark = {AT_THROW, count.tick, .event = {++throws}};
  struct urdb_position at = count.exact ? trace_position() : landmark;
  struct place place = {.context = context, .throws = true};
  bool is_limit = trace_is_limit(&at) || trace_is_limit(&landmark);
  if (is_limit || filter_matches(&place))
    halt_at_throw(is_limit ? URDB_LIMIT : URDB_MATCH, &place, at, type);
}
