/*
 * Leads every system call to hook_entry. Those of libc and the loader are rewritten into jumps. The
 * live engine has the kernel turn the rest into a signal.
 */
#include <gnu/libc-version.h>
#include <link.h>
#include <sys/auxv.h>
#include <sys/mman.h>
#include <sys/prctl.h>

#include "intercept.h"

#define WRITABLE_CODE (PROT_READ | PROT_WRITE | PROT_EXEC)
#define SEARCH_STEP (1L << 20)

volatile bool patch_bypassed;
static unsigned char *next_stub = (unsigned char *)stub_pool;

static unsigned char *emit(unsigned char *at, const char *opcode, uint32_t operand) {
  while (*opcode) *at++ = (unsigned char)*opcode++;
  copy_bytes(at, &operand, sizeof operand);
  return at + sizeof operand;
}

static unsigned char *emit_relative(unsigned char *at, const char *opcode, uintptr_t target) {
  return emit(at, opcode, (uint32_t)(target - ((uintptr_t)at + text_length(opcode) + 4)));
}

static unsigned char *take_stub(size_t moved_bytes) {
  enum { STUB_SIZE = 32 };
  size_t size = STUB_SIZE + moved_bytes;
  unsigned char *stub = __atomic_fetch_add(&next_stub, size, __ATOMIC_RELAXED);
  return stub + size <= (unsigned char *)stub_pool + STUB_POOL_SIZE ? stub : NULL;
}

/* Of a direct jump: the byte whose low half is its condition, or NULL if it has none. */
static const uint8_t *condition_of(const uint8_t *code) {
  if (*code >> 4 == 7) return code;
  return *code == 0x0f && code[1] >> 4 == 8 ? code + 1 : NULL;
}

static bool is_jump(const uint8_t *code) { return *code == 0xe9 || condition_of(code); }

/* It takes the long form, which reaches its target from a stub. */
static unsigned char *emit_jump(unsigned char *to, const uint8_t *jump, const uint8_t *target) {
  const uint8_t *condition = condition_of(jump);
  if (!condition) return emit_relative(to, "\xe9", (uintptr_t)target);
  char opcode[] = {0x0f, (char)(0x80 | (*condition & 15)), 0};
  return emit_relative(to, opcode, (uintptr_t)target);
}

static unsigned char *emit_moved(unsigned char *to, const uint8_t *from, const uint8_t *end) {
  while (from < end) {
    struct decoded instruction = instructions_decode(from);
    if (is_jump(from)) {
      to = emit_jump(to, from, instruction.target);
    } else {
      ptrdiff_t distance = to - from;
      copy_bytes(to, from, (size_t)(instruction.end - from));
      if (instruction.relative) *(unaligned_int *)(instruction.relative + distance) -= distance;
      to += instruction.end - from;
    }
    from = instruction.end;
  }
  return to;
}

/* Within a jump of the stubs, with room to spare for what its instructions refer to. */
static bool is_near(const void *code) {
  intptr_t distance = stub_pool - (const char *)code;
  return distance > -INT32_MAX / 2 && distance < INT32_MAX / 2;
}

static bool matches(const uint8_t *code, const char *bytes, size_t size) {
  while (size && *code == (uint8_t)*bytes) code++, bytes++, size--;
  return !size;
}

/* Puts a jump at `window`, to a stub that runs the instructions from there up to the call. */
static bool redirect(uint8_t *window, uint8_t *call) {
  /* rt_sigreturn needs the stack as it is, and unwinders know a signal frame by these bytes. */
  if (matches(call - 7, "\x48\xc7\xc0\x0f\0\0\0", 7)) return true;
  uint8_t *resume = call + SYSCALL_SIZE;
  /*
   * With one byte too few, the jump can overwrite the first of a following cmp $-4096, %rax. What
   * is left reads as a cmp of %eax, which gives the same answer.
   */
  if (resume - window == JUMP_SIZE - 1 && matches(resume, "\x48\x3d\0\xf0\xff\xff", 6)) resume++;
  if (resume - window < JUMP_SIZE || !is_near(window)) return false;
  unsigned char *stub = take_stub((size_t)(call - window));
  if (!stub) return false;
  unsigned char *at = emit_moved(stub, window, call);
  at = emit_relative(at, "\x0f\xb6\x0d", (uintptr_t)&patch_bypassed); /* movzbl flag, %ecx */
  at = emit_relative(at, "\xe3\x07\x0f\x05\xe9", (uintptr_t)resume);  /* jrcxz; syscall; jmp */
  at = emit_relative(at, "\x48\x8d\x0d", (uintptr_t)resume);          /* lea resume, %rcx */
  emit_relative(at, "\xe9", (uintptr_t)hook_entry);
  emit_relative(window, "\xe9", (uintptr_t)stub);
  return true;
}

