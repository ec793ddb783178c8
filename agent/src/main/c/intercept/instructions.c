/* Tells where an x86-64 instruction ends, and whether it would do the same at another address. */
#include "intercept.h"

/*
 * What follows each opcode.
 *   .  nothing         m  an operand in ModRM form       p  it is a prefix
 *   b  1 byte          M  that, then 1 byte              r  it is a REX prefix
 *   w  2 bytes         Z  that, then 2 or 4 bytes        2, 3, A  another table's opcode
 *   e  3 bytes         t, T  as M and Z for TEST, else as m
 *   z  2 or 4 bytes    j, J  a jump of 1 or 4 bytes      V, W, E  a VEX or EVEX prefix
 *   v  2, 4 or 8       o  8 bytes                        x  it is no instruction
 */
static const char ONE_BYTE[] = "mmmmbzxxmmmmbzx2mmmmbzxxmmmmbzxxmmmmbzpxmmmmbzpxmmmmbzpxmmmmbzpx"
                               "rrrrrrrrrrrrrrrr................xxEmppppzZbM....jjjjjjjjjjjjjjjj"
                               "MZxMmmmmmmmmmmmm..........x.....oooo....bz......bbbbbbbbvvvvvvvv"
                               "MMw.VWMZe.w..bx.mmmmxxx.mmmmmmmmjjjjbbbbJJxj....p.pp..tT......mm";
static const char TWO_BYTE[] = "mmmmx.....x.xm.Mmmmmmmmmmmmmmmmmmmmmxxxxmmmmmmmm......x.3xAxxxxx"
                               "mmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmMMMMmmm.mmxxmmmm"
                               "JJJJJJJJJJJJJJJJmmmmmmmmmmmmmmmm...mMmxx...mMmmmmmmmmmmmmmMmmmmm"
                               "mmMmMMMm........mmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmmm";
_Static_assert(sizeof ONE_BYTE == 257 && sizeof TWO_BYTE == 257, "a letter for each opcode");

static char form_in_table(int table, uint8_t opcode) {
  return table == 1 ? TWO_BYTE[opcode] : table == 3 ? 'M' : 'm';
}

/* Moves past the opcode, whose first byte has the given form, and returns the form of the whole. */
static char take_opcode(const uint8_t **next, char form) {
  const uint8_t *at = *next + 1;
  if (form == '2') form = TWO_BYTE[*at++];
  else if (form == 'W') form = form_in_table(1, at[1]), at += 2;
  else if (form == 'V') form = form_in_table(at[0] & 31, at[2]), at += 3;
  else if (form == 'E') form = form_in_table(at[0] & 7, at[3]), at += 4;
  if (form == '3' || form == 'A') form = form == '3' ? 'm' : 'M', at++;
  *next = at;
  return form;
}

static const uint8_t *after_operand(const uint8_t *at, const uint8_t **relative) {
  int mode = *at >> 6, base = *at & 7;
  at++;
  if (mode == 3) return at;
  if (mode == 0 && base == 5) *relative = at;
  if (base == 4) base = *at++ & 7;
  return at + (mode == 1 ? 1 : mode == 2 || base == 5 ? 4 : 0);
}

static size_t immediate_size(char form, size_t word) {
  switch (form) {
    case 'b': case 'M': case 'j':
      return 1;
    case 'w':
      return 2;
    case 'e':
      return 3;
    case 'J':
      return 4;
    case 'z': case 'Z':
      return word == 2 ? 2 : 4;
    case 'v':
      return word;
    case 'o':
      return 8;
    default:
      return 0;
  }
}

/* Returns, traps, system calls, and calls and jumps by a register. */
static bool leaves(const uint8_t *opcode) {
  int variant = opcode[1] >> 3 & 7;
  if (*opcode == 0x0f) return opcode[1] == 0x05 || opcode[1] == 0x0b;
  if (*opcode == 0xff) return variant >= 2 && variant <= 5;
  return *opcode == 0xc2 || *opcode == 0xc3 || *opcode == 0xcc || *opcode == 0xf4;
}

struct decoded instructions_decode(const uint8_t *at) {
  struct decoded found = {0};
  size_t word = 4;
  for (; ONE_BYTE[*at] == 'p'; at++)
    if (*at == 0x66) word = 2;
  for (; ONE_BYTE[*at] == 'r'; at++)
    if (*at & 8) word = 8;
  const uint8_t *opcode = at;
  char form = take_opcode(&at, ONE_BYTE[*at]);
  if (form == 'x' || form == 'p') return found;
  if (form == 't' || form == 'T') form = *at & 0x30 ? 'm' : form == 't' ? 'M' : 'Z';
  if (form == 'm' || form == 'M' || form == 'Z') at = after_operand(at, &found.relative);
  found.end = at + immediate_size(form, word);
  if (form == 'j') found.target = found.end + (int8_t)*at;
  if (form == 'J') found.target = found.end + *(const unaligned_int *)at;
  found.movable = !found.target && !leaves(opcode);
  return found;
}
