/* Makes AddressSanitizer's report an uncaught error, at which the program halts. */
#include "native.h"

#define SANITIZER __attribute__((weak, visibility("default")))
SANITIZER void __asan_set_error_report_callback(void (*)(const char *));
SANITIZER void __sanitizer_set_death_callback(void (*)(void));

static bool reported;

/* The report has been printed, and the access that it is about has not been made. */
static void on_report(const char *report) {
  reported = true;
  urdb_engine_announce(URDB_ON_FATAL, report);
}

/* A report of leaks is printed, but not passed on. */
static void on_death(void) {
  if (!reported) urdb_engine_announce(URDB_ON_FATAL, "no report");
}

void sanitizer_start(void) {
  if (!__asan_set_error_report_callback || !__sanitizer_set_death_callback) return;
  __asan_set_error_report_callback(on_report);
  __sanitizer_set_death_callback(on_death);
}
