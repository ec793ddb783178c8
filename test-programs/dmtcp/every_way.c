/* Appends to a file by each way to the kernel, and draws random numbers. */
#define _GNU_SOURCE
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/random.h>
#include <sys/syscall.h>
#include <unistd.h>

int main(int count, char **arguments) {
  int file = open(arguments[count - 1], O_WRONLY | O_CREAT | O_TRUNC | O_APPEND, 0600); /* @first */
  long written = write(file, "libc ", 5);
  written += syscall(SYS_write, file, "syscall ", 8);
  long raw = SYS_write;
  __asm__ volatile("syscall" : "+a"(raw) : "D"(file), "S"("raw"), "d"(3) : "rcx", "r11", "memory");
  unsigned drawn = 0; /* @written */
  written += getrandom(&drawn, sizeof drawn, 0);
  drawn /= 2;
  printf("%u\n", drawn); /* @drawn */
  return written + raw != 20;
}
