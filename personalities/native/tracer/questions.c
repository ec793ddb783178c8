/* What questions about the past need of a replay: samples, and the last stop. */
#include "native.h"

/* It is known only while every site has its trap. */
static struct {
  struct site *site;
  struct urdb_position at;
  uint64_t thread;
} last_stop;

void questions_note_stop(struct site *site, struct urdb_position at) {
  last_stop.site = all_sites_wanted ? site : NULL;
  last_stop.at = at;
  last_stop.thread = urdb_thread_id();
}

struct part {
  struct urdb_sample *sample;
  uint64_t address, size;
  bool fits;
};

static void add_memory(void *argument) {
  struct part *part = argument;
  part->fits = urdb_sample_add(part->sample, (void *)part->address, part->size);
}

/*
 * A recipe is a count of values. Each has a size, a count of instructions, and those. They compute
 * its address or, if the size is zero, the value itself. See Recipes.java.
 */
static bool take_sample(uint64_t *recipe, void *place, struct urdb_sample *sample) {
  const struct place *here = place;
  if (!here->site) return false;
  for (uint64_t left = *recipe++; left; left--, recipe += 2 + 2 * recipe[1]) {
    struct part part = {sample, .size = recipe[0]};
    uint64_t value;
    if (!condition_compute((void *)(recipe + 2), here->context, &value)) return false;
    part.address = part.size ? value : (uintptr_t)&value;
    part.size = part.size ? part.size : sizeof value;
    if (!access_guarded(add_memory, &part) || !part.fits) return false;
  }
  return true;
}

static uint64_t key_of(const struct place *place) {
  return place->site ? (uint64_t)(place->site - sites) + 1 : UINT64_MAX;
}

bool questions_sample_differs(const struct place *place) {
  return urdb_sample_differs(take_sample, key_of(place), (void *)place);
}

bool questions_command(char *line, struct place *place) {
  if (!urdb_verb(&line, "last-stop"))
    return urdb_sample_command(line, take_sample, key_of(place), place);
  if (last_stop.site) {
    urdb_put_position(last_stop.at);
    urdb_put_number(last_stop.thread);
    urdb_put_number(plan_number_of(last_stop.site));
  }
  return true;
}
