/*
 * The calls between the tracer and __urdb__.m. The helper speaks by calling getenv with a name that
 * no variable has, which passes text both ways with no knowledge of how Octave keeps its values.
 */
#include <errno.h>
#include <unistd.h>

#include "octave.h"

#define MESSAGE_PREFIX "urdb= "
#define LONGEST_ANSWER (64 << 20)

/* The program may be at its recursion limit. */
static const char serve[] = "[~] = max_recursion_depth(max_recursion_depth() + 64);"
                            "try, __urdb__(); end;"
                            "[~] = max_recursion_depth(max_recursion_depth() - 64);";
static const char run_code[] = "try, builtin('eval', __urdb_frames__('code')); "
                               "catch, __urdb_frames__('caught'); end";

/* The program's code makes no stops while the helper runs it. */
int helper_depth;
volatile bool helper_is_overdue;

static const char *wanted_service, *service_argument;
static char *answer;
static volatile bool inspecting;

static void restore_frame(size_t *before) { *current_frame = *before; }

static void run_in_frame(size_t frame, const char *code) {
  size_t before FINALLY(restore_frame) = *current_frame;
  bool caller FINALLY(restore_caller) = helper_is_caller;
  helper_is_caller = code == serve;
  String text = string_of(code);
  Values result;
  go_to_frame(evaluator, frame, false);
  destroy_values(eval_string(&result, evaluator, &text, true, &(int){0}, 0));
}

static void leave_helper(int *error) {
  helper_depth--;
  errno = *error;
}

const char *helper_call(const char *service, const char *argument) {
  if (!answer) answer = urdb_allocate(LONGEST_ANSWER);
  int error FINALLY(leave_helper) = errno;
  helper_depth++;
  wanted_service = service;
  service_argument = argument;
  *answer = '\0';
  run_in_frame(0, serve);
  return answer;
}

bool helper_finds_error_handler(const Values *arguments) {
  int error FINALLY(leave_helper) = errno;
  helper_depth++;
  Values result;
  *answer = '\0';
  destroy_values(call_by_name(&result, "__urdb_handler__", arguments, 0));
  return *answer == '1';
}

bool language_holds(const char *condition, const struct activation *call) {
  (void)call;
  return *helper_call("holds", condition) != '0';
}

void language_inspect(const char *request, const struct activation *call, void *subject) {
  (void)call;
  String who = string_of("urdb");
  if (subject) save_exception(error_system ? error_system() : error_system_for(&who), subject);
  inspecting = true;
  const char *reply = helper_call(subject ? "inspect_failure" : "inspect", request);
  inspecting = helper_is_overdue = false;
  urdb_put_text(*reply ? reply : "{\"error\": \"Octave cannot answer here.\"}");
}

void language_interrupt(void) { helper_is_overdue = inspecting; }

/* Five numbers, then the name and the path on lines of their own. */
static const char *describe_call(const struct activation *call) {
  static char text[8192];
  char *end = text, *limit = text + sizeof text;
  bool ended = call == stack.bottom;
  uint64_t facts[] = {call->id, ended ? program_frame : (uintptr_t)call->frame,
                      (uint64_t)call->line, call->code->file != NULL, calls_is_script(call)};
  for (size_t i = 0; i < URDB_COUNT(facts); i++)
    end = append_text(append_decimal(end, limit, facts[i]), limit, " ");
  end = append_text(append_text(end, limit, "\n"), limit, call->code->file ? call->code->name : "");
  end = append_text(end, limit, "\n");
  append_text(end, limit, call->code->file ? call->code->file->path : program_path);
  return text;
}

static const char *obey(char *line) {
  static char digits[24];
  if (urdb_verb(&line, "service")) return wanted_service;
  if (urdb_verb(&line, "argument")) return service_argument;
  if (urdb_verb(&line, "program")) return program_path;
  if (urdb_verb(&line, "call")) return describe_call(stack.bottom + urdb_take_number(&line));
  if (urdb_verb(&line, "depth")) {
    append_decimal(digits, digits + sizeof digits, (uint64_t)(stack.top - stack.bottom));
    return digits;
  }
  if (urdb_verb(&line, "answer")) append_text(answer, answer + LONGEST_ANSWER, line + 1);
  else if (urdb_verb(&line, "run-in")) run_in_frame(urdb_take_number(&line), run_code);
  else if (urdb_verb(&line, "results"))
    destroy_values(call_by_name(&(Values){0}, "__urdb_results__", latest_results, 0));
  else if (urdb_verb(&line, "keyboard-is-next")) next_builtin_is_keyboard = true;
  return "";
}

URDB_API char *getenv(const char *name) {
  char *message = helper_depth && urdb_main_thread ? after_prefix(name, MESSAGE_PREFIX) : NULL;
  if (message) return (char *)obey(message);
  for (char **entry = environ; entry && *entry; entry++) {
    char *rest = after_prefix(*entry, name);
    if (rest && *rest == '=') return rest + 1;
  }
  return NULL;
}
