/* Receives the plan for each executable or library, and answers questions about addresses. */
#include <link.h>
#include <sys/mman.h>

#include "native.h"

#define MOST_MODULES 256
#define MOST_SITES (4 << 20)
#define MOST_FUNCTIONS (1 << 19)
/* Patches must be within reach of a 32-bit jump. */
#define REACH (1L << 30)
#define SEARCH_STEP (1L << 20)

struct site *sites;
struct function *functions;
size_t site_count, function_count;

/* Within a module each table is in the order of its addresses. */
static struct module {
  uintptr_t area, area_end, data, data_end;
  struct site *sites, *sites_end;
  struct function *functions, *functions_end;
  struct moved *moved, *moved_end;
} modules[MOST_MODULES], *modules_end = modules;

/* How often modules have come or gone. It tells the adapter which ones a fork has inherited. */
static uint64_t version;

/* The last entry whose field is not above `key`, or NULL. */
#define FLOOR(start, end, field, key)                        \
  ({                                                         \
    __typeof__(start) low_ = (start), high_ = (end);         \
    while (low_ < high_) {                                   \
      __typeof__(start) middle_ = low_ + (high_ - low_) / 2; \
      if (middle_->field <= (key)) low_ = middle_ + 1;       \
      else high_ = middle_;                                  \
    }                                                        \
    low_ == (start) ? NULL : low_ - 1;                       \
  })

struct site *plan_site_at(uintptr_t address) {
  for (struct module *module = modules; module < modules_end; module++) {
    struct site *site = FLOOR(module->sites, module->sites_end, address, address);
    if (site && site->address == address) return site;
  }
  return NULL;
}

static struct module *module_of_patch(uintptr_t address) {
  for (struct module *module = modules; module < modules_end; module++)
    if (address >= module->area && address < module->area_end) return module;
  return NULL;
}

struct site *plan_site_of_detour(uintptr_t address) {
  struct module *module = module_of_patch(address);
  return module ? FLOOR(module->sites, module->sites_end, detour, address) : NULL;
}

const struct moved *plan_moved(uintptr_t address) {
  struct module *module = module_of_patch(address);
  return module ? FLOOR(module->moved, module->moved_end, address, address) : NULL;
}

uintptr_t plan_original(uintptr_t address) {
  const struct moved *moved = plan_moved(address);
  return moved ? moved->original : address;
}

uintptr_t urdb_tracer_unpatched(uintptr_t address) { return plan_original(address); }

struct function *plan_function_at(uintptr_t address) {
  for (struct module *module = modules; module < modules_end; module++) {
    struct function *function = FLOOR(module->functions, module->functions_end, start, address);
    if (function && address < function->end) return function;
  }
  return NULL;
}

void plan_each_count(void (*visit)(uintptr_t end)) {
  for (const struct moved *moved = modules->moved; moved < modules->moved_end; moved++)
    if (moved->ticked && *(uint8_t *)moved->address != TRAP) visit(moved->address);
}

uint64_t plan_hash_data(uint64_t hash, size_t most_bytes) {
  for (struct module *module = modules; module < modules_end; module++) {
    size_t size = module->data_end - module->data;
    hash = urdb_hash(hash, (void *)module->data, size < most_bytes ? size : most_bytes);
  }
  return hash;
}

static int put_loaded(struct dl_phdr_info *loaded, size_t size, void *unused) {
  (void)size, (void)unused;
  const char *name = loaded->dlpi_name;
  for (const char *at = name; *at; at++)
    if (*at == '/') name = at + 1;
  if (urdb_engine.library_prefix && after_prefix(name, urdb_engine.library_prefix)) return 0;
  urdb_put_text(loaded->dlpi_name);
  urdb_put_number(loaded->dlpi_addr);
  urdb_put_number(loaded->dlpi_tls_data ? own_thread_pointer() - (uintptr_t)loaded->dlpi_tls_data
                                        : 0);
  return 0;
}

static void put_all_loaded(void *unused) { dl_iterate_phdr(put_loaded, unused); }

/* Below the module if possible, since the heap grows upwards from an executable. */
static uintptr_t reserve_near(uintptr_t start, size_t size) {
  for (long distance = SEARCH_STEP; distance < 2 * REACH; distance += SEARCH_STEP) {
    long at = (long)start + (distance < REACH ? -distance - (long)size : 2 * REACH - distance);
    if (at >= SEARCH_STEP &&
        urdb_sys(SYS_mmap, at, size, PROT_READ | PROT_WRITE | PROT_EXEC,
                 MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED_NOREPLACE, -1, 0) == at)
      return (uintptr_t)at;
  }
  return 0;
}

