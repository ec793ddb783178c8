/*
 * Runs a condition that gdb has compiled to its agent bytecode, which is a hundred times faster
 * than halting to ask. Only a plain "false" is trusted: gdb has the last word on every other
 * outcome.
 */
#include "native.h"

#define DEEPEST 64

/* In the order of Conditions.OPERATIONS. Those up to LESS_UNSIGNED take two operands. */
enum operation {
  ADD,
  SUB,
  MUL,
  DIV_SIGNED,
  DIV_UNSIGNED,
  REM_SIGNED,
  REM_UNSIGNED,
  LSH,
  RSH_SIGNED,
  RSH_UNSIGNED,
  BIT_AND,
  BIT_OR,
  BIT_XOR,
  EQUAL,
  LESS_SIGNED,
  LESS_UNSIGNED,
  LOG_NOT,
  BIT_NOT,
  EXT,
  ZERO_EXT,
  REF,
  CONST,
  REG,
  DUP,
  POP,
  SWAP,
  IF_GOTO,
  GOTO,
  END,
};

struct run {
  const struct instruction *code;
  const greg_t *registers;
  bool has_ended;
  uint64_t value;
};

static uint64_t combine(uint64_t operation, uint64_t a, uint64_t b) {
  switch (operation) {
    case ADD:
      return a + b;
    case SUB:
      return a - b;
    case MUL:
      return a * b;
    case DIV_SIGNED:
      return (int64_t)b == -1 ? -a : (uint64_t)((int64_t)a / (int64_t)b);
    case DIV_UNSIGNED:
      return a / b;
    case REM_SIGNED:
      return (int64_t)b == -1 ? 0 : (uint64_t)((int64_t)a % (int64_t)b);
    case REM_UNSIGNED:
      return a % b;
    case LSH:
      return a << (b & 63);
    case RSH_SIGNED:
      return (uint64_t)((int64_t)a >> (b & 63));
    case RSH_UNSIGNED:
      return a >> (b & 63);
    case BIT_AND:
      return a & b;
    case BIT_OR:
      return a | b;
    case BIT_XOR:
      return a ^ b;
    case EQUAL:
      return a == b;
    case LESS_SIGNED:
      return (int64_t)a < (int64_t)b;
    default:
      return a < b;
  }
}

static uint64_t load(uint64_t address, uint64_t bits) {
  uint64_t value = 0;
  for (uint64_t i = 0; i < bits / 8; i++)
    value |= (uint64_t)((volatile uint8_t *)address)[i] << 8 * i;
  return value;
}

static void interpret(void *argument) {
  static const int in_gdbs_order[] = {REG_RAX, REG_RBX, REG_RCX, REG_RDX, REG_RSI, REG_RDI,
                                      REG_RBP, REG_RSP, REG_R8,  REG_R9,  REG_R10, REG_R11,
                                      REG_R12, REG_R13, REG_R14, REG_R15};
  struct run *run = argument;
  uint64_t stack[DEEPEST + 1], *top = stack;
  *top = 0;
  for (const struct instruction *next = run->code; top >= stack && top < stack + DEEPEST;) {
    uint64_t operation = next->operation, operand = next->operand, value = *top;
    next++;
    if ((operation >= DIV_SIGNED && operation <= REM_UNSIGNED && !value) ||
        (operation == REG && operand >= URDB_COUNT(in_gdbs_order)))
      return;
    switch (operation) {
      case LOG_NOT:
        *top = !value;
        break;
      case BIT_NOT:
        *top = ~value;
        break;
      case EXT:
        *top = (uint64_t)((int64_t)(value << (64 - operand)) >> (64 - operand));
        break;
      case ZERO_EXT:
        *top = value << (64 - operand) >> (64 - operand);
        break;
      case REF:
        *top = load(value, operand);
        break;
      case CONST:
        *++top = operand;
        break;
      case REG:
        *++top = (uint64_t)run->registers[in_gdbs_order[operand]];
        break;
      case DUP:
        *++top = value;
        break;
      case POP:
        top--;
        break;
      case SWAP:
        *top = top[-1], top[-1] = value;
        break;
      case IF_GOTO:
        next = *top-- ? run->code + operand : next;
        break;
      case GOTO:
        next = run->code + operand;
        break;
      case END:
        run->has_ended = true;
        run->value = value;
        return;
      default:
        top--, *top = combine(operation, *top, value);
    }
  }
}

bool condition_compute(const struct instruction *code, ucontext_t *context, uint64_t *value) {
  struct run run = {.code = code, .registers = registers_of(context)};
  access_guarded(interpret, &run);
  *value = run.value;
  return run.has_ended;
}

bool condition_may_hold(const struct instruction *code, ucontext_t *context) {
  uint64_t value;
  return !condition_compute(code, context, &value) || value;
}
