/* std::random_device asks the processor, where the replay log cannot see it. This asks the kernel.
 */
#include <sys/random.h>

#include "native.h"

URDB_API unsigned random_device_value(void) __asm__("_ZNSt13random_device9_M_getvalEv");

unsigned random_device_value(void) {
  unsigned value = 0;
  while (getrandom(&value, sizeof value, 0) != sizeof value) continue;
  return value;
}
