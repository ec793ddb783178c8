/* Reads one instruction in hexadecimal from each line, and prints those that URDB decodes amiss. */
#include <stdio.h>

#include "instructions.c"

int main(int count, char **arguments) {
  FILE *listing = fopen(arguments[count - 1], "r");
  for (char line[128]; fgets(line, sizeof line, listing);) {
    uint8_t bytes[64] = {0}, *end = bytes;
    for (char *at = line; hex_digit(*at) >= 0; at++) *end++ = (uint8_t)parse_hex(&at);
    if (instructions_decode(bytes).end != end) fputs(line, stdout);
  }
  return 0;
}
