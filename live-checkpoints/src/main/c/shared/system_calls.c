/*
 * System calls that are given watched memory, or change its mappings. Most others bring "news": the
 * program could learn from them that the memory has changed, so the twin is compared again.
 */
#include <limits.h>
#include <sys/shm.h>
#include <sys/socket.h>

#include "shared.h"

void *shared_real_address(void *address) {
  return regions_find_watched((uintptr_t)address) ? backing_of((uintptr_t)address) : address;
}

bool shared_is_backing(const void *address) {
  return regions_find_watched((uintptr_t)backing_of((uintptr_t)address));
}

bool shared_is_known(uintptr_t address) { return regions_find(address); }

void shared_give_back_all(void) {
  if (region_count) robust_give_back(), regions_give_back(0, 1UL << 47);
}

void shared_confine(void) { regions_confine(); }

void shared_drop_backings(void) {
  EACH_REGION (each) {
    if (each->has_backing) urdb_sys(SYS_munmap, backing_of(each->start), size_of(each));
    each->has_backing = false;
  }
}

void shared_end_look(void) { open_pages_end_look(); }

/* The arguments, as bits, that are never addresses in this process, though they may look it. */
static unsigned foreign_arguments(const struct call *call) {
  switch (call->number) {
    case SYS_mmap: case SYS_munmap: case SYS_mprotect: case SYS_mremap: case SYS_brk:
    case SYS_shmat: case SYS_shmdt: case SYS_arch_prctl: case SYS_set_tid_address:
    case SYS_set_robust_list: case SYS_sigaltstack: case SYS_clone: case SYS_clone3:
    case SYS_ptrace:
      return ~0U;
    case SYS_lseek: case SYS_pread64: case SYS_pwrite64:
      return call->number == SYS_lseek ? 2 : 8;
    default:
      return 0;
  }
}

static bool takes_vectors(long number) {
  return number == SYS_readv || number == SYS_writev || number == SYS_preadv ||
         number == SYS_pwritev || number == SYS_preadv2 || number == SYS_pwritev2 ||
         number == SYS_vmsplice || number == SYS_process_vm_readv ||
         number == SYS_process_vm_writev;
}

/* Returns `given` if none of its buffers is watched. */
static struct iovec *with_real_buffers(struct iovec *given, size_t count, struct iovec *ours) {
  bool any = false;
  if (count > IOV_MAX || !careful_copy(ours, given, count * sizeof *ours)) return given;
  for (struct iovec *each = ours; each < ours + count; each++) {
    any |= regions_find_watched((uintptr_t)each->iov_base) != NULL;
    each->iov_base = shared_real_address(each->iov_base);
  }
  return any ? ours : given;
}

static long with_real_message(struct call *call, call_maker *make, void *state) {
  struct iovec vectors[IOV_MAX];
  struct msghdr message, *given = (struct msghdr *)call->arg[1];
  if (!careful_copy(&message, given, sizeof message) ||
      with_real_buffers(message.msg_iov, message.msg_iovlen, vectors) != vectors)
    return make(call, state);
  struct iovec *programs = message.msg_iov;
  message.msg_iov = vectors;
  call->arg[1] = (long)&message;
  long result = make(call, state);
  message.msg_iov = programs;
  if (call->number == SYS_recvmsg && result >= 0) careful_copy(given, &message, sizeof message);
  return result;
}

static long with_real_addresses(const struct call *given, call_maker *make, void *state) {
  struct iovec vectors[IOV_MAX];
  struct call call = *given;
  unsigned foreign = foreign_arguments(given);
  if (takes_vectors(call.number))
    call.arg[1] = (long)with_real_buffers((void *)call.arg[1], (size_t)call.arg[2], vectors);
  for (size_t i = 0; i < URDB_COUNT(call.arg); i++)
    if (!(foreign >> i & 1)) call.arg[i] = (long)shared_real_address((void *)call.arg[i]);
  bool has_message = call.number == SYS_sendmsg || call.number == SYS_recvmsg;
  return has_message ? with_real_message(&call, make, state) : make(&call, state);
}

