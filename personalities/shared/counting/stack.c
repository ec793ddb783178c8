/* A shadow of each thread's stack, which gives every call an identity. */
#include <pthread.h>
#include <sys/mman.h>

#include "counting.h"

#define DEEPEST 2000000
#define DEEPEST_IN_THREAD 100000

URDB_THREAD struct stack stack;

static pthread_key_t thread_end;

static void free_stack(void *bottom) {
  stack = (struct stack){0};
  munmap(bottom, DEEPEST_IN_THREAD * sizeof *stack.bottom);
}

/*
 * Another thread's shadow stack is mapped through libc, so that the log has the call and a replay
 * gets the same address.
 */
void stack_start_thread(void) {
  static struct code no_code;
  if (stack.bottom) return;
  size_t depth = urdb_main_thread ? DEEPEST : DEEPEST_IN_THREAD;
  struct activation *bottom;
  if (urdb_main_thread) {
    pthread_key_create(&thread_end, free_stack);
    bottom = urdb_allocate(depth * sizeof *bottom);
  } else {
    bottom = mmap(NULL, depth * sizeof *bottom, PROT_READ | PROT_WRITE,
                  MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (bottom == MAP_FAILED) urdb_die("there is no memory to trace another thread");
    pthread_setspecific(thread_end, bottom);
  }
  bottom->code = &no_code;
  stack = (struct stack){bottom, bottom, bottom + depth - 1};
}

const struct stack *stack_of(uint64_t thread) {
  const struct urdb_thread *other = urdb_waiting_thread(thread);
  return other ? &URDB_IN_THREAD(other, stack) : &stack;
}

void stack_each_call(void (*visit)(struct activation *call, void *state), void *state) {
  const struct urdb_thread *thread = urdb_turns.threads;
  do {
    const struct stack *calls = thread ? &URDB_IN_THREAD(thread, stack) : &stack;
    for (struct activation *call = calls->top; call > calls->bottom; call--) visit(call, state);
  } while (thread && (thread = thread->next));
}

struct search {
  const void *frame;
  uint64_t id;
  const struct activation *found;
};

static void compare(struct activation *call, void *state) {
  struct search *search = state;
  bool is_it = search->id ? call->id == search->id : call->frame == search->frame;
  if (!search->found && is_it) search->found = call;
}

const struct activation *stack_find(const void *frame) {
  struct search search = {.frame = frame};
  stack_each_call(compare, &search);
  return search.found;
}

const struct activation *stack_find_call(uint64_t id) {
  struct search search = {.id = id};
  stack_each_call(compare, &search);
  return search.found;
}
