/* Knows the plainest instructions that write to memory. Doing one for the program saves a step. */
#include "shared.h"

#define REX_WIDE 8
#define REX_REGISTER 4
/* Where a signal's frame has the upper halves of the AVX registers. */
#define UPPER_HALVES 576

/* In the order in which instructions number them. */
static const uint8_t GENERAL[] = {REG_RAX, REG_RCX, REG_RDX, REG_RBX, REG_RSP, REG_RBP,
                                  REG_RSI, REG_RDI, REG_R8,  REG_R9,  REG_R10, REG_R11,
                                  REG_R12, REG_R13, REG_R14, REG_R15};

/* An instruction up to its opcode. A VEX prefix is taken for the older ones that it stands for. */
struct head {
  uint8_t prefix, rex;
  bool escaped, is_256_bits;
  const uint8_t *opcode;
};

static struct head read_head(const uint8_t *at) {
  static const uint8_t PREFIXES[] = {0, 0x66, 0xf3, 0xf2};
  if (*at == 0xc5 || (*at == 0xc4 && (at[1] & 31) == 1)) {
    const uint8_t *last = at + (*at == 0xc5 ? 1 : 2);
    uint8_t rex = at[1] & 0x80 ? 0 : REX_REGISTER;
    return (struct head){PREFIXES[*last & 3], rex, true, *last & 4, last + 1};
  }
  struct head head = {0};
  if (*at == 0x66 || *at == 0xf2 || *at == 0xf3) head.prefix = *at++;
  if ((*at & 0xf0) == 0x40) head.rex = *at++;
  head.escaped = *at == 0x0f;
  head.opcode = at + head.escaped;
  return head;
}

static int source_register(const struct head *head) {
  return (head->opcode[1] >> 3 & 7) | (head->rex & REX_REGISTER ? 8 : 0);
}

/* movups, movaps, movdqa and their kin. */
static size_t vector_value(const struct head *head, const ucontext_t *context, char *value) {
  uint8_t opcode = *head->opcode;
  bool is_scalar = opcode == 0x11 && head->prefix >= 0xf2;
  bool is_whole = opcode == 0x11 || opcode == 0x29 || opcode == 0x2b ||
                  ((opcode == 0x7f || opcode == 0xe7) && head->prefix);
  if (!is_whole) return 0;
  const char *frame = (const char *)context->uc_mcontext.fpregs;
  int number = source_register(head);
  copy_bytes(value, &context->uc_mcontext.fpregs->_xmm[number], 16);
  if (is_scalar) return head->prefix == 0xf2 ? 8 : 4;
  if (head->is_256_bits) copy_bytes(value + 16, frame + UPPER_HALVES + 16 * number, 16);
  return head->is_256_bits ? 32 : 16;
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
