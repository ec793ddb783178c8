/* Turns statements into stops, and errors into halts while the frame that failed is still there. */
#include <dlfcn.h>

#include "octave.h"

#define EVAL_OR_ELSE EVALUATOR "4evalE" STRING "S8_i"
#define LOOP_IS_OVER EVALUATOR "13quit_loop_nowEv"

/* An error on its way up the stack. */
struct error {
  void *exception;
  bool was_raised, was_fatal; /* the halts that it has had the chance to make */
};

static struct error error;
static int catchers;
static bool next_block_is_tried;

static bool is_error(const Type *type) {
  while (!same_text(type->name, "N6octave19execution_exceptionE")) {
    if (type->kind != single_inheritance + 2) return false;
    type = type->base;
  }
  return true;
}

URDB_API void __cxa_throw(void *exception, void *type, void (*destroy)(void *)) {
  static void (*real)(void *, void *, void (*)(void *));
  if (!real) real = dlsym(RTLD_NEXT, "__cxa_throw");
  if (is_traced()) error = (struct error){.exception = is_error(type) ? exception : NULL};
  real(exception, type, destroy);
  __builtin_unreachable();
}

static void meet_error(void) {
  if (!error.was_raised) count_event(0, error.exception, true);
  error.was_raised = true;
  if (catchers || error.was_fatal || calls_have_error_handler()) return;
  error.was_fatal = true;
  helper_call("flush", "");
  halts_demand(URDB_FATAL, error.exception, NULL);
}

struct visit {
  struct error before; /* an unwind_protect_cleanup block runs with an error on its way */
  bool completed;
};

static void end_visit(struct visit *visit) {
  if (visit->completed) {
    error = visit->before;
  } else if (error.exception && stack.top->code->file && urdb_debugged) {
    meet_error();
  }
}

/* Of the statements on one line, the first makes a stop, and so does a loop that comes back. */
static void count_statement(Statement *statement) {
  struct activation *call = stack.top;
  if (call->routine && !call->opening) calls_identify(statement);
  int line = call->code->file && !statement_ends_code(statement) ? statement_line(statement) : 0;
  if (turn_is_due()) turns_offer(line > 0 ? line : 0);
  if (line <= 0) return count_event(0, NULL, true);
  bool goes_on =
      line == call->line && statement_column(statement) > statement_column(call->statement);
  call->statement = statement;
  call->line = line;
  if (goes_on) count_event(0, NULL, true);
  else count_stop(line, true);
}

void on_statement(Evaluator *running, void *statement) {
  if (!is_traced()) return visit_statement(running, statement);
  count_statement(statement);
  struct visit visit FINALLY(end_visit) = {error, false};
  visit_statement(running, statement);
  visit.completed = true;
}

static void restore_catchers(int *before) {
  catchers = *before;
  next_block_is_tried = false;
}

static void give_up_if_overdue(void) {
  if (!helper_is_overdue) return;
  helper_is_overdue = false;
  raise_error("It took too long.");
}

/* Each turn of a loop ends here, even if its body is empty. */
URDB_API bool loop_is_over(Evaluator *running) __asm__(LOOP_IS_OVER);

bool loop_is_over(Evaluator *running) {
  static bool (*real)(Evaluator *);
  if (!real) real = dlsym(RTLD_NEXT, LOOP_IS_OVER);
  if (real(running)) return true;
  give_up_if_overdue();
  if (!is_traced()) return false;
  if (turn_is_due()) turns_offer(0);
  count_event(0, NULL, true);
  return false;
}

void on_block(Evaluator *running, void *block) {
  give_up_if_overdue();
  if (!is_traced()) return visit_block(running, block);
  int before FINALLY(restore_catchers) = catchers;
  catchers += next_block_is_tried;
  next_block_is_tried = false;
  visit_block(running, block);
}

void on_try(Evaluator *running, void *command) {
  int before FINALLY(restore_catchers) = catchers;
  next_block_is_tried = is_traced();
  visit_try(running, command);
}

/* eval(TRY, CATCH) */
typedef Values *evaluation(Values *, Evaluator *, const String *, const String *, int wanted);
URDB_API evaluation eval_or_else __asm__(EVAL_OR_ELSE);

Values *eval_or_else(Values *result, Evaluator *running, const String *tried, const String *other,
                     int wanted) {
  static evaluation *real;
  if (!real) real = dlsym(RTLD_NEXT, EVAL_OR_ELSE);
  int before FINALLY(restore_catchers) = catchers++;
  return real(result, running, tried, other, wanted);
}
