/* Lets one instruction use watched memory, and passes on what it writes. */
#include "shared.h"

#define SINGLE_STEP 0x100
#define BACKWARDS 0x400
#define WRITE_FAULT 2
#define FETCH_FAULT 16
/* A scatter can write to 16 places, each across two pages. */
#define MOST_PAGES 34

typedef uint64_t page_words[URDB_PAGE / sizeof(uint64_t)];

enum user {
  PROGRAM,
  DEBUGGER, /* our own code, or an expression of the user's */
  SHARING_CHILD, /* a child that has our memory, and whose doings no replay repeats */
};

static struct {
  enum user user;
  size_t count;
  uintptr_t pages[MOST_PAGES];
  bool saw_change;
  /* To run the instruction again. */
  gregset_t registers;
  struct _libc_fpstate floating;
  uint64_t mask;
} step;

/* What each page held before a sharing child's instruction. For other users that is the twin. */
static page_words *childs_pages;

static greg_t *registers_of(ucontext_t *context) { return context->uc_mcontext.gregs; }
static uint64_t *mask_of(ucontext_t *context) { return (uint64_t *)&context->uc_sigmask; }

static enum user current_user(void) {
  if (!urdb_engine_in_copy() && (spawning || !urdb_on_timeline)) return SHARING_CHILD;
  return urdb_inside ? DEBUGGER : PROGRAM;
}

static uint64_t *before_of(size_t index) {
  return step.user == SHARING_CHILD ? childs_pages[index] : (uint64_t *)twin_of(step.pages[index]);
}

/* Whoever sees a change must not see older values in other pages afterwards. */
static enum refreshed refresh_for_program(uintptr_t page) {
  enum refreshed outcome = twin_refresh(page);
  step.saw_change |= outcome == CHANGED || outcome == CHANGING;
  return outcome;
}

static void load_page(size_t index) {
  uintptr_t page = step.pages[index];
  if (step.user == SHARING_CHILD) {
    if (!childs_pages) childs_pages = urdb_allocate(MOST_PAGES * sizeof *childs_pages);
    careful_copy(before_of(index), backing_of(page), URDB_PAGE);
  } else if (step.user == DEBUGGER && urdb_halted && !urdb_engine_in_copy()) {
    twin_refresh_unlogged(page);
  }
  int protection = regions_find(page)->protection;
  urdb_sys(SYS_mprotect, page, URDB_PAGE, protection | PROT_READ | PROT_WRITE);
  copy_bytes((void *)page, before_of(index), URDB_PAGE);
  if (!(protection & PROT_WRITE)) urdb_sys(SYS_mprotect, page, URDB_PAGE, protection | PROT_READ);
}

static void add_page(uintptr_t page) {
  if (step.count == MOST_PAGES) urdb_die("an instruction uses too many pages of shared memory");
  step.pages[step.count] = page;
  load_page(step.count++);
}

static bool swap_pair(uint64_t *real, const uint64_t *old, const uint64_t *new) {
  uint64_t low = old[0], high = old[1];
  bool swapped;
  __asm__ volatile("lock cmpxchg16b %1"
                   : "=@ccz"(swapped), "+m"(*(uint64_t(*)[2])real), "+a"(low), "+d"(high)
                   : "b"(new[0]), "c"(new[1])
                   : "memory");
  return swapped;
}

/* Leaves alone the bytes that this process has not changed. */
static void merge_word(uint64_t *real, uint64_t old, uint64_t new) {
  uint64_t changed = 0, seen;
  for (uint64_t byte = 0xff; byte; byte <<= 8) changed |= (old ^ new) & byte ? byte : 0;
  do seen = *(volatile uint64_t *)real;
  while (!__sync_bool_compare_and_swap(real, seen, (seen & ~changed) | (new & changed)));
}

/*
 * A small write may be an atomic operation, so it holds only if nobody has written there meanwhile.
 * Returns whether it does.
 */
static bool pass_on_writes(size_t index, bool can_repeat, bool *wrote) {
  uint64_t *before = before_of(index), *now = (uint64_t *)step.pages[index];
  uint64_t *real = (uint64_t *)backing_of(step.pages[index]);
  size_t first = 0, end = sizeof(page_words) / sizeof *now;
  while (first < end && before[first] == now[first]) first++;
  if (first == end) return true;
  while (before[end - 1] == now[end - 1]) end--;
  size_t pair = first & ~1UL;
  bool is_real = !urdb_engine_in_copy(), whole = is_real && can_repeat && end <= pair + 2;
  if (whole && !swap_pair(real + pair, before + pair, now + pair)) return false;
  for (size_t i = first; i < end; i++) {
    if (is_real && !whole && before[i] != now[i]) merge_word(real + i, before[i], now[i]);
    before[i] = now[i];
  }
  return *wrote = true;
}