static long protect(uintptr_t start, size_t size, int protection) {
  uintptr_t page = start & ~(URDB_PAGE - 1);
  return urdb_sys(SYS_mprotect, page, start + size - page, protection);
}

/*
 * Maps a stub for code in the executable, which is too far from the pool. It goes below the code,
 * since the heap grows above.
 */
static unsigned char *map_stub_below(const uint8_t *code) {
  for (long at = (long)code & -SEARCH_STEP; at >= SEARCH_STEP && (long)code - at < INT32_MAX / 2;
       at -= SEARCH_STEP)
    if (urdb_sys(SYS_mmap, at, URDB_PAGE, WRITABLE_CODE,
                 MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED_NOREPLACE, -1, 0) == at)
      return (unsigned char *)at;
  return NULL;
}

void *urdb_engine_divert(void *function, void *ours) {
  enum { FAR_JUMP_SIZE = 14 };
  if (!function) return NULL;
  const uint8_t *start = function, *end = start;
  while (end < start + JUMP_SIZE) {
    struct decoded instruction = instructions_decode(end);
    bool jumps_on = is_jump(end) && (uintptr_t)(instruction.target - start) >= JUMP_SIZE;
    if (!instruction.movable && !jumps_on) return NULL;
    end = instruction.end;
  }
  unsigned char *stub = is_near(start) ? take_stub((size_t)(end - start)) : map_stub_below(start);
  if (!stub || protect((uintptr_t)start, JUMP_SIZE, WRITABLE_CODE) < 0) return NULL;
  copy_bytes(emit(stub, "\xff\x25", 0), &ours, sizeof ours); /* jmp *ours(%rip) */
  emit_relative(emit_moved(stub + FAR_JUMP_SIZE, start, end), "\xe9", (uintptr_t)end);
  emit_relative(function, "\xe9", (uintptr_t)stub);
  protect((uintptr_t)start, JUMP_SIZE, PROT_READ | PROT_EXEC);
  return stub + FAR_JUMP_SIZE;
}

/* The vDSO answers these without entering the kernel, where we would not see them. */
static const struct {
  const char *name;
  uint32_t number;
} vdso_calls[] = {
    {"__vdso_clock_gettime", SYS_clock_gettime},
    {"__vdso_clock_getres", SYS_clock_getres},
    {"__vdso_gettimeofday", SYS_gettimeofday},
    {"__vdso_time", SYS_time},
    {"__vdso_getcpu", SYS_getcpu},
    {"__vdso_getrandom", SYS_getrandom},
};

/* A loaded file: the segment that holds a given address, and others that we need. */
struct library {
  uintptr_t inside;
  uint8_t *code, *constants;
  size_t code_size, constants_size;
  const void *frame_header;
};

static int describe_if_inside(struct dl_phdr_info *loaded, size_t size, void *state) {
  (void)size;
  struct library *wanted = state, found = {.inside = wanted->inside};
  for (int i = 0; i < loaded->dlpi_phnum; i++) {
    const Elf64_Phdr *segment = &loaded->dlpi_phdr[i];
    uint8_t *start = (uint8_t *)(loaded->dlpi_addr + segment->p_vaddr);
    if (segment->p_type == PT_LOAD && found.inside - (uintptr_t)start < segment->p_memsz)
      found.code = start, found.code_size = segment->p_memsz;
    if (segment->p_type == PT_GNU_RELRO)
      found.constants = start, found.constants_size = segment->p_memsz;
    if (segment->p_type == PT_GNU_EH_FRAME) found.frame_header = start;
  }
  if (found.code) *wanted = found;
  return found.code != NULL;
}

static struct library library_around(uintptr_t inside) {
  struct library library = {.inside = inside};
  dl_iterate_phdr(describe_if_inside, &library);
  return library;
}

static enum patched patch_library(uintptr_t inside) {
  struct library library = library_around(inside);
  if (protect((uintptr_t)library.code, library.code_size, WRITABLE_CODE) < 0)
    return PATCH_FORBIDDEN;
  bool all = sweep_system_calls(library.code, library.code_size, library.frame_header, redirect);
  protect((uintptr_t)library.code, library.code_size, PROT_READ | PROT_EXEC);
  return all ? PATCHED_ALL : PATCHED_SOME;
}

