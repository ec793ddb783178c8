/* What questions about the past need of a replay: samples, the last stop, and an object's life. */
#include "counting.h"

const struct line *last_stop;
bool questions_track_object;

static struct {
  uint64_t identity[2];
  /* Memory comes and goes only by system calls, so it is tried once for each `progress`. */
  uint64_t progress;
  bool is_readable, is_occupied;
  uint64_t first_turnover, last_turnover; /* the ticks of the stops before them */
} object;

__attribute__((weak)) bool language_sample(uint64_t *recipe, const struct activation *call,
                                           struct urdb_sample *sample) {
  return (void)recipe, (void)call, (void)sample, false;
}

__attribute__((weak)) enum occupant language_occupant(const uint64_t *identity) {
  return (void)identity, NOBODY;
}

__attribute__((weak)) uint64_t language_last_death(const uint64_t *identity) {
  return (void)identity, URDB_NEVER;
}

void questions_check_object(void) {
  if (object.progress != urdb_engine_progress()) {
    object.progress = urdb_engine_progress();
    object.is_readable = urdb_can_read(object.identity[0]);
  }
  enum occupant now = object.is_readable ? language_occupant(object.identity) : NOBODY;
  if (now == NEW_OCCUPANT || object.is_occupied != (now != NOBODY)) {
    object.last_turnover = last_stop ? last_stop->last_tick : tick;
    if (!object.first_turnover) object.first_turnover = object.last_turnover;
  }
  object.is_occupied = now != NOBODY;
}

static void take_identity(char *line, uint64_t *identity) {
  for (size_t i = 0; i < URDB_COUNT(object.identity); i++) identity[i] = urdb_take_number(&line);
}

static bool object_command(char *line) {
  if (urdb_verb(&line, "track")) {
    take_identity(line, object.identity);
    object.progress = URDB_NEVER;
    questions_track_object = true;
    questions_check_object();
  } else if (urdb_verb(&line, "turnovers")) {
    questions_check_object();
    if (object.first_turnover) urdb_put_number(object.first_turnover);
    if (object.first_turnover) urdb_put_number(object.last_turnover);
  } else if (urdb_verb(&line, "last-death")) {
    uint64_t identity[URDB_COUNT(object.identity)];
    take_identity(line, identity);
    if (language_last_death(identity) != URDB_NEVER) urdb_put_number(language_last_death(identity));
  } else {
    return false;
  }
  object.first_turnover = 0;
  return true;
}

static bool take_sample(uint64_t *recipe, void *place, struct urdb_sample *sample) {
  const struct place *here = place;
  return here->at_stop && language_sample(recipe, here->call, sample);
}

/* In Perl, what a name means depends on the statement. */
static uint64_t key_of(const struct place *place) {
  const struct activation *call = place->call;
  return urdb_mix((uintptr_t)call->code, (uintptr_t)call->statement) | 1;
}

bool questions_sample_differs(const struct place *place) {
  return urdb_sample_differs(take_sample, key_of(place), (void *)place);
}

static void put_last_stop(void) {
  const struct file *file = registry_file_of(last_stop);
  urdb_put_position(urdb_moment(last_stop->last_tick, 1, 0));
  urdb_put_number(turns_thread_of_last_stop());
  urdb_put_text(file->path);
  urdb_put_number((uint64_t)(last_stop - file->lines));
}

bool questions_command(char *line, const struct place *place) {
  if (!urdb_verb(&line, "last-stop"))
    return object_command(line) ||
           urdb_sample_command(line, take_sample, key_of(place), (void *)place);
  if (last_stop) put_last_stop();
  return true;
}
