/*
 * The Octave tracer: a counting tracer whose stops are the statements that Octave's evaluator
 * visits. A call's frame is its index on Octave's call stack, and its routine is its function.
 * A built-in function's call has no routine, and keeps its arguments in place of a statement.
 */
#ifndef URDB_OCTAVE_H
#define URDB_OCTAVE_H

#include "counting.h"
#include "liboctinterp.h"

/* Runs as the variable goes out of scope, also when one of Octave's exceptions passes. */
#define FINALLY(action) __attribute__((cleanup(action)))

/* In a table of virtual methods, two words come before the first. */
#define METHODS_START 2
#define MOST_METHODS 512

/* objects.c. The first says whether this Octave has what the others need. */
bool objects_start(void);
void file_of(String *file, Function *function);
void destroy_string(String *string);
void release(Counted **value);
void destroy_values(Values *values);

/* lookup.c */
extern bool helper_is_caller;
bool lookup_start(const char *helpers_folder);
/* The helper, or code that it runs, is calling this function. */
void lookup_note_call(Function *function);

/* start.c */
extern const char *program_path;

/* calls.c */
extern Evaluator *evaluator;
extern size_t *current_frame, program_frame;
extern Function *keyboard;
extern bool next_builtin_is_keyboard;
/* What the latest call has returned. It lasts only during the halt that it makes. */
extern const Values *latest_results;
executor on_function, on_script, on_builtin;
bool calls_is_script(const struct activation *call);
/* Whether a call such as cellfun's will catch an error. */
bool calls_have_error_handler(void);
/* Gives the innermost call its code, which is told from others by its first statement. */
void calls_identify(Statement *first);

/* statements.c */
visitor on_statement, on_block, on_try;

/* helper.c */
extern int helper_depth;
extern volatile bool helper_is_overdue;
/* Returns the helper's answer, which lasts until the next call. */
const char *helper_call(const char *service, const char *argument);
bool helper_finds_error_handler(const Values *arguments);

static inline bool is_traced(void) {
  return urdb_main_thread && evaluator && !helper_depth && urdb_debugged;
}

static inline void restore_caller(bool *before) { helper_is_caller = *before; }

static inline String string_of(const char *text) {
  return (String){.text = (char *)text, .length = text_length(text)};
}

#endif
