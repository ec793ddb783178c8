/* Its own allocator hands out one block again and again, and begins with FIRST_INSTRUCTIONS. */
#include <stdlib.h>

void *block;

__asm__(".text\n"
        ".globl aligned_alloc\n"
        ".type aligned_alloc, @function\n"
        "aligned_alloc: " FIRST_INSTRUCTIONS "\n"
        "mov block(%rip), %rax\n"
        "ret\n"
        "none: xor %eax, %eax\n"
        "ret\n"
        "near: ret\n");

int main(void) {
  block = calloc(1, sizeof(long));
  long *number = aligned_alloc(sizeof(long), sizeof(long));
  *number = 1; /* @set */
  if (aligned_alloc(sizeof(long), 0)) return 1;
  number = aligned_alloc(sizeof(long), sizeof(long)); /* @again */
  return *number != 1;                                /* @end */
}
