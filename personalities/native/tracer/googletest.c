/*
 * Makes a failed check of GoogleTest an event. Every result that counts goes to one virtual method,
 * so we take its place in the table. GoogleTest.java finds both.
 */
#include <sys/mman.h>

#include "native.h"

#define MOST_METHODS 32

/* The start of testing::TestPartResult, with libstdc++'s strings. */
struct result {
  enum { SUCCESS, FAILURE, FATAL_FAILURE, SKIP } type;
  struct string {
    const char *text;
    size_t length;
    char local[16];
  } file;
  int line;
  struct string summary;
};

typedef void listener(void *repeater, const struct result *result);
static listener *pass_on;

struct reading {
  const struct string *string;
  const char *text;
};

/* Another library's strings do not pass this test, and leave the text as it is. */
static void read_string(void *argument) {
  struct reading *reading = argument;
  const struct string *string = reading->string;
  if (string->length && text_length(string->text) == string->length) reading->text = string->text;
}

static void on_result(void *repeater, const struct result *result) {
  pass_on(repeater, result);
  if (result->type != FAILURE && result->type != FATAL_FAILURE) return;
  struct reading summary = {&result->summary, "see the program's output"};
  access_guarded(read_string, &summary);
  urdb_engine_announce(URDB_ON_TEST_FAILED, summary.text);
}

bool googletest_command(char *line) {
  if (!urdb_verb(&line, "googletest")) return false;
  listener **table = (listener **)urdb_take_number(&line);
  listener *method = (listener *)urdb_take_number(&line);
  for (listener **slot = table; slot < table + MOST_METHODS; slot++) {
    uintptr_t page = (uintptr_t)slot & ~(URDB_PAGE - 1);
    if (*slot != method || urdb_sys(SYS_mprotect, page, URDB_PAGE, PROT_READ | PROT_WRITE)) continue;
    pass_on = method;
    *slot = on_result;
    break;
  }
  return true;
}
