/* For languages in which only the main thread is traced. */
#include "counting.h"

void language_wait_for_turn(void) {}
int language_lock(void) { return 0; }
void language_unlock(int lock) { (void)lock; }
bool language_awaits_lock(void) { return false; }
