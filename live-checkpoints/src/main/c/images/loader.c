/*
 * urdb-loader SOCKET: empties its own address space, fills it as ImageLoader.java says, and jumps.
 * Its input is the file whose pages it maps. It has no libc and no variables, so that its code can
 * move out of the image's way.
 */
#include <linux/mman.h>

#include "image.h"

#define OWN_SIZE (16 * URDB_PAGE)
#define END_OF_ADDRESSES ((1UL << 47) - URDB_PAGE)
#define MAPPED_FILE 0
#define NEW_MEMORY (MAP_PRIVATE | MAP_NORESERVE | MAP_FIXED_NOREPLACE)

enum verb { MAP_BLANK, MAP_STACK_GROWING, MAP_OF_FILE, FILL, PROTECT, JUMP };

/* The bytes follow a FILL. A JUMP goes to `start`, with `detail` for an argument. */
struct order {
  uint64_t verb, start, size, protection, detail;
};

__attribute__((visibility("hidden"))) extern const char __ehdr_start[], _etext[];

/* The adapter hears of the first failure, or else of zero just before the jump. */
static void check(long adapter, long result) {
  if (result >= 0) return;
  send_all(adapter, &result, sizeof result);
  urdb_sys(SYS_exit_group, 0);
}

static long obey(long adapter, const struct order *order) {
  if (order->verb == PROTECT)
    return urdb_sys(SYS_mprotect, order->start, order->size, order->protection);
  if (order->verb == FILL) {
    urdb_sys(SYS_madvise, order->start, order->size, MADV_POPULATE_WRITE); /* only for speed */
    return receive_all(adapter, (void *)order->start, order->size), 0;
  }
  long kind = order->verb == MAP_OF_FILE ? 0 : MAP_ANONYMOUS;
  if (order->verb == MAP_STACK_GROWING) kind |= MAP_GROWSDOWN;
  return urdb_sys(SYS_mmap, order->start, order->size, order->protection, NEW_MEMORY | kind,
                  MAPPED_FILE, order->detail);
}

static __attribute__((noreturn)) void load(long adapter, uintptr_t place) {
  check(adapter, urdb_sys(SYS_munmap, 0, place));
  check(adapter, urdb_sys(SYS_munmap, place + OWN_SIZE, END_OF_ADDRESSES - place - OWN_SIZE));
  struct order order;
  while (receive_all(adapter, &order, sizeof order), order.verb != JUMP)
    check(adapter, obey(adapter, &order));
  send_all(adapter, &(long){0}, sizeof(long));
  urdb_sys(SYS_dup2, adapter, HANDOVER);
  for (;;) ((void (*)(uint64_t))order.start)(order.detail);
}

static __attribute__((used)) void begin(const char **count_and_arguments) {
  long adapter = connect_by_path(count_and_arguments[2]);
  struct register_layout layout;
  uintptr_t place;
  read_register_layout(&layout);
  send_all(adapter, &layout, sizeof layout);
  receive_all(adapter, &place, sizeof place);
  check(adapter, urdb_sys(SYS_mmap, place, OWN_SIZE, PROT_READ | PROT_WRITE | PROT_EXEC,
                          NEW_MEMORY | MAP_ANONYMOUS, -1, 0));
  copy_bytes((void *)place, __ehdr_start, (uintptr_t)_etext - (uintptr_t)__ehdr_start);
  uintptr_t moved = place + ((uintptr_t)load - (uintptr_t)__ehdr_start);
  __asm__ volatile("mov %0, %%rsp; call *%1"
                   :
                   : "r"(place + OWN_SIZE), "r"(moved), "D"(adapter), "S"(place)
                   : "memory");
}

__asm__(".globl _start; _start: mov %rsp, %rdi; call begin");
