/* Takes charge of the process before the program's first instruction. */
#include <sys/syscall.h>
#include <unistd.h>

#include "internal.h"

bool urdb_debugged, urdb_follows_children, urdb_traces_children;
struct urdb_turns urdb_turns = {.end_tick = URDB_NEVER};
URDB_THREAD bool urdb_main_thread, urdb_on_timeline;
URDB_THREAD volatile int urdb_inside;

/* Removes the first setting that starts with `prefix`, and returns its value. */
static char *take_setting(const char *prefix) {
  for (char **entry = environ; *entry; entry++) {
    char *value = after_prefix(*entry, prefix);
    if (!value) continue;
    while ((entry[0] = entry[1])) entry++;
    return value;
  }
  return NULL;
}

/*
 * The program and its children get the environment that they would have had without us. Start.java
 * lists what to put back: NAME=VALUE, or NAME alone for one that was not set.
 */
static void restore_environment(void) {
  for (char *users; (users = take_setting("URDB_RESTORE_"));) {
    char name[64], *end = name;
    while (*users++ != '=') continue;
    for (const char *at = users; *at && *at != '=' && end < name + sizeof name - 2;) *end++ = *at++;
    bool was_set = users[end - name];
    append_text(end, name + sizeof name, "=");
    for (char **entry = environ; was_set && *entry; entry++)
      if (after_prefix(*entry, name)) *entry = users;
    if (!was_set) take_setting(name);
  }
}

__attribute__((constructor)) void urdb_start(void) {
  const char *folder = take_setting("URDB_FOLDER=");
  if (!folder) return;
  char *ticket = take_setting("URDB_TICKET=");
  const char *children = take_setting("URDB_CHILDREN=");
  urdb_follows_children = children && same_text(children, "followed");
  urdb_traces_children = children && same_text(children, "traced");
  restore_environment();
  urdb_main_thread = urdb_on_timeline = urdb_debugged = true;
  urdb_inside++;
  arena_start();
  const char *trouble = urdb_engine_start(folder, attention_on_nudge);
  if (trouble) urdb_die(trouble);
  channel_start(folder);
  if (ticket) halt_await_adoption(parse_hex(&ticket));
  else channel_connect();
  urdb_inside--;
  urdb_tracer_start();
}
