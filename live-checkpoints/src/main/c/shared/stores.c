/* Knows the plainest instructions that write to memory. Doing one for the program saves a step. */
#include <cpuid.h>

#include "shared.h"

#define REX_WIDE 8
#define REX_REGISTER 4

/* The parts of a signal's frame that hold what the oldest part lacks of the vector registers. */
enum part { SECOND_QUARTERS = 2, UPPER_HALVES = 6, HIGHER_REGISTERS = 7 };

/* In the order in which instructions number them. */
static const uint8_t GENERAL[] = {REG_RAX, REG_RCX, REG_RDX, REG_RBX, REG_RSP, REG_RBP,
                                  REG_RSI, REG_RDI, REG_R8,  REG_R9,  REG_R10, REG_R11,
                                  REG_R12, REG_R13, REG_R14, REG_R15};

/* An instruction up to its opcode. A VEX or EVEX prefix is read as the older ones it replaces. */
struct head {
  uint8_t prefix, rex;
  bool escaped;
  const uint8_t *opcode;
  size_t vector_size;
  bool is_higher_register;
};

static struct head read_head(const uint8_t *at) {
  static const uint8_t PREFIXES[] = {0, 0x66, 0xf3, 0xf2};
  if (*at == 0xc5 || (*at == 0xc4 && (at[1] & 31) == 1)) {
    const uint8_t *last = at + (*at == 0xc5 ? 1 : 2);
    uint8_t rex = at[1] & 0x80 ? 0 : REX_REGISTER;
    return (struct head){PREFIXES[*last & 3], rex, true, last + 1, *last & 4 ? 32 : 16, false};
  }
  bool is_unmasked_evex = *at == 0x62 && (at[1] & 15) == 1 && (at[2] & 4) && !(at[3] & 0x97);
  if (is_unmasked_evex) {
    uint8_t rex = at[1] & 0x80 ? 0 : REX_REGISTER;
    size_t size = 16UL << (at[3] >> 5);
    return (struct head){PREFIXES[at[2] & 3], rex, true, at + 4, size, !(at[1] & 16)};
  }
  struct head head = {.vector_size = 16};
  if (*at == 0x66 || *at == 0xf2 || *at == 0xf3) head.prefix = *at++;
  if ((*at & 0xf0) == 0x40) head.rex = *at++;
  head.escaped = *at == 0x0f;
  head.opcode = at + head.escaped;
  return head;
}

static int source_register(const struct head *head) {
  return (head->opcode[1] >> 3 & 7) | (head->rex & REX_REGISTER ? 8 : 0);
}

static const char *part_of(const ucontext_t *context, enum part part) {
  static unsigned offsets[HIGHER_REGISTERS + 1];
  unsigned unused;
  if (!offsets[part]) __cpuid_count(0xd, part, unused, offsets[part], unused, unused);
  return (const char *)context->uc_mcontext.fpregs + offsets[part];
}

/* movups, movaps, movdqa and their kin. */
static size_t vector_value(const struct head *head, const ucontext_t *context, char *value) {
  uint8_t opcode = *head->opcode;
  bool is_scalar = opcode == 0x11 && head->prefix >= 0xf2;
  bool is_whole = opcode == 0x11 || opcode == 0x29 || opcode == 0x2b ||
                  ((opcode == 0x7f || opcode == 0xe7) && head->prefix);
  if (!is_whole) return 0;
  size_t size = !is_scalar ? head->vector_size : head->prefix == 0xf2 ? 8 : 4;
  int number = source_register(head);
  if (head->is_higher_register)
    return copy_bytes(value, part_of(context, HIGHER_REGISTERS) + 64 * number, size), size;
  copy_bytes(value, &context->uc_mcontext.fpregs->_xmm[number], 16);
  if (size > 16) copy_bytes(value + 16, part_of(context, SECOND_QUARTERS) + 16 * number, 16);
  if (size > 32) copy_bytes(value + 32, part_of(context, UPPER_HALVES) + 32 * number, 32);
  return size;
}

/* mov from a register, or of a constant. */
static size_t general_value(const struct head *head, const uint8_t *end, const ucontext_t *context,
                            char *value) {
  uint8_t opcode = *head->opcode;
  size_t size = !(opcode & 1) ? 1 : head->rex & REX_WIDE ? 8 : head->prefix ? 2 : 4;
  int number = source_register(head);
  long word;
  if (head->prefix > 0x66) return 0;
  if ((opcode & ~1) == 0x88) {
    bool is_high_byte = size == 1 && !head->rex && number >= 4;
    word = context->uc_mcontext.gregs[GENERAL[is_high_byte ? number - 4 : number]];
    word >>= is_high_byte ? 8 : 0;
  } else if ((opcode & ~1) == 0xc6) {
    word = *(const unaligned_int *)(end - 4) >> (size < 4 ? 32 - 8 * size : 0);
  } else {
    return 0;
  }
  copy_bytes(value, &word, size);
  return size;
}

struct store stores_decode(const ucontext_t *context) {
  const uint8_t *code = (const uint8_t *)context->uc_mcontext.gregs[REG_RIP];
  struct store store = {.next = (uintptr_t)instructions_decode(code).end};
  struct head head = read_head(code);
  if (store.next)
    store.size = head.escaped ? vector_value(&head, context, store.value)
                              : general_value(&head, (uint8_t *)store.next, context, store.value);
  return store;
}

void stores_make(const struct store *store, char *to) {
  typedef uint16_t __attribute__((aligned(1), may_alias)) unaligned_short;
  typedef uint64_t __attribute__((aligned(1), may_alias)) unaligned_word;
  const char *from = store->value;
  /* Another process must never see half of a number. */
  if (store->size == 1) *(volatile char *)to = *from;
  if (store->size == 2) *(volatile unaligned_short *)to = *(const unaligned_short *)from;
  if (store->size == 4) *(volatile unaligned_int *)to = *(const unaligned_int *)from;
  for (size_t done = 0; done + 8 <= store->size; done += 8)
    *(volatile unaligned_word *)(to + done) = *(const unaligned_word *)(from + done);
}