/* The kernel must move the real mapping. No replay repeats this call, so nothing need be logged. */
static long remap(struct call *call, const struct region region, call_maker *make, void *state) {
  uintptr_t old = (uintptr_t)call->arg[0];
  size_t old_size = (size_t)call->arg[1], new_size = (size_t)call->arg[2];
  size_t lent = old_size ? old_size : region.end - old;
  regions_give_back(old, lent);
  long moved = make(call, state);
  bool old_stays = moved < 0 || !old_size || call->arg[3] & MREMAP_DONTUNMAP;
  bool dormant = region.dormant && old_size;
  if (moved >= 0) regions_forget((uintptr_t)moved, new_size);
  if (old_stays) shared_watch(old, lent, region.protection, dormant);
  if (moved >= 0) shared_watch((uintptr_t)moved, new_size, region.protection, dormant);
  struct region *stayed = regions_find(old), *went = regions_find((uintptr_t)moved);
  if (stayed) stayed->segment = region.segment;
  if (went && region.segment) went->segment = region.segment + ((uintptr_t)moved - old);
  return moved;
}

long shared_make_call(struct call *call, call_maker *make, void *state) {
  if (!region_count) return make(call, state);
  const struct region *first = regions_find((uintptr_t)call->arg[0]);
  if (call->number == SYS_mremap && first) return remap(call, *first, make, state);
  if (call->number == SYS_shmdt) regions_give_back_segment((uintptr_t)call->arg[0]);
  long refused = call->number == SYS_mprotect
                     ? regions_protect_backing(call->arg[0], call->arg[1], (int)call->arg[2])
                     : 0;
  if (refused) return refused;
  if (foreign_arguments(call) == ~0U) return make(call, state);
  long result = with_real_addresses(call, make, state);
  if (result != -EFAULT || urdb_engine_in_copy()) return result;
  /* An address may be in a structure that we do not know. No other thread must run meanwhile. */
  regions_lend(true);
  do interrupted = false, result = direct_call(call);
  while (result == RETRY);
  regions_lend(false);
  return result;
}

bool shared_watch(uintptr_t start, size_t size, int protection, bool dormant) {
  if (!regions_add(start, size, protection, dormant && size <= LARGEST_COPIED_MAPPING))
    return false;
  struct region *region = regions_find_watched(start);
  if (region) twin_fill_new(region);
  return true;
}

void shared_watch_segment(uintptr_t start, size_t size, int protection) {
  if (shared_watch(start, size, protection, false)) regions_find(start)->segment = start;
}

void shared_follow_mappings(const struct call *call, long result) {
  const long *arg = call->arg;
  if (result < 0 || !region_count) return;
  if (call->number == SYS_mmap || call->number == SYS_munmap)
    regions_forget(call->number == SYS_mmap ? result : arg[0], (size_t)arg[1]);
  else if (call->number == SYS_mprotect)
    regions_note_protection(arg[0], (size_t)arg[1], (int)arg[2]);
  else if (call->number == SYS_mremap && !regions_find((uintptr_t)result))
    regions_forget(result, (size_t)arg[2]);
}

/*
 * Calls that tell the program nothing of other processes. After any other, it could know that the
 * memory has changed, and so must the user.
 */
static bool brings_no_news(const struct call *call) {
  switch (call->number) {
    case SYS_clock_gettime: case SYS_gettimeofday: case SYS_time: case SYS_getpid: case SYS_gettid:
    case SYS_getrandom: case SYS_getcpu: case SYS_sched_yield: case SYS_getrusage:
      return true;
    default:
      return calls_treatment(call) == REPEATED && call->number != SYS_madvise;
  }
}

void shared_take_news(const struct call *call) {
  if (!region_count) return;
  open_pages_close_all();
  if (!call || !brings_no_news(call)) twin_refresh_all();
}

void shared_note_waiting(void) { open_pages_close_all(); }

bool shared_wakes_before(const struct call *call) {
  return region_count && spawn_forks(call) && regions_any_dormant();
}

void shared_wake(void) { regions_wake_dormant(); }
