/* Looks at perl's values without running perl: follows the recipes of UrdbRecipes.pm, and objects. */
#include "perl.h"

#define DEEPEST 16
#define DEATH_SLOTS 4096
/* A flag that means nothing on an array or a hash, and that a new value starts without. */
#define SEEN_BEFORE 0x8000

/* As in UrdbRecipes.pm, which describes the operands. */
enum step { END, LEXICAL, PAD, GLOB, ADDRESS, REFERENT, INDEX, KEY, ITEM, VALUE };

/* Of hashes, by address. It spares a search the replay of all that came after a change. */
static uint64_t last_deaths[DEATH_SLOTS];
static bool sees_deaths;
static __typeof__(Perl_hv_clear) *real_clear;
static __typeof__(Perl_hv_undef_flags) *real_undefine;

static uint64_t *last_death_at(uint64_t address) {
  return &last_deaths[address / sizeof(SV) % DEATH_SLOTS];
}

/* A variable's hash is only emptied as its scope ends. */
static void on_clear(Perl *perl, SV *hash) {
  *last_death_at((uintptr_t)hash) = tick + 1;
  real_clear(perl, hash);
}

static void on_undefine(Perl *perl, SV *hash, uint32_t flags) {
  *last_death_at((uintptr_t)hash) = tick + 1;
  real_undefine(perl, hash, flags);
}

void values_start(void) {
  real_clear = urdb_engine_divert(Perl_hv_clear, on_clear);
  real_undefine = urdb_engine_divert(Perl_hv_undef_flags, on_undefine);
}

/*
 * Checks that the two hooks above see hashes die, since perl's compiler may have inlined the
 * functions that they divert.
 */
void values_try_deaths(uint64_t anonymous, uint64_t named) {
  sees_deaths = real_clear && real_undefine && *last_death_at(anonymous) && *last_death_at(named);
}

uint64_t language_last_death(const uint64_t *identity) {
  uint64_t after = *last_death_at(identity[0]);
  return !sees_deaths || identity[1] != SV_HASH ? URDB_NEVER : after ? after - 1 : 0;
}

static bool is_stale(const SV *value) {
  return (value->flags & (SV_STALE | SV_CONSTANT)) == SV_STALE;
}

static bool is_plain(const SV *value, uint32_t type) {
  return (value->flags & (SV_TYPE | SV_MAGICAL)) == type;
}

bool values_is_alive(const uint64_t *identity) {
  const SV *value = (const SV *)identity[0];
  uint32_t type = value->flags & SV_TYPE;
  /* A scalar's type changes with what it holds. */
  bool fits = identity[1] < SV_ARRAY ? type < SV_ARRAY : type == identity[1];
  return fits && value->references && !is_stale(value);
}

enum occupant language_occupant(const uint64_t *identity) {
  SV *value = (SV *)identity[0];
  if (!values_is_alive(identity)) return NOBODY;
  if (identity[1] < SV_ARRAY || value->flags & SEEN_BEFORE) return SAME_OCCUPANT;
  value->flags |= SEEN_BEFORE;
  return NEW_OCCUPANT;
}

static SV *element_of(SV *array, int64_t index) {
  int64_t size = is_plain(array, SV_ARRAY) ? (int64_t)array->body->length + 1 : 0;
  if (index < 0) index += size;
  return index >= 0 && index < size ? array->items[index] : NULL;
}

/* A locked hash would die at a key that it lacks. */
static SV *value_for(SV *hash, const char *key, size_t length) {
  if (!is_plain(hash, SV_HASH) || hash->flags & SV_CONSTANT) return NULL;
  SV **slot =
      Perl_hv_common_key_len(interpreter, hash, key, (int32_t)length, HV_FETCH_JUST_SV, NULL, 0);
  return slot ? *slot : NULL;
}

static SV *item_of(SV *container, const SV *key) {
  uint32_t kind = key->flags & (SV_INTEGER | SV_TEXT | SV_REFERENCE | SV_MAGICAL);
  if (is_plain(container, SV_ARRAY))
    return kind == SV_INTEGER ? element_of(container, (int64_t)key->body->integer) : NULL;
  if (kind != SV_TEXT) return NULL;
  for (size_t i = 0; i < key->body->length; i++)
    if (key->text[i] & 0x80) return NULL;
  return value_for(container, key->text, key->body->length);
}

/* The flags, then each form that the scalar has. */
static bool add_value(struct urdb_sample *sample, const SV *value) {
  enum { UNICODE_OR_UNSIGNED = 0xa0000000, PRIVATE_FORMS = 0x7000, FIRST_SPECIAL_TYPE = 8 };
  uint32_t flags = value->flags, forms = flags & (SV_INTEGER | SV_NUMBER | SV_TEXT);
  if (flags & (SV_REFERENCE | SV_MAGICAL) || (flags & SV_TYPE) >= FIRST_SPECIAL_TYPE ||
      (!forms && flags & PRIVATE_FORMS))
    return false;
  const struct body *body = value->body;
  return urdb_sample_add_word(sample, 'v', forms | (flags & UNICODE_OR_UNSIGNED)) &&
         (!(flags & SV_INTEGER) || urdb_sample_add(sample, &body->integer, sizeof body->integer)) &&
         (!(flags & SV_NUMBER) || urdb_sample_add(sample, &body->number, sizeof body->number)) &&
         (!(flags & SV_TEXT) || (urdb_sample_add(sample, &body->length, sizeof body->length) &&
                                 urdb_sample_add(sample, value->text, body->length)));
}

static SV *lexical_of(const struct activation *innermost, uint64_t id, uint64_t index) {
  const struct activation *call = id ? stack_find_call(id) : innermost;
  return call ? ((SV **)call->frame)[index] : NULL;
}

bool language_sample(uint64_t *recipe, const struct activation *call, struct urdb_sample *sample) {
  SV *values[DEEPEST] = {0}, **top = values;
  for (uint64_t step; (step = *recipe++) != END;) {
    uint64_t first = recipe[0], second = recipe[1];
    recipe += 2;
    switch (step) {
      case LEXICAL:
      case PAD:
        *++top = step == PAD ? ((SV *)first)->items[second] : lexical_of(call, first, second);
        if (*top && is_stale(*top)) return sample->size = 0, true;
        break;
      case GLOB:
        *++top = ((SV *)first)->items[second];
        break;
      case ADDRESS:
        *++top = (SV *)first;
        break;
      case REFERENT:
        *top = ((*top)->flags & (SV_REFERENCE | SV_MAGICAL)) == SV_REFERENCE ? (*top)->referent
                                                                            : NULL;
        break;
      case INDEX:
        *top = element_of(*top, (int64_t)first);
        break;
      case KEY:
        *top = value_for(*top, (const char *)recipe, first);
        recipe += second;
        break;
      case ITEM:
        top--, *top = item_of(top[0], top[1]);
        break;
      default:
        if (!add_value(sample, *top--)) return false;
        continue;
    }
    if (!*top || top == values + DEEPEST - 1) return false;
  }
  return true;
}
