/*
 * Keeps what the program prints in the log, so that a text can be found with no replay. Each piece
 * links to the one before it, and LoggedOutput.java reads the chain.
 */
#include <sys/uio.h>

#include "live.h"

struct piece {
  uint64_t previous, tick, thread, call, time, size;
};

/* The place in the log of the latest piece, or zero. */
uint64_t output_latest;

static bool is_output(const struct call *call, long result) {
  bool writes = call->number == SYS_write || call->number == SYS_writev;
  return writes && result > 0 && ((int)call->arg[0] == 1 || (int)call->arg[0] == 2);
}

void output_record(const struct call *call, long result) {
  uint64_t place = urdb_engine_progress();
  /* With no progress, the log is not open yet. */
  if (!is_output(call, result) || !place) return;
  ucontext_t context;
  hook_context(call, &context);
  struct piece piece = {output_latest,
                        urdb_tracer_tick(),
                        urdb_thread_id(),
                        urdb_tracer_innermost_call ? urdb_tracer_innermost_call(&context) : 0,
                        log_latest_time,
                        (uint64_t)result};
  log_write(&piece, sizeof piece);
  struct iovec whole = {(void *)call->arg[1], piece.size};
  const struct iovec *part = call->number == SYS_write ? &whole : (void *)call->arg[1];
  for (size_t left = piece.size, size; left; left -= size, part++) {
    size = part->iov_len < left ? part->iov_len : left;
    log_write(shared_real_address(part->iov_base), size);
  }
  output_latest = place;
}

void output_replay(const struct call *call, long result) {
  if (!is_output(call, result)) return;
  output_latest = urdb_engine_progress();
  log_skip(sizeof(struct piece) + (size_t)result);
}
