/* Threads begin and end. What the kernel would write to memory then, we write under the turn. */
#include <linux/futex.h>
#include <linux/sched.h>

#include "threads.h"

/* The stack that switch_resume takes its registers and its return address from. */
#define FIBER_WORDS 8

struct birth {
  uint64_t flags;
  uintptr_t stack_top, pointer;
  uint32_t *parent_tid, *child_tid;
};

static struct birth birth_of(const struct call *call) {
  const long *arg = call->arg;
  struct clone_args wish = {0};
  if (call->number == SYS_clone)
    return (struct birth){(uint32_t)arg[0], arg[1], arg[4], (void *)arg[2], (void *)arg[3]};
  careful_copy(&wish, (void *)arg[0], CLONE_ARGS_SIZE_VER0);
  return (struct birth){wish.flags, wish.stack + wish.stack_size, wish.tls,
                        (void *)wish.parent_tid, (void *)wish.child_tid};
}

/* Our own variables are thread-local, so the thread must have glibc's kind of storage. */
bool life_is_birth(const struct call *call) {
  if (call->number != SYS_clone && call->number != SYS_clone3) return false;
  struct birth birth = birth_of(call);
  uint64_t needed = CLONE_VM | CLONE_THREAD;
  if ((birth.flags & (needed | CLONE_VFORK | CLONE_PIDFD)) != needed || !birth.stack_top)
    return false;
  if (!(birth.flags & CLONE_SETTLS)) return true;
  uintptr_t first_word = 0;
  careful_copy(&first_word, (void *)birth.pointer, sizeof first_word);
  return first_word && first_word == birth.pointer;
}

/*
 * Copies the thread-local storage of the starter, for a thread that would share it. glibc does not
 * say how large that is.
 */
static uintptr_t copy_storage(struct thread *thread) {
  char *own = __builtin_thread_pointer(), *copy = thread->storage + STORAGE_BELOW;
  copy += (uintptr_t)own % URDB_PAGE;
  for (long at = -((long)own % URDB_PAGE) - STORAGE_BELOW; at < (long)URDB_PAGE; at += URDB_PAGE)
    careful_copy(copy + at, own + at, URDB_PAGE);
  return *(uintptr_t *)copy = (uintptr_t)copy;
}

/* It cannot take turns, since it has its own pid and signals. So it goes unobserved. */
void life_set_apart(struct call *call) {
  uint64_t telling = CLONE_VM | CLONE_VFORK | CLONE_SETTLS | CLONE_UNTRACED;
  if (call->number != SYS_clone || (call->arg[0] & telling) != CLONE_VM) return;
  struct thread *record = registry_take(NULL);
  if (!record) return;
  struct urdb_thread child = {.pointer = copy_storage(record)};
  URDB_IN_THREAD(&child, urdb_on_timeline) = URDB_IN_THREAD(&child, urdb_main_thread) = false;
  URDB_IN_THREAD(&child, urdb_stack_bottom) = URDB_IN_THREAD(&child, urdb_stack_top) = NULL;
  URDB_IN_THREAD(&child, self) = NULL;
  URDB_IN_THREAD(&child, urdb_inside) = 1; /* so that it makes no stops */
  URDB_IN_THREAD(&child, spawn_is_apart) = futex_child_shares_memory = true;
  call->arg[3] = (long)shared_real_address((void *)call->arg[3]);
  call->arg[0] |= CLONE_SETTLS;
  call->arg[4] = (long)child.pointer;
}

static void settle_in(struct thread *thread) {
  self = thread;
  urdb_main_thread = false;
  urdb_on_timeline = true;
  urdb_inside = 1;
  blocked_in_name = thread->first_blocked_in_name;
  signals_use_stack(stack_of(thread));
}

static __attribute__((noreturn)) void run_program(struct thread *thread) {
  fibers_begin_turn();
  load_vectors(&thread->vectors);
  hook_finish(&thread->first_registers, 0);
  hook_leave(&thread->first_registers);
}

static void begin_as_thread(struct thread *thread) {
  settle_in(thread);
  if (patch_catch_the_rest() < 0) urdb_die("cannot watch a new thread's system calls");
  preempt_start_timer();
  signals_mask(SIG_SETMASK, thread->mask);
  turns_await();
  run_program(thread);
}

static void begin_as_fiber(void) {
  struct thread *thread = NULL;
  EACH_THREAD (each)
    if (each->shown.pointer == (uintptr_t)__builtin_thread_pointer()) thread = each;
  settle_in(thread);
  run_program(thread);
}

static void note_origin(struct thread *thread, const struct call *call) {
  ucontext_t context;
  hook_context(call, &context);
  bool knows_call = urdb_tracer_innermost_call && !urdb_halted;
  thread->shown.birth.thread = self->shown.id;
  thread->shown.birth.call = knows_call ? urdb_tracer_innermost_call(&context) : 0;
  thread->shown.birth.tick = urdb_tracer_tick();
  thread->shown.birth.progress = urdb_engine_progress();
}

