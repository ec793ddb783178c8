/*
 * The Perl tracer: a counting tracer whose stops are the `dbstate` ops that perl compiles for its
 * debugger. A call's frame is its pad, which differs for each level of recursion.
 */
#ifndef URDB_PERL_H
#define URDB_PERL_H

#include "counting.h"
#include "libperl.h"

/* ops.c */
extern bool ops_running;
/* Puts `ours` in the place of an op, in code that is compiled from now on. Returns the old one. */
operation *ops_replace(const char *name, operation *ours);
void ops_start(Perl *perl, void *main_routine);
void ops_watch_end(OP *last);
/* What the latest call has returned. It lasts until the program goes on. */
extern struct results {
  size_t first, count; /* on perl's stack */
} ops_results;

/* values.c */
/* `identity` is a value's address and type. */
bool values_is_alive(const uint64_t *identity);
void values_start(void);
/* Given two hashes that have just died, one of each kind, it learns whether deaths are seen. */
void values_try_deaths(uint64_t anonymous, uint64_t named);

/* helper.c */
extern Perl *interpreter;
extern int helper_depth;
extern volatile bool helper_is_overdue;
struct code *helper_describe(void *routine, const OP *statement);
void helper_note_ending(void);
/* The innermost call is one that judges tests. Returns whether it has been given a failure. */
bool helper_judges_test_failed(void);
void helper_halt_at_failed_test(void);

#endif
