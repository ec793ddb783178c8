/* Follows the calls of functions, scripts and built-in functions, from the program's to its end. */
#include "octave.h"

/* The call stack is among the evaluator's first members. */
#define WORDS_SEARCHED 128

Evaluator *evaluator;
size_t *current_frame, program_frame;
Function *keyboard;
bool next_builtin_is_keyboard;
const Values *latest_results;

/* Built-in functions keep this code, and so does the text that `eval` runs in them. */
static struct code silent;
static struct table codes;

bool calls_is_script(const struct activation *call) {
  return call->routine && *(void ***)call->routine == script_methods + METHODS_START;
}

void calls_identify(Statement *first) {
  struct activation *call = stack.top;
  String file FINALLY(destroy_string);
  file_of(&file, call->routine);
  uint64_t place = (uint64_t)statement_line(first) << 32 | (uint32_t)statement_column(first);
  void *key = (void *)urdb_hash(urdb_mix(0, place), file.text, file.length);
  struct code *code = table_find(&codes, key);
  if (!code) {
    code = table_add(&codes, key, sizeof *code);
    /* The answer is the name, a line break and the path; or nothing, if it makes no stops. */
    char *name = (char *)helper_call("describe", file.text), *path = name;
    while (*path && *path != '\n') path++;
    if (*path) *path++ = '\0';
    registry_describe(code, path, name);
  }
  call->code = code;
  call->opening = first;
}

bool calls_have_error_handler(void) {
  for (const struct activation *call = stack.top; call > stack.bottom; call--)
    if (!call->routine && helper_finds_error_handler(call->statement)) return true;
  return false;
}

/* No exported function tells the index of the current frame, so we see which word it is kept in. */
static void find_current_frame(void) {
  size_t before[WORDS_SEARCHED], *words = (size_t *)evaluator;
  copy_bytes(before, words, sizeof before);
  go_to_frame(evaluator, 0, false);
  for (size_t i = 0; i < WORDS_SEARCHED; i++) {
    if (words[i] == before[i]) continue;
    current_frame = words + i;
    *current_frame = before[i];
  }
  if (!current_frame) urdb_die("this Octave keeps its call stack where URDB cannot find it");
}

/* Start-up files run before it, and make no stops. */
static void start_if_program(Function *function, Evaluator *running) {
  String file FINALLY(destroy_string);
  file_of(&file, function);
  if (!program_path || !same_text(file.text, program_path)) return;
  evaluator = running;
  find_current_frame();
  program_frame = *current_frame;
  stack_start_thread();
  helper_call("start", "");
}

/* The program's frame is still there at its end, so its variables can be seen. */
static void end_call(struct activation **caller) {
  stack.top = *caller;
  if (stack.top != stack.bottom || !urdb_debugged) return;
  helper_call("flush", "");
  halts_demand(URDB_EXIT, NULL, NULL);
  urdb_debugged = false;
}

static inline uint64_t follow(executor *real, Values *result, Function *function, int wanted,
                              const Values *arguments) {
  struct activation *caller FINALLY(end_call) = stack.top;
  stack_push((void *)*current_frame, &silent);
  if (real == execute_builtin) stack.top->statement = (void *)arguments;
  else stack.top->routine = function;
  real(result, function, evaluator, wanted, arguments);
  return stack_returning();
}

static inline Values *on_code(executor *real, Values *result, Function *function,
                              Evaluator *running, int wanted, const Values *arguments) {
  if (!evaluator && urdb_debugged) start_if_program(function, running);
  if (!is_traced()) {
    bool before FINALLY(restore_caller) = helper_is_caller;
    if (helper_depth) lookup_note_call(function);
    return real(result, function, running, wanted, arguments);
  }
  uint64_t returned = follow(real, result, function, wanted, arguments);
  latest_results = result;
  if (urdb_debugged) count_event(returned, NULL, true);
  return result;
}

Values *on_function(Values *result, Function *function, Evaluator *running, int wanted,
                    const Values *arguments) {
  return on_code(execute_function, result, function, running, wanted, arguments);
}

Values *on_script(Values *result, Function *script, Evaluator *running, int wanted,
                  const Values *arguments) {
  return on_code(execute_script, result, script, running, wanted, arguments);
}

/* `keyboard` halts here, in place of starting Octave's own prompt. */
Values *on_builtin(Values *result, Function *builtin, Evaluator *running, int wanted,
                   const Values *arguments) {
  if (next_builtin_is_keyboard) keyboard = builtin;
  next_builtin_is_keyboard = false;
  if (builtin == keyboard) {
    if (is_traced()) halts_demand(URDB_ASKED, NULL, NULL);
    String nothing = string_of("");
    return eval_string(result, running, &nothing, true, &(int){0}, 0);
  }
  if (!is_traced()) return execute_builtin(result, builtin, running, wanted, arguments);
  follow(execute_builtin, result, builtin, wanted, arguments);
  return result;
}
