/* A digest of the program's state, by which a replay checks itself. */
#include <fcntl.h>

#include "native.h"

/* Enough to catch a replay that has gone astray, at a few microseconds a halt. */
#define QUICK_BYTES (32UL << 10)
/* A larger one is mere address space, such as AddressSanitizer's shadow of all memory. */
#define LARGEST_HASHED_MAPPING (1UL << 40)

extern void *__libc_stack_end;

struct digest {
  uint64_t hash;
  uintptr_t sp;
  bool with_stack, thorough;
};

/* Pages of zeros are left out, so it does not matter how the kernel has cut up the mappings. */
static void hash_pages(struct digest *digest, uintptr_t start, uintptr_t end) {
  for (uintptr_t page = start; page < end; page += URDB_PAGE) {
    uint64_t hash = urdb_hash(0, (void *)page, URDB_PAGE);
    if (hash) digest->hash += urdb_mix(hash, page);
  }
}

/* The heap, and what the program has mapped since we started, but for threads' stacks. */
static void hash_mapping(char *line, void *state) {
  uintptr_t start = parse_hex(&line);
  line++;
  uintptr_t end = parse_hex(&line);
  bool ours = (uintptr_t)urdb_stack_top - 1 - start < end - start || end > urdb_arena_start();
  bool anonymous = after_prefix(line, " rw-p 00000000 00:00 0");
  if (anonymous && !ours && end - start < LARGEST_HASHED_MAPPING && !threads_use(start, end))
    hash_pages(state, start, end);
}

static void hash_memory(void *state) {
  struct digest *digest = state;
  size_t most = digest->thorough ? SIZE_MAX : QUICK_BYTES;
  size_t depth = (uintptr_t)__libc_stack_end - digest->sp;
  bool in_handler =
      digest->sp - (uintptr_t)urdb_stack_bottom < (size_t)(urdb_stack_top - urdb_stack_bottom);
  if (digest->with_stack && !in_handler && digest->sp > urdb_arena_start())
    digest->hash = urdb_hash(digest->hash, (void *)digest->sp, depth < most ? depth : most);
  digest->hash = plan_hash_data(digest->hash, most);
  if (digest->thorough) urdb_each_mapping(hash_mapping, digest);
}

uint64_t fingerprint(ucontext_t *context, bool in_call, bool thorough) {
  static const int kept[] = {REG_RSP, REG_RBP, REG_RBX, REG_R12, REG_R13, REG_R14, REG_R15};
  const greg_t *registers = registers_of(context);
  /* A call that a pause cut short may already have written to the stack. */
  struct digest digest = {urdb_engine_progress(), (uintptr_t)registers[REG_RSP],
                          !in_call || thorough, thorough};
  digest.hash = urdb_mix(digest.hash, plan_original((uintptr_t)registers[REG_RIP]));
  for (size_t i = 0; i < URDB_COUNT(kept); i++)
    digest.hash = urdb_mix(digest.hash, (uint64_t)registers[kept[i]]);
  access_guarded(hash_memory, &digest);
  return digest.hash;
}

uint64_t fingerprint_of_path(ucontext_t *context) {
  return urdb_mix(frames_own_chain(context), clock_now());
}