static void close_pages(bool wrote) {
  bool is_programs = step.user == PROGRAM;
  if (is_programs && (wrote || step.saw_change)) open_pages_close_all();
  for (size_t i = 0; i < step.count; i++) {
    urdb_sys(SYS_mprotect, step.pages[i], URDB_PAGE, PROT_NONE);
    open_pages_restore(regions_find(step.pages[i]), step.pages[i]);
  }
  step.count = 0;
  if (is_programs && step.saw_change) twin_refresh_all();
}

static void start_step(ucontext_t *context) {
  copy_bytes(step.registers, registers_of(context), sizeof step.registers);
  copy_bytes(&step.floating, context->uc_mcontext.fpregs, sizeof step.floating);
  step.mask = *mask_of(context);
  registers_of(context)[REG_EFL] |= SINGLE_STEP;
  *mask_of(context) = signals_without_ours(~0UL) | urdb_signal_bit(URDB_NUDGE);
}

static void end_step(ucontext_t *context, bool wrote) {
  registers_of(context)[REG_EFL] &= ~SINGLE_STEP | step.registers[REG_EFL];
  *mask_of(context) = step.mask;
  close_pages(wrote);
}

/* Returns false if the instruction must run again. */
static bool finish_step(ucontext_t *context) {
  bool wrote = false, can_repeat = step.count == 1 && (step.user != DEBUGGER || urdb_halted);
  for (size_t i = 0; i < step.count; i++) {
    if (pass_on_writes(i, can_repeat, &wrote)) continue;
    if (step.user == PROGRAM) refresh_for_program(step.pages[i]);
    load_page(i);
    copy_bytes(registers_of(context), step.registers, REG_CSGSFS * sizeof(greg_t));
    copy_bytes(context->uc_mcontext.fpregs, &step.floating, sizeof step.floating);
    registers_of(context)[REG_EFL] |= SINGLE_STEP;
    return false;
  }
  end_step(context, wrote || step.registers[REG_ERR] & WRITE_FAULT);
  return true;
}

/* Prepares a page for the other operand of a string instruction. Returns whether it may be used. */
static bool admit(uintptr_t address, int needed) {
  const struct region *region = regions_find_watched(address);
  if (!region) return true;
  if (!(region->protection & needed)) return false;
  if (page_of(address) == step.pages[0]) return true;
  if (step.user == PROGRAM && refresh_for_program(page_of(address)) == PAST_END_OF_FILE)
    return false;
  add_page(page_of(address));
  return true;
}

static size_t left_in_page(uintptr_t address) { return URDB_PAGE - address % URDB_PAGE; }

/* A step of `rep movs` or `rep stos` would move one item. This does a page's worth of either. */
static bool do_string_instruction(greg_t *registers) {
  const uint8_t *code = (const uint8_t *)registers[REG_RIP];
  if (*code++ != 0xf3 || registers[REG_EFL] & BACKWARDS) return false;
  bool wide = *code == 0x48;
  code += wide;
  bool moves = (*code & ~1) == 0xa4;
  if (!moves && (*code & ~1) != 0xaa) return false;
  uintptr_t to = (uintptr_t)registers[REG_RDI], from = moves ? (uintptr_t)registers[REG_RSI] : to;
  size_t item = *code & 1 ? (wide ? 8 : 4) : 1, count = (size_t)registers[REG_RCX];
  size_t room = left_in_page(to) < left_in_page(from) ? left_in_page(to) : left_in_page(from);
  if (count > room / item) count = room / item;
  size_t size = count * item;
  if (!size || !admit(to, PROT_WRITE) || (moves && !admit(from, PROT_READ | PROT_WRITE)))
    return false;
  if (moves && !careful_copy((void *)to, (void *)from, size)) return false;
  for (size_t i = 0; !moves && i < size; i++)
    ((char *)to)[i] = ((char *)&registers[REG_RAX])[i % item];
  registers[REG_RDI] += (greg_t)size;
  registers[REG_RSI] += moves ? (greg_t)size : 0;
  registers[REG_RCX] -= (greg_t)count;
  if (!registers[REG_RCX]) registers[REG_RIP] = (greg_t)code + 1;
  bool wrote = false;
  for (size_t i = 0; i < step.count; i++) pass_on_writes(i, false, &wrote);
  close_pages(regions_find_watched(to));
  return true;
}

