/* The threads that are alive, their records and their names. */
#include <sys/prctl.h>

#include "threads.h"

URDB_THREAD struct thread *self;
size_t thread_count;

static struct thread *spare;
/* glibc names another thread by writing to its file in /proc. */
static URDB_THREAD struct {
  long descriptor, tid;
} naming;

void registry_start(void) {
  self = urdb_allocate(sizeof *self);
  self->shown.pointer = (uintptr_t)__builtin_thread_pointer();
  self->tid = urdb_sys(SYS_gettid);
  self->timer = -1;
  size_t size;
  urdb_sys(SYS_get_robust_list, 0, &self->robust_list, &size);
  registry_add(self);
  urdb_turns.running = &self->shown;
}

void registry_start_afresh(void) {
  urdb_turns.threads = self->shown.next = NULL;
  urdb_turns.last_id = thread_count = 0;
  urdb_turns.end_tick = URDB_NEVER;
  urdb_main_thread = true;
  self->tid = urdb_sys(SYS_gettid);
  self->timer = -1;
  self->tid_to_clear = self->robust_list = NULL;
  registry_add(self);
  futex_start_afresh();
  turns_start();
  fibers_start();
  deadlock_start_afresh();
}

static struct thread *take_spare(struct thread *wanted) {
  struct thread **link = &spare;
  while (wanted && *link && *link != wanted) link = &(*link)->next_queued;
  struct thread *found = *link;
  if (found) *link = found->next_queued;
  return found;
}

struct thread *registry_take(struct thread *wanted) {
  struct thread *thread = take_spare(wanted);
  if (!thread) {
    long stack = signals_map_stack(wanted ? (long)stack_of(wanted) : 0, sizeof *thread);
    return stack < 0 ? NULL : (struct thread *)(stack + RUNTIME_STACK_SIZE);
  }
  for (char *byte = (char *)thread; byte < (char *)thread->loans; byte++) *byte = 0;
  return thread;
}

void registry_give_back(struct thread *thread) {
  thread->next_queued = spare;
  spare = thread;
}

static struct urdb_thread **link_to(const struct urdb_thread *thread) {
  struct urdb_thread **link = &urdb_turns.threads;
  while (*link != thread) link = &(*link)->next;
  return link;
}

void registry_add(struct thread *thread) {
  thread->shown.id = ++urdb_turns.last_id;
  *link_to(NULL) = &thread->shown;
  thread_count++;
}

void registry_remove(struct thread *thread) {
  *link_to(&thread->shown) = thread->shown.next;
  thread_count--;
}

static void set_name(struct thread *thread, const char *name, size_t size) {
  char *kept = thread->shown.name;
  size_t length = 0;
  for (; length < size && length < sizeof thread->shown.name - 1 && name[length]; length++)
    kept[length] = name[length];
  kept[length] = '\0';
}

static void note_opening(const char *path, long descriptor) {
  const char *rest = after_prefix(path, "/proc/self/task/");
  long tid = rest ? (long)leading_decimal(rest) : 0;
  while (rest && *rest && *rest != '/') rest++;
  naming.tid = tid && same_text(rest, "/comm") ? tid : 0;
  naming.descriptor = descriptor;
}

void registry_note(const struct call *call, long result) {
  const long *arg = call->arg;
  if (result < 0) return;
  switch (call->number) {
    case SYS_set_tid_address:
      self->tid_to_clear = (uint32_t *)arg[0];
      return;
    case SYS_set_robust_list:
      self->robust_list = (void *)arg[0];
      return;
    case SYS_prctl:
      if ((int)arg[0] == PR_SET_NAME) set_name(self, (char *)arg[1], SIZE_MAX);
      return;
    case SYS_openat:
      return note_opening((char *)arg[1], result);
    case SYS_close:
      naming.tid = 0;
      return;
    case SYS_write:
      if (!naming.tid || (int)arg[0] != naming.descriptor) return;
      EACH_THREAD (each)
        if (each->tid == naming.tid) set_name(each, (char *)arg[1], (size_t)result);
  }
}

/* AgentExecution.java reads this. */
void registry_put_all(void) {
  EACH_THREAD (each) {
    const struct thread *awaited = deadlock_awaited(each);
    urdb_put_number(each->shown.id);
    urdb_put_text(each->shown.name);
    urdb_put_number(awaited ? awaited->shown.id : 0);
    urdb_put_number(each->shown.birth.thread);
    urdb_put_number(each->shown.birth.call);
    urdb_put_number(each->shown.birth.tick);
    urdb_put_number(each->shown.birth.progress);
  }
}
