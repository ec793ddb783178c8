/*
 * Reads all of a library's code to find its syscall instructions. Their shapes change with each
 * release of libc and of the compiler, so no list of patterns would find them all.
 */
#include <sys/mman.h>

#include "intercept.h"

#define MOST_SITES 2048

struct sweep {
  const uint8_t *code, *code_end;
  bool unread; /* some code made no sense, and may hold a system call */
  size_t count;
  struct site {
    const uint8_t *run, *call; /* the instructions from `run` up to `call` can all be moved */
  } sites[MOST_SITES];
  uint8_t entered[]; /* a bit for each byte of code: whether something jumps there */
};

/* The start of .eh_frame_hdr, which lists the functions in order. */
struct function_index {
  uint32_t encodings, frames, count;
  struct {
    int32_t start, frame;
  } functions[];
};
#define USUAL_ENCODINGS 0x3b031b01

static bool is_syscall(const uint8_t *at) { return at[0] == 0x0f && at[1] == 0x05; }

static void mark_entered(struct sweep *sweep, const uint8_t *at) {
  size_t offset = (size_t)(at - sweep->code);
  if (at >= sweep->code && at < sweep->code_end) sweep->entered[offset / 8] |= 1 << offset % 8;
}

static bool is_entered(const struct sweep *sweep, const uint8_t *at) {
  size_t offset = (size_t)(at - sweep->code);
  return sweep->entered[offset / 8] >> offset % 8 & 1;
}

static void read_function(struct sweep *sweep, const uint8_t *at, const uint8_t *end) {
  for (const uint8_t *run = at; at < end;) {
    struct decoded instruction = instructions_decode(at);
    if (!instruction.end || sweep->count == MOST_SITES) break;
    if (is_syscall(at)) sweep->sites[sweep->count++] = (struct site){run, at};
    if (instruction.target) mark_entered(sweep, instruction.target);
    at = instruction.end;
    if (!instruction.movable) run = at;
  }
  for (; at + 1 < end; at++) sweep->unread |= is_syscall(at);
}

/* The last place that leaves room for a jump before the call, or else the most room there is. */
static const uint8_t *start_of_window(const struct sweep *sweep, const struct site *site) {
  const uint8_t *start = site->run;
  for (const uint8_t *at = site->run; at <= site->call; at = instructions_decode(at).end)
    if (at + JUMP_SIZE <= site->call || is_entered(sweep, at)) start = at;
  return start;
}

bool sweep_system_calls(const uint8_t *code, size_t size, const void *frame_header,
                        bool (*visit)(uint8_t *window, uint8_t *call)) {
  const struct function_index *index = frame_header;
  if (!index || index->encodings != USUAL_ENCODINGS) return false;
  size_t room = sizeof(struct sweep) + size / 8 + 1;
  long memory =
      urdb_sys(SYS_mmap, 0, room, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (memory < 0) return false;
  struct sweep *sweep = (struct sweep *)memory;
  sweep->code = code;
  sweep->code_end = code + size;
  const uint8_t *base = frame_header;
  for (size_t i = 0; i < index->count; i++) {
    const uint8_t *start = base + index->functions[i].start;
    const uint8_t *end = i + 1 < index->count ? base + index->functions[i + 1].start : code + size;
    if (start >= code && end <= code + size) read_function(sweep, start, end);
  }
  bool all = !sweep->unread;
  for (const struct site *site = sweep->sites; site < sweep->sites + sweep->count; site++)
    all &= visit((uint8_t *)start_of_window(sweep, site), (uint8_t *)site->call);
  urdb_sys(SYS_munmap, memory, room);
  return all;
}
