#ifndef URDB_LAUNCH_H
#define URDB_LAUNCH_H

#include <stdbool.h>

__attribute__((noreturn)) void fail(const char *doing, const char *subject);
__attribute__((noreturn)) void become_program(int folder, const char *name, bool as_if_alone);

#endif
