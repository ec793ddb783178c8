/* Keeps the recipes for samples, and the latest sample. */
#include "samples.h"

#include "internal.h"

#define BUCKETS 1024
#define ANYWHERE 0

static struct recipe {
  uint64_t key, number;
  bool skips_undefined;
  struct recipe *next;
  uint64_t words[];
} *recipes[BUCKETS];

static struct urdb_sample latest;

static struct recipe *recipe_for(uint64_t key) {
  struct recipe *recipe = recipes[key % BUCKETS];
  while (recipe && recipe->key != key) recipe = recipe->next;
  return recipe || key == ANYWHERE ? recipe : recipe_for(ANYWHERE);
}

static void take_recipe(char *line, uint64_t key_here) {
  uint64_t number = urdb_take_number(&line), key = urdb_take_number(&line) ? ANYWHERE : key_here;
  bool skips_undefined = urdb_take_number(&line);
  size_t length = urdb_take_number(&line);
  struct recipe *recipe = urdb_allocate(sizeof *recipe + length * sizeof *recipe->words);
  *recipe = (struct recipe){key, number, skips_undefined, recipes[key % BUCKETS]};
  for (size_t i = 0; i < length; i++) recipe->words[i] = urdb_take_number(&line);
  recipes[key % BUCKETS] = recipe;
}

bool urdb_sample_add(struct urdb_sample *sample, const void *bytes, size_t size) {
  if (size > sizeof sample->bytes - sample->size) return false;
  copy_bytes(sample->bytes + sample->size, bytes, size);
  sample->size += size;
  return true;
}

bool urdb_sample_differs(urdb_sampler *take, uint64_t key, void *place) {
  static struct urdb_sample now;
  struct recipe *recipe = recipe_for(key);
  now.size = 0;
  if (!recipe || !take(recipe->words, place, &now)) return true;
  bool differs = now.size != latest.size && (now.size || !recipe->skips_undefined);
  for (size_t i = 0; !differs && i < now.size; i++) differs = now.bytes[i] != latest.bytes[i];
  return differs;
}

bool urdb_sample_command(char *line, urdb_sampler *take, uint64_t key, void *place) {
  if (urdb_verb(&line, "recipe")) take_recipe(line, key);
  else if (!urdb_verb(&line, "sample")) return false;
  struct recipe *recipe = recipe_for(key);
  latest.size = 0;
  if (recipe && take(recipe->words, place, &latest)) {
    urdb_put_number(recipe->number);
    urdb_put_bytes(latest.bytes, latest.size);
  } else {
    latest.size = 0;
  }
  return true;
}
