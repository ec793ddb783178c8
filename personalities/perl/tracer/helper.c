/* The calls between the tracer and Urdb.pm. Both ways, text travels in one Perl variable. */
#include <errno.h>

#include "perl.h"

/* As in UrdbTests.pm. */
#define TEST_JUDGE "Test2::Hub::process"

/* The program's code makes no stops while the helper runs it. */
int helper_depth;
volatile bool helper_is_overdue;

Perl *interpreter;
static SV *message;
static operation *real_study;
static signal_hook *no_hook, **signal_handling = &no_hook;
static volatile bool inspecting;

static char *read_message(void) { return Perl_sv_2pv_flags(interpreter, message, NULL, 0); }

/* PL_signalhook has no symbol, so we see which word of the interpreter holds its first value. */
static void find_signal_hook(void) {
  signal_hook **words = (signal_hook **)interpreter;
  for (size_t i = 0; i < PL_interp_size / sizeof *words; i++)
    if (words[i] == Perl_despatch_signals) signal_handling = words + i;
}

static void leave_signals_pending(Perl *perl) { (void)perl; }

/* A handler that ran inside the helper would make no stops, so it waits until afterwards. */
static char *call(const char *name, const char *first, const char *second) {
  const char *arguments[] = {name, first, second, NULL};
  int error = errno;
  signal_hook *handle_signals = *signal_handling;
  *signal_handling = leave_signals_pending;
  helper_depth++;
  Perl_call_argv(interpreter, "Urdb::serve", G_VOID | G_DISCARD, arguments);
  helper_depth--;
  *signal_handling = handle_signals;
  errno = error;
  return read_message();
}

static const char *decimal(char digits[24], uint64_t number) {
  append_decimal(digits, digits + 24, number);
  return digits;
}

/* The answer is the name, a null byte and the path; or nothing, if the code is of no interest. */
struct code *helper_describe(void *routine, const OP *statement) {
  static struct code silent;
  char first[24], second[24];
  const char *name =
      call("describe", decimal(first, (uintptr_t)routine), decimal(second, (uintptr_t)statement));
  if (!*name) return &silent;
  struct code *code = urdb_allocate(sizeof *code);
  registry_describe(code, name + text_length(name) + 1, name);
  code->judges_tests = same_text(name, TEST_JUDGE);
  return code;
}

void helper_note_ending(void) { call("ending", NULL, NULL); }

bool helper_judges_test_failed(void) { return *call("judge", NULL, NULL) == '1'; }

void helper_halt_at_failed_test(void) { halts_demand(URDB_TEST_FAILED, TEST_JUDGE, NULL); }

bool language_holds(const char *condition, const struct activation *innermost) {
  (void)innermost;
  return *call("holds", condition, NULL) != '0';
}

void language_inspect(const char *request, const struct activation *innermost, void *subject) {
  (void)innermost;
  inspecting = true;
  urdb_put_text(call("inspect", request, !subject ? NULL : subject == message ? "error" : "test"));
  inspecting = helper_is_overdue = false;
}

void language_interrupt(void) { helper_is_overdue = inspecting; }

static void reply(const uint64_t *numbers, size_t count) {
  char text[256], *end = text, *limit = text + sizeof text;
  for (size_t i = 0; i < count; i++)
    end = append_text(append_decimal(end, limit, numbers[i]), limit, " ");
  Perl_sv_setpv(interpreter, message, text);
}

static void describe_call(const struct activation *at) {
  uint64_t facts[] = {at->id, (uintptr_t)at->routine, (uintptr_t)at->statement,
                      (uintptr_t)at->frame, at->code->file != NULL};
  reply(facts, URDB_COUNT(facts));
}

static void halt_at_end(void) {
  struct activation *top = stack.top;
  stack.top = stack.bottom;
  halts_demand(URDB_EXIT, NULL, NULL);
  stack.top = top;
}

static void obey(Perl *perl, char *line) {
  bool traced = urdb_debugged && ops_running;
  if (urdb_verb(&line, "call")) {
    describe_call(stack.bottom + urdb_take_number(&line));
  } else if (urdb_verb(&line, "depth")) {
    reply(&(uint64_t){(uint64_t)(stack.top - stack.bottom)}, 1);
  } else if (urdb_verb(&line, "result")) {
    size_t index = urdb_take_number(&line);
    SV *result = index < ops_results.count ? perl->stack_base[ops_results.first + index] : NULL;
    reply(&(uint64_t){(uintptr_t)result}, 1);
  } else if (urdb_verb(&line, "alive")) {
    uint64_t identity[2] = {urdb_take_number(&line)};
    identity[1] = urdb_take_number(&line);
    reply(&(uint64_t){urdb_can_read(identity[0]) && values_is_alive(identity)}, 1);
  } else if (urdb_verb(&line, "raised")) {
    if (traced && !helper_depth) count_event(0, message, true);
  } else if (urdb_verb(&line, "fatal")) {
    if (traced && !helper_depth) halts_demand(URDB_FATAL, message, NULL);
  } else if (urdb_verb(&line, "exit")) {
    if (traced) halt_at_end();
  } else if (urdb_verb(&line, "detach")) {
    if (traced) urdb_debugged = false;
  } else if (urdb_verb(&line, "end-at")) {
    ops_watch_end((OP *)urdb_take_number(&line));
  } else if (urdb_verb(&line, "start")) {
    ops_start(perl, (void *)urdb_take_number(&line));
  } else if (urdb_verb(&line, "watch-deaths")) {
    values_start();
  } else if (urdb_verb(&line, "died")) {
    uint64_t anonymous = urdb_take_number(&line);
    values_try_deaths(anonymous, urdb_take_number(&line));
  }
}

/*
 * UrdbTracer.pm is compiled first, and its one `study` op comes here. Unlike an XS function, an op
 * needs no knowledge of perl's stacks, and the helper can safely be called from it.
 */
static OP *on_message(Perl *perl) {
  if (!interpreter) {
    interpreter = perl;
    message = Perl_get_sv(perl, "UrdbTracer::MESSAGE", GV_ADD_MULTI);
    find_signal_hook();
    ops_replace("study", real_study);
  }
  if (urdb_main_thread) {
    char line[64];
    append_text(line, line + sizeof line, read_message());
    obey(perl, line);
  }
  return real_study(perl);
}

void urdb_tracer_start(void) {
  if (Perl_call_argv) real_study = ops_replace("study", on_message);
}
