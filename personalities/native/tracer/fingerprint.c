/* A digest of the program's state, by which a replay checks itself. */
#include "native.h"

/* Enough to catch a replay that has gone astray, at a few microseconds a halt. */
#define QUICK_BYTES (32UL << 10)
/* A stack pointer further down than this is on some other stack, such as a coroutine's. */
#define LARGEST_THREAD_STACK (1UL << 30)

extern void *__libc_stack_end;

struct digest {
  uint64_t hash;
  uintptr_t sp;
  bool with_stack;
};

/* Zero for a stack that is not the program's. */
static size_t depth_of(uintptr_t sp) {
  if (sp - (uintptr_t)urdb_stack_bottom < (size_t)(urdb_stack_top - urdb_stack_bottom)) return 0;
  if (urdb_main_thread) return sp > urdb_arena_start() ? (uintptr_t)__libc_stack_end - sp : 0;
  size_t depth = urdb_turns.running->stack_top - sp;
  return depth < LARGEST_THREAD_STACK ? depth : 0;
}

static void hash_memory(void *state) {
  struct digest *digest = state;
  size_t depth = digest->with_stack ? depth_of(digest->sp) : 0;
  digest->hash =
      urdb_hash(digest->hash, (void *)digest->sp, depth < QUICK_BYTES ? depth : QUICK_BYTES);
  digest->hash = plan_hash_data(digest->hash, QUICK_BYTES);
}

uint64_t fingerprint(ucontext_t *context, bool in_call) {
  static const int kept[] = {REG_RSP, REG_RBP, REG_RBX, REG_R12, REG_R13, REG_R14, REG_R15};
  const greg_t *registers = registers_of(context);
  /* A call that a pause cut short may already have written to the stack. */
  struct digest digest = {urdb_engine_progress(), (uintptr_t)registers[REG_RSP], !in_call};
  digest.hash = urdb_mix(digest.hash, plan_original((uintptr_t)registers[REG_RIP]));
  for (size_t i = 0; i < URDB_COUNT(kept); i++)
    digest.hash = urdb_mix(digest.hash, (uint64_t)registers[kept[i]]);
  access_guarded(hash_memory, &digest);
  return digest.hash;
}

uint64_t fingerprint_of_path(ucontext_t *context) {
  return urdb_mix(frames_own_chain(context), clock_now());
}