enum patched patch_libc(void) {
  if (protect((uintptr_t)stub_pool, STUB_POOL_SIZE, WRITABLE_CODE) < 0) return PATCH_FORBIDDEN;
  enum patched libc = patch_library((uintptr_t)gnu_get_libc_version);
  enum patched loader = patch_library(_r_debug.r_brk);
  return libc < loader ? libc : loader;
}

static unsigned char *vdso_function(unsigned char *base, const char *name) {
  const Elf64_Ehdr *header = (const void *)base;
  const Elf64_Shdr *sections = (const void *)(base + header->e_shoff);
  for (const Elf64_Shdr *table = sections; table < sections + header->e_shnum; table++) {
    if (table->sh_type != SHT_DYNSYM) continue;
    const char *names = (const char *)base + sections[table->sh_link].sh_offset;
    const Elf64_Sym *symbols = (const void *)(base + table->sh_offset);
    for (size_t i = 0; i < table->sh_size / sizeof *symbols; i++)
      if (same_text(names + symbols[i].st_name, name)) return base + symbols[i].st_value;
  }
  return NULL;
}

/* A function that makes the system call with its own first three arguments. */
static unsigned char *calling_stub(uint32_t number) {
  unsigned char *stub = take_stub(0);
  if (!stub) urdb_die("this C library makes system calls in too many places");
  unsigned char *at = emit(stub, "\xb8", number);
  at = emit(at, "\x48\x8d\x0d", JUMP_SIZE); /* resume at the ret */
  *emit_relative(at, "\xe9", (uintptr_t)hook_entry) = 0xc3;
  return stub;
}

bool patch_vdso(void) {
  struct library vdso = library_around(getauxval(AT_SYSINFO_EHDR));
  if (!vdso.inside) return true;
  if (protect(vdso.inside, vdso.code_size, WRITABLE_CODE) < 0) return false;
  for (size_t i = 0; i < URDB_COUNT(vdso_calls); i++) {
    unsigned char *function = vdso_function(vdso.code, vdso_calls[i].name);
    if (function) write_jump_by_rax(function, (uintptr_t)calling_stub(vdso_calls[i].number));
  }
  protect(vdso.inside, vdso.code_size, PROT_READ | PROT_EXEC);
  return true;
}

/* libc finds the function's address among the loader's constants. */
bool patch_use_of_vdso_entropy(void) {
  unsigned char *vdso = (unsigned char *)getauxval(AT_SYSINFO_EHDR);
  unsigned char *function = vdso ? vdso_function(vdso, "__vdso_getrandom") : NULL;
  struct library loader = library_around(_r_debug.r_brk);
  unsigned char **words = (unsigned char **)loader.constants;
  for (size_t i = 0; function && i < loader.constants_size / sizeof *words; i++) {
    if (words[i] != function) continue;
    if (protect((uintptr_t)&words[i], sizeof *words, PROT_READ | PROT_WRITE) < 0) return false;
    words[i] = calling_stub(SYS_getrandom);
  }
  return true;
}

long patch_catch_the_rest(void) {
  return urdb_sys(SYS_prctl, PR_SET_SYSCALL_USER_DISPATCH, 1, code_start, code_end - code_start, 0);
}

const char *patch_everything(void) {
  if (patch_libc() == PATCH_FORBIDDEN || !patch_vdso())
    return "this system does not let a process change its own code or its vDSO";
  if (patch_catch_the_rest() < 0)
    return "live checkpoints need syscall user dispatch, which came with Linux 5.11";
  return NULL;
}

uintptr_t patch_clone_stub(uintptr_t resume) {
  static struct {
    uintptr_t resume, stub;
  } known[64];
  static size_t count;
  for (size_t i = 0; i < count && i < URDB_COUNT(known); i++)
    if (__atomic_load_n(&known[i].resume, __ATOMIC_ACQUIRE) == resume) return known[i].stub;
  size_t slot = __atomic_fetch_add(&count, 1, __ATOMIC_RELAXED);
  unsigned char *stub = take_stub(0);
  if (!stub || slot >= URDB_COUNT(known)) urdb_die("the program calls clone from too many places");
  copy_bytes(stub, "\x0f\x05\x48\xb9", 4); /* syscall; movabs $resume, %rcx */
  copy_bytes(stub + 4, &resume, sizeof resume);
  emit_relative(stub + 12, "\xe9", (uintptr_t)after_clone);
  known[slot].stub = (uintptr_t)stub;
  __atomic_store_n(&known[slot].resume, resume, __ATOMIC_RELEASE);
  return (uintptr_t)stub;
}
