/* Stands in for the ops that begin a statement, repeat a loop, return and end the program. */
#include "perl.h"

/* As with perl's own debugger, stops begin once the program has been compiled. */
bool ops_running;

static operation *begin_statement, *repeat_loop, *leave_sub, *return_from_sub, *leave, *exit_op;
static void *program;
static bool debugger_is_wanted;
struct results ops_results;
/* The statement whose check has failed. It halts once the check has said all, and returns. */
static struct activation failed_check;
/* The code that each statement opens, for those that open a call. */
static struct table openings;

operation *ops_replace(const char *name, operation *ours) {
  size_t type = 0;
  while (!same_text(PL_op_name[type], name)) type++;
  operation *before = PL_ppaddr[type];
  if (ours) PL_ppaddr[type] = ours;
  return before;
}

static inline bool is_traced(Perl *perl) {
  if (!urdb_main_thread) return false;
  if (helper_is_overdue) {
    helper_is_overdue = false;
    Perl_croak(perl, "It took too long.\n");
  }
  return !helper_depth && urdb_debugged;
}

static void end_call(Perl *perl, void *caller) {
  (void)perl;
  if (urdb_main_thread) stack.top = caller;
}

static void note_failed_check(void) {
  const struct activation *call = stack.top;
  while (call > stack.bottom && !call->code->file) call--;
  failed_check = *call;
}

/* Perl runs the destructor however the call is left: by return, die, goto or a loop's exit. */
static bool open_call(Perl *perl, OP *statement) {
  void *routine = Perl_find_runcv(perl, NULL);
  if (!ops_running && routine != program) return false;
  ops_running = true;
  struct code **code = table_find(&openings, statement);
  if (!code) code = table_add(&openings, statement, sizeof *code);
  if (!*code) *code = helper_describe(routine, statement);
  Perl_save_destructor_x(perl, end_call, stack.top);
  stack_push(perl->pad, *code);
  stack.top->routine = routine;
  stack.top->opening = statement;
  stack.top->results = (size_t)(perl->stack_pointer - perl->stack_base) + 1;
  if ((*code)->judges_tests && helper_judges_test_failed()) note_failed_check();
  return true;
}

static OP *on_statement(Perl *perl) {
  OP *statement = perl->op, *next = begin_statement(perl);
  if (!is_traced(perl)) return next;
  if (stack.top->frame != perl->pad && !open_call(perl, statement)) return next;
  struct activation *call = stack.top;
  /* List::Util and the like run a sub again and again without leaving it. */
  if (statement == call->opening && call->statement && call->routine != program) {
    call->id = 0;
    call->line = 0;
  }
  call->statement = statement;
  if (turn_is_due()) turns_offer((int)statement->line);
  if (call->code->file && call->line != (int)statement->line) {
    call->line = (int)statement->line;
    count_stop(call->line, true);
  } else {
    count_event(0, NULL, true);
  }
  if (debugger_is_wanted) {
    debugger_is_wanted = false;
    halts_demand(URDB_ASKED, NULL, NULL);
  }
  return next;
}

/* A new op may have the address of one that was freed. */
static OP *on_new_statement(Perl *perl) {
  if (!urdb_main_thread) return begin_statement(perl);
  struct code **code = table_find(&openings, perl->op);
  if (code) *code = NULL;
  perl->op->run = on_statement;
  return on_statement(perl);
}

/* A loop that fits on one line makes a stop each time round. */
static OP *on_repeat(Perl *perl) {
  OP *next = repeat_loop(perl);
  if (!is_traced(perl) || !ops_running) return next;
  if (stack.top->frame == perl->pad) stack.top->line = 0;
  if (turn_is_due()) turns_offer(0);
  count_event(0, NULL, true);
  return next;
}

/* With no next op, the caller is C code, such as sort's. */
static inline OP *after_return(Perl *perl, operation *real) {
  if (!is_traced(perl) || stack.top == stack.bottom) return real(perl);
  const struct activation *call = stack.top;
  uint64_t returned = stack_returning();
  OP *next = real(perl);
  if (!next || stack.top >= call || !urdb_debugged) return next;
  size_t end = (size_t)(perl->stack_pointer - perl->stack_base) + 1;
  ops_results = (struct results){call->results, end > call->results ? end - call->results : 0};
  count_event(returned, NULL, true);
  if (failed_check.id && stack.top->id == failed_check.id &&
      stack.top->statement == failed_check.statement) {
    failed_check.id = 0;
    helper_halt_at_failed_test();
  }
  return next;
}

static OP *on_leave_sub(Perl *perl) { return after_return(perl, leave_sub); }
static OP *on_return(Perl *perl) { return after_return(perl, return_from_sub); }

/* Both come before the program's lexical variables are cleared. */
static OP *before_end(Perl *perl, operation *real) {
  if (is_traced(perl) && ops_running) helper_note_ending();
  return real(perl);
}

static OP *on_last_op(Perl *perl) { return before_end(perl, leave); }
static OP *on_exit_op(Perl *perl) { return before_end(perl, exit_op); }

void ops_watch_end(OP *last) {
  leave = last->run;
  last->run = on_last_op;
}

static int on_single_step(Perl *perl, SV *flag, void *magic) {
  (void)magic;
  if (urdb_main_thread && !helper_depth) debugger_is_wanted = Perl_sv_2bool_flags(perl, flag, 0);
  return 0;
}

void ops_start(Perl *perl, void *main_routine) {
  static const MGVTBL hooks = {.set = on_single_step};
  program = main_routine;
  stack_start_thread();
  begin_statement = ops_replace("nextstate", NULL);
  ops_replace("dbstate", on_new_statement);
  repeat_loop = ops_replace("unstack", on_repeat);
  leave_sub = ops_replace("leavesub", on_leave_sub);
  return_from_sub = ops_replace("return", on_return);
  exit_op = ops_replace("exit", on_exit_op);
  SV *flag = Perl_get_sv(perl, "DB::single", GV_ADD_MULTI);
  Perl_sv_magicext(perl, flag, NULL, PERL_MAGIC_EXT, &hooks, NULL, 0);
}