static void prepare(struct thread *thread, const struct call *call, const struct birth *birth) {
  save_vectors(&thread->vectors);
  note_origin(thread, call);
  load_vectors(&thread->vectors);
  thread->shown.pointer = birth->flags & CLONE_SETTLS ? birth->pointer : copy_storage(thread);
  thread->shown.stack_top = birth->stack_top;
  thread->shown.context = &thread->context;
  thread->tid_to_clear = birth->flags & CLONE_CHILD_CLEARTID ? birth->child_tid : NULL;
  thread->mask = signals_mask(SIG_BLOCK, 0);
  thread->first_blocked_in_name = blocked_in_name;
  thread->first_registers = *call;
  thread->first_registers.stack = birth->stack_top;
  hook_context(&thread->first_registers, &thread->context);
  thread->context.uc_mcontext.fpregs = (void *)&thread->vectors;
  /* The fiber's words are above the stack that the kernel's thread starts on. */
  uintptr_t *fiber = (uintptr_t *)thread - FIBER_WORDS - 1;
  fiber[FIBER_WORDS - 1] = (uintptr_t)begin_as_fiber;
  thread->fiber = fiber;
}

static void admit(struct thread *thread, const struct birth *birth, long tid) {
  thread->tid = tid;
  uint32_t word = (uint32_t)tid;
  if (birth->flags & CLONE_PARENT_SETTID) careful_copy(birth->parent_tid, &word, sizeof word);
  if (birth->flags & CLONE_CHILD_SETTID) careful_copy(birth->child_tid, &word, sizeof word);
  /* The main thread's was set before we came, at the same place in its own storage. */
  if (urdb_main_thread && !self->tid_to_clear && birth->flags & CLONE_SETTLS &&
      (uintptr_t)thread->tid_to_clear - birth->pointer < URDB_PAGE)
    self->tid_to_clear =
        (void *)(self->shown.pointer + (uintptr_t)thread->tid_to_clear - birth->pointer);
  spawn_saw_threads = true;
  registry_add(thread);
}

static struct thread *newest;

long life_start_thread(const struct call *call) {
  struct birth birth = birth_of(call);
  struct thread *thread = thread_count < MOST_THREADS ? registry_take(NULL) : NULL;
  if (!thread) return -EAGAIN;
  prepare(thread, call, &birth);
  void **stack = (void **)thread - 2 * FIBER_WORDS;
  stack[0] = begin_as_thread;
  stack[1] = thread;
  signals_mask(SIG_BLOCK, ~0UL); /* until it has a stack for them */
  long flags = ((long)birth.flags | CLONE_SETTLS) & ~(CLONE_PARENT_SETTID | CLONE_CHILD_SETTID);
  long tid = clone_thread(flags, stack, NULL, birth.child_tid, thread->shown.pointer);
  signals_mask(SIG_SETMASK, thread->mask);
  if (tid < 0) return registry_give_back(thread), tid;
  if (self->timer < 0) preempt_start_timer();
  self->is_starter = true;
  thread->priority = chaos_priority(thread);
  turns_lock();
  admit(newest = thread, &birth, tid);
  turns_make_ready(thread);
  turns_unlock();
  if (urdb_turns.chaos && urdb_tracer_plan_turn) urdb_tracer_plan_turn();
  return tid;
}

long life_record_birth(const struct call *call) {
  static bool told;
  if (thread_count == MOST_THREADS && !told) {
    told = true;
    hook_event(URDB_ON_TROUBLE, call, "too many threads");
    return RETRY;
  }
  long tid = life_start_thread(call);
  record_outcome(call, tid, 0);
  if (tid > 0) log_write(&newest, sizeof newest);
  return tid;
}

bool life_replay_birth(const struct call *call, long tid, uint64_t progress) {
  struct birth birth = birth_of(call);
  log_read(&newest, sizeof newest);
  if (!registry_take(newest)) return false;
  prepare(newest, call, &birth);
  newest->shown.birth.progress = progress;
  admit(newest, &birth, tid);
  return true;
}

static void wake_one(uint32_t *word) {
  if (!urdb_engine_in_copy())
    futex_wake(shared_real_address(word), 1, FUTEX_BITSET_MATCH_ANY, true);
}

static void give_up_mutex(const struct robust_list_head *head, struct robust_list *entry) {
  uint32_t *word = (uint32_t *)(((uintptr_t)entry & ~1UL) + head->futex_offset), value;
  if (!careful_copy(&value, word, sizeof value) || (value & FUTEX_TID_MASK) != self->tid) return;
  value = (value & FUTEX_WAITERS) | FUTEX_OWNER_DIED;
  if (careful_copy(word, &value, sizeof value)) wake_one(word);
}

/* Each robust mutex that the thread holds tells its next owner so. */
static void give_up_robust_mutexes(void) {
  struct robust_list_head head;
  if (!self->robust_list || !careful_copy(&head, self->robust_list, sizeof head)) return;
  struct robust_list *entry = head.list.next, *next;
  for (int left = ROBUST_LIST_LIMIT; left && entry != self->robust_list; left--, entry = next) {
    if (!careful_copy(&next, (void *)((uintptr_t)entry & ~1UL), sizeof next)) break;
    give_up_mutex(&head, entry);
  }
  if (head.list_op_pending) give_up_mutex(&head, head.list_op_pending);
}

void life_end(long status) {
  struct thread *thread = self;
  give_up_robust_mutexes();
  if (thread->tid_to_clear && careful_copy(thread->tid_to_clear, &(uint32_t){0}, sizeof(uint32_t)))
    wake_one(thread->tid_to_clear);
  if (!urdb_main_thread) registry_give_back(thread);
  if (urdb_engine_in_copy()) return registry_remove(thread), fibers_follow_log_for_good();
  signals_mask(SIG_BLOCK, ~0UL);
  urdb_sys(SYS_set_tid_address, NULL);
  urdb_sys(SYS_set_robust_list, NULL, sizeof(struct robust_list_head));
  urdb_sys(SYS_timer_delete, thread->timer);
  fibers_end_turn(SYS_exit);
  turns_exit(status);
}