/* Where the twin may be out of date, the debugger is shown today's memory, and is told so. */
static const char *contents_to_look_at(const struct region *region, uintptr_t page) {
  if (twin_is_fresh(region, page)) return twin_of(page);
  outside_note_memory(region->has_backing);
  return region->has_backing ? backing_of(page) : twin_of(page);
}

/* Returns whether the instruction needs a step. */
static bool needs_step(struct region *region, uintptr_t address, greg_t fault, bool is_stable) {
  uintptr_t page = page_of(address);
  if (fault & WRITE_FAULT || step.user == SHARING_CHILD) return true;
  if (step.user == DEBUGGER) {
    const char *contents = contents_to_look_at(region, page);
    if (urdb_halted) open_pages_add_for_look(region, page, contents);
    return !urdb_halted;
  }
  bool may_open = !step.saw_change || (is_huge(region) && is_stable);
  if (!(fault & FETCH_FAULT) && !(open_pages_worthwhile(address) && may_open)) return true;
  if (step.saw_change) open_pages_close_all(), twin_refresh_all();
  open_pages_add(region, page);
  return false;
}

static bool is_allowed(const struct region *region, greg_t fault) {
  int needed = fault & WRITE_FAULT ? PROT_WRITE : fault & FETCH_FAULT ? PROT_EXEC : ~0;
  return region->protection & needed;
}

/* A fault near the start of a page may be for a write that began in the page before. */
static bool do_plain_store(uintptr_t address, ucontext_t *context) {
  greg_t *registers = registers_of(context);
  if (!(registers[REG_ERR] & WRITE_FAULT) || registers[REG_EFL] & SINGLE_STEP) return false;
  struct store store = stores_decode(context);
  bool is_real = !urdb_engine_in_copy();
  bool is_within_page = address % URDB_PAGE >= store.size && left_in_page(address) >= store.size;
  if (!store.size || !is_within_page || (is_real && !twin_is_in_file(page_of(address))))
    return false;
  if (is_real) stores_make(&store, backing_of(address));
  stores_make(&store, twin_of(address));
  if (is_real) __sync_synchronize();
  open_pages_follow_write(regions_find(address), page_of(address));
  registers[REG_RIP] = (greg_t)store.next;
  return true;
}

static bool on_access(struct region *region, siginfo_t *info, ucontext_t *context) {
  uintptr_t address = (uintptr_t)info->si_addr;
  bool is_first = !step.count;
  if (is_first && current_user() == PROGRAM && do_plain_store(address, context)) return true;
  if (is_first) {
    step.user = current_user();
    step.saw_change = false;
    if (step.user == PROGRAM) twin_begin_occasion(), open_pages_limit_memory();
    if (step.user == PROGRAM) robust_note_access(address);
  }
  enum refreshed outcome = step.user == PROGRAM ? refresh_for_program(page_of(address)) : UNCHANGED;
  if (outcome == PAST_END_OF_FILE) {
    info->si_signo = SIGBUS;
    info->si_code = BUS_ADRERR;
    return false;
  }
  greg_t *registers = registers_of(context);
  if (is_first && !needs_step(region, address, registers[REG_ERR], outcome != CHANGING))
    return true;
  add_page(page_of(address));
  if (is_first && !do_string_instruction(registers)) start_step(context);
  return true;
}

bool shared_fault(siginfo_t *info, ucontext_t *context) {
  if (step.count && info->si_signo == SIGTRAP && info->si_code == TRAP_TRACE)
    return !finish_step(context) || !(step.registers[REG_EFL] & SINGLE_STEP);
  /* Our own code, at work on the instruction's behalf, has met a bad address. */
  if (step.count && !(registers_of(context)[REG_EFL] & SINGLE_STEP)) return false;
  bool is_refusal = info->si_signo == SIGSEGV && info->si_code == SEGV_ACCERR;
  struct region *region = is_refusal ? regions_find_watched((uintptr_t)info->si_addr) : NULL;
  if (region && !urdb_debugged && !urdb_engine_in_copy()) return shared_give_back_all(), true;
  if (region && is_allowed(region, registers_of(context)[REG_ERR]) &&
      on_access(region, info, context))
    return true;
  if (step.count) end_step(context, false);
  return false;
}
