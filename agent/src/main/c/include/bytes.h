/* Stand-ins for libc's string functions, which use the program's vector registers. */
#ifndef URDB_BYTES_H
#define URDB_BYTES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

static inline void copy_bytes(void *to, const void *from, size_t size) {
  __asm__ volatile("rep movsb" : "+D"(to), "+S"(from), "+c"(size) : : "memory");
}

/* Writes movabs $target, %rax; jmp *%rax, which takes 12 bytes and reaches any address. */
static inline void write_jump_by_rax(void *code, uintptr_t target) {
  copy_bytes(code, "\x48\xb8", 2);
  copy_bytes((char *)code + 2, &target, sizeof target);
  copy_bytes((char *)code + 10, "\xff\xe0", 2);
}

static inline size_t text_length(const char *text) {
  size_t length = 0;
  while (text[length]) length++;
  return length;
}

/* Returns the rest of `text`, or NULL if it does not start with `prefix`. */
static inline char *after_prefix(const char *text, const char *prefix) {
  while (*prefix)
    if (*text++ != *prefix++) return NULL;
  return (char *)text;
}

static inline bool same_text(const char *one, const char *other) {
  const char *rest = after_prefix(one, other);
  return rest && !*rest;
}

/* Appends to a buffer that ends at `limit`, cutting what does not fit. Returns the new end. */
static inline char *append_text(char *end, const char *limit, const char *text) {
  while (*text && end < limit - 1) *end++ = *text++;
  *end = '\0';
  return end;
}

static inline char *append_decimal(char *end, const char *limit, uint64_t number) {
  char digits[24], *first = digits + sizeof digits - 1;
  *first = '\0';
  do *--first = (char)('0' + number % 10);
  while (number /= 10);
  return append_text(end, limit, first);
}

static inline uint64_t leading_decimal(const char *text) {
  uint64_t number = 0;
  for (; *text >= '0' && *text <= '9'; text++) number = number * 10 + (uint64_t)(*text - '0');
  return number;
}

static inline int hex_digit(char c) {
  if (c >= '0' && c <= '9') return c - '0';
  return c >= 'a' && c <= 'f' ? c - 'a' + 10 : -1;
}

static inline uint64_t parse_hex(char **text) {
  uint64_t number = 0;
  for (; hex_digit(**text) >= 0; ++*text) number = number << 4 | (uint64_t)hex_digit(**text);
  return number;
}

#endif
