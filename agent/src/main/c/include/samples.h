/*
 * Reads values at many halts with no copy for each. A helper writes a recipe for finding them in
 * memory, and the tracer follows it without allocating, so the replay stays exact.
 * HelperSampler.java is the other side.
 */
#ifndef URDB_SAMPLES_H
#define URDB_SAMPLES_H

#include "agent.h"

/* The condition that holds wherever a sample may differ from the last that was asked for. */
#define URDB_SAMPLE_DIFFERS "="

struct urdb_sample {
  size_t size; /* zero if the expression's variables do not exist */
  char bytes[8192];
};

/* Returns false if the recipe does not fit what is there. It may keep hints in the recipe. */
typedef bool urdb_sampler(uint64_t *recipe, void *place, struct urdb_sample *sample);

/* `key` stands for the code at `place`, for recipes that hold only there. It is not zero. */
URDB_API bool urdb_sample_command(char *line, urdb_sampler *take, uint64_t key, void *place);
URDB_API bool urdb_sample_differs(urdb_sampler *take, uint64_t key, void *place);
/* Returns false if there is no room. */
URDB_API bool urdb_sample_add(struct urdb_sample *sample, const void *bytes, size_t size);

/* Adds a letter that tells the kind of a value, and eight bytes. */
static inline bool urdb_sample_add_word(struct urdb_sample *sample, char kind, uint64_t word) {
  return urdb_sample_add(sample, &kind, 1) && urdb_sample_add(sample, &word, sizeof word);
}

#endif
