/*
 * Plants a function with its patches and traps when it is first entered, so that code which never
 * runs costs next to nothing. Each replay enters the same functions in the same order, and so ends
 * up with the same patches at the same addresses.
 */
#include "native.h"

#define MOST_SITES (4 << 20)

struct site *sites;
size_t site_count;

/* Whether any function has lost its trap without being planted. */
static bool any_is_open;

static void set_trap(struct function *function, bool trapped) {
  if (function->is_planted || function->is_trapped == trapped) return;
  *(uint8_t *)function->start = trapped ? TRAP : function->saved;
  function->is_trapped = trapped;
}

void planting_await(struct function *function) {
  function->saved = *(uint8_t *)function->start;
  set_trap(function, true);
}

void planting_set_traps(bool planted) {
  for (size_t i = 0; i < function_count; i++) set_trap(&functions[i], planted);
}

void planting_rearm(void) {
  if (any_is_open && urdb_debugged) planting_set_traps(true);
  any_is_open = false;
}

static void take_patches(char **line) {
  for (size_t left = urdb_take_number(line); left; left--) {
    void *address = (void *)urdb_take_number(line);
    size_t size = urdb_take_number(line);
    copy_bytes(address, urdb_take_text(line), size);
  }
}

static void take_moved(char **line, struct function *function) {
  size_t size = urdb_take_number(line);
  function->moved = function->moved_end = urdb_allocate(size * sizeof *function->moved);
  for (; size; size--, function->moved_end++) {
    function->moved_end->address = urdb_take_number(line);
    function->moved_end->original = urdb_take_number(line);
    function->moved_end->ticked = urdb_take_number(line);
  }
}

static void take_sites(char **line, struct function *function) {
  size_t size = urdb_take_number(line);
  if (site_count + size > MOST_SITES) urdb_die("the program has run too much code to follow");
  if (!sites) sites = urdb_allocate(MOST_SITES * sizeof *sites);
  function->sites = function->sites_end = sites + site_count;
  for (; size; size--, site_count++) {
    struct site *site = function->sites_end++;
    site->address = urdb_take_number(line);
    site->detour = urdb_take_number(line);
    site->function = (uint32_t)(function - functions);
    site->roles = (uint8_t)urdb_take_number(line);
    if (site->roles & (FIRST | LOOPED_FIRST))
      function->opened = plan_original(site->address) + !!(site->roles & FIRST);
    arming_add(site);
  }
}

/* PlantedModule.java writes this. */
static void plant(char **line) {
  struct function *function = &functions[urdb_take_number(line)];
  struct module *module = plan_module_of(function);
  uintptr_t end = urdb_take_number(line);
  if (end > module->area_end - URDB_PAGE) urdb_die("the program has run too much code to follow");
  set_trap(function, false);
  function->is_planted = true;
  if (end > module->area_free)
    *module->patched_end++ = (struct patched){module->area_free, function};
  module->area_free = end;
  take_patches(line);
  take_moved(line, function);
  clock_connect(function);
  take_sites(line, function);
  /* It has turned out to make no stops, so its calls are none of the user's. */
  if (function->sites == function->sites_end) function->end = function->start;
  filter_meet(function);
}

bool planting_command(char *line) {
  if (!urdb_verb(&line, "plant")) return false;
  while (*line) plant(&line);
  return true;
}

static void ask_for_patches(struct function *function) {
  uint64_t question[] = {(uint64_t)(function - functions), plan_module_of(function)->area_free,
                         (uint64_t)clock_offset()};
  urdb_inside++;
  anywhere_watch(false);
  if (!planting_command(urdb_ask(question, URDB_COUNT(question))))
    urdb_die("a function of the program could not be patched");
  anywhere_watch(trace_is_in_limits_tick());
  urdb_inside--;
}

bool planting_trap(uintptr_t address, ucontext_t *context) {
  struct function *function = plan_function_at(address);
  if (!function || !function->is_trapped || function->start != address) return false;
  registers_of(context)[REG_RIP]--;
  bool is_programs_call = urdb_on_timeline && !urdb_inside;
  if (is_programs_call && urdb_debugged && urdb_awaits_adoption) halt_for_adoption(context);
  if (is_programs_call && urdb_debugged) ask_for_patches(function);
  else set_trap(function, false), any_is_open = true;
  return true;
}
