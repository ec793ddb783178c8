/*
 * The kernel finishes a blocked call whenever it can, also during another thread's turn. So it is
 * given room of ours to write to, and the program gets the bytes when this thread has the turn.
 */
#include <sys/socket.h>

#include "threads.h"

enum filling { EMPTY, FILLED };

static URDB_THREAD bool failed;

static void *lend(const void *programs, size_t size, enum filling filling) {
  struct thread *thread = self;
  char *ours = thread->room + thread->room_used;
  if (!programs) return NULL;
  failed |= size > ROOM_SIZE - thread->room_used || thread->loan_count == MOST_LOANS;
  if (failed) return NULL;
  thread->room_used += size;
  thread->loans[thread->loan_count++] = (struct loan){ours, (char *)programs, size};
  if (filling == FILLED) failed = !careful_copy(ours, programs, size);
  return failed ? NULL : ours;
}

/* A read may give less than was asked for. Some room is kept for the call's other outputs. */
static size_t affordable(size_t size, bool wants_all) {
  size_t used = self->room_used + URDB_PAGE, left = used < ROOM_SIZE ? ROOM_SIZE - used : 0;
  return size < left || wants_all ? size : left;
}

static struct iovec *lend_vectors(const struct iovec *programs, size_t count, bool wants_all) {
  struct iovec *vectors = lend(programs, (uint32_t)count * sizeof *vectors, FILLED);
  for (size_t i = 0; vectors && i < (uint32_t)count; i++) {
    vectors[i].iov_len = affordable(vectors[i].iov_len, wants_all);
    vectors[i].iov_base = lend(vectors[i].iov_base, vectors[i].iov_len, EMPTY);
  }
  return vectors;
}

static struct msghdr *lend_message(const struct msghdr *programs, bool wants_all) {
  struct msghdr *message = lend(programs, sizeof *message, FILLED);
  if (!message) return NULL;
  message->msg_name = lend(message->msg_name, message->msg_namelen, FILLED);
  message->msg_control = lend(message->msg_control, message->msg_controllen, FILLED);
  message->msg_iov = lend_vectors(message->msg_iov, message->msg_iovlen, wants_all);
  return message;
}

static void *lend_output(const struct output *output, struct call *call) {
  void *memory = (void *)call->arg[output->argument];
  long *other = &call->arg[output->other], *count = &call->arg[output->argument + 1];
  switch ((enum extent)output->extent) {
    case NO_OUTPUT:
      break;
    case FIXED:
      return lend(memory, output->size, FILLED);
    case PER_RESULT:
    case RESULT_UP_TO_ARGUMENT: {
      bool wants_all = call->number == SYS_recvfrom && (call->arg[3] & MSG_WAITALL);
      size_t size = output->size == 1 ? (size_t)*count : (uint32_t)*count * (size_t)output->size;
      size = affordable(size, wants_all);
      *count = (long)(size / output->size);
      return lend(memory, size, EMPTY);
    }
    case PER_ARGUMENT:
      return lend(memory, (uint32_t)*other * (size_t)output->size, FILLED);
    case WITH_LENGTH:
      *other = (long)lend((void *)*other, sizeof(socklen_t), FILLED);
      return *other ? lend(memory, *(socklen_t *)*other, FILLED) : memory;
    case VECTORS:
      return lend_vectors(memory, (size_t)*other, false);
    case DESCRIPTOR_SET:
      return lend(memory, ((uint32_t)*other + 63) / 64 * sizeof(uint64_t), FILLED);
  }
  return memory;
}

bool room_lend(struct call *call) {
  self->room_used = self->loan_count = failed = 0;
  const struct output *outputs = calls_outputs(call->number);
  for (const struct output *output = outputs; output < outputs + MOST_OUTPUTS; output++)
    if (call->arg[output->argument]) call->arg[output->argument] = (long)lend_output(output, call);
  if (call->number == SYS_recvmsg)
    call->arg[1] = (long)lend_message((void *)call->arg[1], call->arg[2] & MSG_WAITALL);
  return !failed;
}

static void pay_back(void *ours, size_t size) {
  for (const struct loan *loan = self->loans; loan < self->loans + self->loan_count; loan++) {
    size_t offset = (size_t)((char *)ours - loan->ours);
    if (offset < loan->size) failed |= !careful_copy(loan->programs + offset, ours, size);
  }
}

long room_pay_back(const struct call *lent, long result, uint32_t capacity) {
  failed = false;
  calls_transfer(lent, result, capacity, pay_back);
  return failed ? -EFAULT : result;
}
