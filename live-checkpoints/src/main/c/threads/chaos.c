/*
 * The choices of `schedule: chaos`. A rare race needs a thread to stop in code that it passes only
 * a few times, and to stay there while the others run. Only the thread with the turn chooses.
 *
 * Most seeds hold each thread at one in so many places that nobody has passed before, and seeds in
 * a row try those in turn. The rest throw dice at each place, for races that need several stops.
 */
#include "threads.h"

#define SEEDS_PER_THROW 4
#define PLACES_PER_HOLD 15
#define LONGEST_TURN_BITS 16
#define LONGEST_STALL_NS (400 * NS_PER_MS)
#define SHORT_STALL_BITS 12
/* Stalls may take this long, and then half of the time. */
#define FREE_STALLING_NS (2 * NS_PER_SECOND)

/* The dice end a turn at one in this many first visits. Each seed picks one of these. */
static const uint8_t ODDS[] = {1, 2, 2, 2, 3, 3, 4, 12};

static uint64_t state, odds, held_place, began, stalled_ns;
static bool throws_dice, has_struck;

static uint64_t random_word(void) {
  state += 0x9e3779b97f4a7c15;
  return urdb_mix(urdb_mix(0, state), state >> 29);
}

static uint64_t below(uint64_t limit) { return (random_word() >> 8) % limit; }

void chaos_start(uint64_t seed) {
  state = urdb_mix(seed, 1);
  throws_dice = seed % SEEDS_PER_THROW == 0;
  held_place = (seed - seed / SEEDS_PER_THROW) % PLACES_PER_HOLD;
  odds = ODDS[below(URDB_COUNT(ODDS))];
  began = read_clock(CLOCK_MONOTONIC);
  urdb_turns.chaos = true;
}

/* Threads can race only once they have been started, so their starters go first. */
uint64_t chaos_priority(const struct thread *thread) {
  bool goes_first = thread->is_starter && (!throws_dice || below(8));
  return random_word() >> 1 | (uint64_t)goes_first << 63;
}

bool chaos_strikes(uint64_t visits) {
  if (thread_count == 1 || visits == URDB_NEVER) return false;
  if (throws_dice) return has_struck = !below(odds * (1 + visits / 4));
  return has_struck = !visits && ++self->new_places % PLACES_PER_HOLD == held_place;
}

uint64_t chaos_turn_length(void) {
  bool is_cut_short = !below(throws_dice ? 4 : 16);
  return is_cut_short ? 1 + below(2UL << below(LONGEST_TURN_BITS)) : URDB_NEVER;
}

/* A stall ends early once no other thread can do anything, so a long one seldom costs much. */
uint64_t chaos_stall(void) {
  uint64_t allowed = FREE_STALLING_NS + (read_clock(CLOCK_MONOTONIC) - began) / 2;
  uint64_t affordable = allowed > stalled_ns ? (allowed - stalled_ns) / 4 : 0;
  bool is_short = throws_dice && !below(8);
  uint64_t wanted = has_struck ? LONGEST_STALL_NS >> (is_short ? below(SHORT_STALL_BITS) : 0) : 0;
  has_struck = false;
  return wanted < affordable ? wanted : affordable;
}

void chaos_note_stall(uint64_t ns) { stalled_ns += ns; }