static void begin_module(char *line) {
  if (!sites) sites = urdb_allocate(MOST_SITES * sizeof *sites);
  if (!functions) functions = urdb_allocate(MOST_FUNCTIONS * sizeof *functions);
  uintptr_t code = urdb_take_number(&line) & ~(URDB_PAGE - 1), code_end = urdb_take_number(&line);
  struct module module = {.data = urdb_take_number(&line)};
  module.data_end = urdb_take_number(&line);
  /* The last page is for the counter: a write beside running code is very slow. */
  size_t area_size = urdb_whole_pages(urdb_take_number(&line)) + URDB_PAGE;
  module.sites = module.sites_end = sites + site_count;
  module.functions = module.functions_end = functions + function_count;
  bool fits = modules_end < modules + MOST_MODULES;
  fits &= site_count + urdb_take_number(&line) <= MOST_SITES;
  fits &= function_count + urdb_take_number(&line) <= MOST_FUNCTIONS;
  module.moved = module.moved_end = urdb_allocate(urdb_take_number(&line) * sizeof *module.moved);
  if (fits && !urdb_sys(SYS_mprotect, code, code_end - code, PROT_READ | PROT_WRITE | PROT_EXEC))
    module.area = reserve_near(code, area_size);
  module.area_end = module.area + area_size;
  if (module.area) *modules_end++ = module, version++;
  urdb_put_number(module.area);
  urdb_put_number((uint64_t)clock_offset());
}

static void add_sites(char *line, struct module *module) {
  for (; *line; site_count++) {
    struct site *site = module->sites_end++;
    site->address = urdb_take_number(&line);
    site->detour = urdb_take_number(&line);
    site->function = (uint32_t)urdb_take_number(&line);
    site->roles = (uint8_t)urdb_take_number(&line);
    if (site->roles & (FIRST | LOOPED_FIRST))
      functions[site->function].opened = plan_original(site->address) + !!(site->roles & FIRST);
    arming_add(site);
  }
  bool alone = modules_end == modules + 1 && !urdb_engine.holds_threads;
  clock_move(alone ? (uint64_t *)(module->area_end - URDB_PAGE) : NULL);
}

static void give_up_sites(const struct module *module) {
  for (struct site *site = module->sites; site < module->sites_end; site++) site->unloaded = true;
}

void plan_give_up_unmapped(void) {
  for (const struct module *module = modules; module < modules_end; module++)
    if (urdb_sys(SYS_msync, module->sites->address & ~(URDB_PAGE - 1), URDB_PAGE, MS_ASYNC) < 0)
      give_up_sites(module);
}

static void unload(uintptr_t area) {
  struct module *module = module_of_patch(area);
  give_up_sites(module);
  *module = *--modules_end;
  version++;
}

bool plan_command(char *line) {
  struct module *latest = modules_end - 1;
  if (urdb_verb(&line, "loaded")) {
    const struct urdb_thread *other = urdb_waiting_thread(urdb_take_number(&line));
    if (other) urdb_engine_act_as(other, put_all_loaded, NULL);
    else put_all_loaded(NULL);
  } else if (urdb_verb(&line, "libraries")) {
    uint64_t hash = 0;
    for (const struct link_map *map = _r_debug.r_map; map; map = map->l_next)
      hash = urdb_hash(urdb_mix(hash, map->l_addr), map->l_name, text_length(map->l_name));
    urdb_put_number(hash);
  } else if (urdb_verb(&line, "module")) {
    begin_module(line);
  } else if (urdb_verb(&line, "functions")) {
    for (; *line; function_count++, latest->functions_end++) {
      latest->functions_end->start = urdb_take_number(&line);
      latest->functions_end->end = urdb_take_number(&line);
    }
  } else if (urdb_verb(&line, "moved")) {
    for (; *line; latest->moved_end++) {
      latest->moved_end->address = urdb_take_number(&line);
      latest->moved_end->original = urdb_take_number(&line);
      latest->moved_end->ticked = urdb_take_number(&line);
    }
  } else if (urdb_verb(&line, "sites")) {
    add_sites(line, latest);
  } else if (urdb_verb(&line, "plan-version")) {
    urdb_put_number(version);
  } else if (urdb_verb(&line, "unload")) {
    unload(urdb_take_number(&line));
  } else {
    return false;
  }
  return true;
}
