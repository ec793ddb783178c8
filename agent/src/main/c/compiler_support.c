/* The compiler may call these for a plain assignment. Each library gets its own, not libc's. */
#include "bytes.h"

/* Those calls appear only after link-time optimisation has dropped what seemed unused. */
__attribute__((used)) void *memcpy(void *to, const void *from, size_t size);
__attribute__((used)) void *memset(void *to, int byte, size_t size);

void *memcpy(void *to, const void *from, size_t size) {
  copy_bytes(to, from, size);
  return to;
}

void *memset(void *to, int byte, size_t size) {
  void *at = to;
  __asm__ volatile("rep stosb" : "+D"(at), "+c"(size) : "a"(byte) : "memory");
  return to;
}
