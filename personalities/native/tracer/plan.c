/* Knows the functions of each executable or library, and answers questions about addresses. */
#include <link.h>
#include <sys/mman.h>

#include "native.h"

#define MOST_MODULES 256
#define MOST_FUNCTIONS (1 << 20)
/* Patches must be within reach of a 32-bit jump. */
#define REACH (1L << 30)
#define SEARCH_STEP (1L << 20)

struct function *functions;
size_t function_count;

static struct module modules[MOST_MODULES], *modules_end = modules;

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

struct module *plan_module_of(const struct function *function) {
  for (struct module *module = modules; module < modules_end; module++)
    if (function >= module->functions && function < module->functions_end) return module;
  return NULL;
}

static struct module *module_of_patch(uintptr_t address) {
  for (struct module *module = modules; module < modules_end; module++)
    if (address >= module->area && address < module->area_end) return module;
  return NULL;
}

static struct function *function_of_patch(uintptr_t address) {
  struct module *module = module_of_patch(address);
  if (!module) return NULL;
  struct patched *found = FLOOR(module->patched, module->patched_end, start, address);
  return found ? found->function : NULL;
}

struct site *plan_site_at(uintptr_t address) {
  struct function *function = plan_function_at(address) ?: function_of_patch(address);
  if (!function) return NULL;
  struct site *site = FLOOR(function->sites, function->sites_end, address, address);
  return site && site->address == address ? site : NULL;
}

uint64_t plan_number_of(const struct site *site) {
  uintptr_t offset = plan_original(site->address) - functions[site->function].start;
  return (site->function + 1UL) << 32 | offset;
}

/* A copy may be from before the site's library was loaded. */
struct site *plan_site_numbered(uint64_t number) {
  if ((number >> 32) - 1 >= function_count) return NULL;
  struct function *function = &functions[(number >> 32) - 1];
  uintptr_t address = function->start + (uint32_t)number;
  struct site *site = FLOOR(function->sites, function->sites_end, address, address);
  if (site && site->address == address) return site;
  /* A tick has moved its instruction. */
  for (site = function->sites; site < function->sites_end; site++)
    if (plan_original(site->address) == address) return site;
  return NULL;
}

struct site *plan_site_of_detour(uintptr_t address) {
  struct function *function = function_of_patch(address);
  return function ? FLOOR(function->sites, function->sites_end, detour, address) : NULL;
}

const struct moved *plan_moved(uintptr_t address) {
  struct function *function = function_of_patch(address);
  return function ? FLOOR(function->moved, function->moved_end, address, address) : NULL;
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

void plan_each_patched(void (*visit)(const struct function *function)) {
  for (const struct patched *each = modules->patched; each < modules->patched_end; each++)
    visit(each->function);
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
                 MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_FIXED_NOREPLACE, -1, 0) == at)
      return (uintptr_t)at;
  }
  return 0;
}

static void begin_module(char *line) {
  if (!functions) functions = urdb_allocate(MOST_FUNCTIONS * sizeof *functions);
  uintptr_t code = urdb_take_number(&line) & ~(URDB_PAGE - 1), code_end = urdb_take_number(&line);
  struct module module = {.data = urdb_take_number(&line)};
  module.data_end = urdb_take_number(&line);
  /* The last page is for the counter: a write beside running code is very slow. */
  size_t area_size = urdb_whole_pages(urdb_take_number(&line)) + URDB_PAGE;
  size_t count = urdb_take_number(&line);
  module.functions = module.functions_end = functions + function_count;
  module.patched = module.patched_end = urdb_allocate(count * sizeof *module.patched);
  bool fits = modules_end < modules + MOST_MODULES && function_count + count <= MOST_FUNCTIONS;
  if (fits && !urdb_sys(SYS_mprotect, code, code_end - code, PROT_READ | PROT_WRITE | PROT_EXEC))
    module.area = module.area_free = reserve_near(code, area_size);
  module.area_end = module.area + area_size;
  if (module.area) {
    bool alone = modules_end == modules && !urdb_engine.holds_threads;
    clock_move(alone ? (uint64_t *)(module.area_end - URDB_PAGE) : NULL);
    *modules_end++ = module;
    version++;
  }
  urdb_put_number(module.area);
  urdb_put_number((uint64_t)clock_offset());
  /* Threads that run freely cannot ask for patches. */
  urdb_put_number(urdb_engine.holds_threads);
}

static void add_functions(char *line, struct module *module) {
  for (; *line; function_count++) {
    struct function *function = module->functions_end++;
    function->start = urdb_take_number(&line);
    function->end = urdb_take_number(&line);
    if (!urdb_engine.holds_threads) planting_await(function);
  }
}

static void give_up_sites(const struct module *module) {
  for (struct function *each = module->functions; each < module->functions_end; each++) {
    each->is_planted = true, each->is_trapped = false;
    for (struct site *site = each->sites; site < each->sites_end; site++) site->unloaded = true;
  }
}

void plan_give_up_unmapped(void) {
  for (const struct module *module = modules; module < modules_end; module++)
    if (urdb_sys(SYS_msync, module->functions->start & ~(URDB_PAGE - 1), URDB_PAGE, MS_ASYNC) < 0)
      give_up_sites(module);
}

static void unload(uintptr_t area) {
  struct module *module = module_of_patch(area);
  give_up_sites(module);
  *module = *--modules_end;
  version++;
}

bool plan_command(char *line) {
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
    add_functions(line, modules_end - 1);
  } else if (urdb_verb(&line, "plan-version")) {
    urdb_put_number(version);
  } else if (urdb_verb(&line, "unload")) {
    unload(urdb_take_number(&line));
  } else {
    return false;
  }
  return true;
}
