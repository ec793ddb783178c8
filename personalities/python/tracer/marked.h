/*
 * Marked code. With a trace function set, Python 3.11 makes a detour at every instruction. So there
 * threads run with tracing off, and in a copy of each of the user's functions a mark stands for
 * each line event. A copy makes the same events when it is traced, so a call can change between the
 * two at any time: an exception turns tracing on, and the next mark turns it off again.
 */
#ifndef URDB_MARKED_H
#define URDB_MARKED_H

#include "cpython311.h"
#include "python.h"

#pragma GCC visibility push(hidden)

/* An absent line or column. */
#define NO_PLACE -1
/* The room that a mark takes on the value stack. */
#define MARK_SLOTS 1

struct instruction {
  int opcode, argument, caches;
  int start, at; /* in the original: its first unit, prefixes included, and its opcode's */
  int line, last_line, column, last_column;
  struct instruction *target, *handler;
  int handler_depth; /* as the exception table has it: doubled, plus a flag */
  int depth;         /* of the value stack before it */
  bool reached, marked;
  bool passes_mark; /* coming from the instruction before it is no event */
  /* In the copy. */
  int constant, mark_start, new_start, prefixes;
};

struct listing {
  struct instruction *first, *end;
  struct instruction *entry; /* nothing up to this one is traced */
  int marks;
};

/* A call's first slot in the frame, and how many follow. */
struct call_site {
  int slot, arguments;
};

struct copy {
  PyObject *original;
  struct py_code *code; /* NULL if the original runs */
  int *origins;         /* by unit of the copy: the unit that it stands for */
  struct routine *routine;
  struct call_site *calls; /* by unit of the original */
};

/* A constant of the copy. Asking whether it is true makes the event. */
struct mark {
  PyObject header;
  int line;
};

/* layout.c. Called in a traced function. */
bool layout_is_known(void);

/* listing.c. Whether or not the code can be read, the caller frees `first`. */
bool listing_read(struct listing *listing, PyObject *code);
/* Finds what is reached, and the depth of the stack there. */
void listing_follow_flow(struct listing *listing, bool into_handlers);
/* Says whether the code can be marked. */
bool listing_place_marks(struct listing *listing, PyObject *code);
bool listing_is_event(const struct listing *listing, const struct instruction *from,
                      const struct instruction *to);

/* marking.c. Leaves the copy without code if there can be none. */
void marking_copy(struct copy *copy, PyObject *mark_type);

/* disguise.c */
void disguise_start(void);
void disguise_add(const struct copy *copy);

/* arguments.c */
void arguments_hand_over(struct py_frame *caller, struct copy *copy, struct py_frame *callee);

/* subscripts.c. Says whether that has worked. Called in a traced function. */
bool subscripts_keep_from_inlining(void);

#pragma GCC visibility pop

#endif
