/* A copy shows its memory to ImageWriter.java, and changes none of it meanwhile. */
#include <sys/mman.h>
#include <sys/prctl.h>

#include "../threads/threads.h"
#include "image.h"

#define MOST_WORDS 4096
#define PAGE_WORDS (URDB_PAGE / sizeof(uint64_t))

typedef unsigned __int128 digest;

/* The first two take pairs of start and size, and the last two take the addresses of pages. */
enum verb { SET_APART, MAKE_READABLE, TAKE_KEY, SEND_DIGESTS, SEND_PAGES };

/* All that is written while the memory is shown. It is no part of the image. */
struct workshop {
  uint64_t words[MOST_WORDS], key[PAGE_WORDS];
  digest digests[MOST_WORDS], digest_of_zeros;
  _Alignas(16) char stack[URDB_PAGE * 4];
};

static long adapter = -1;
static void *fiber;

/* NH, as in UMAC. With a random key, two pages have the same digest once in 2^64 at most. */
static digest digest_of(const uint64_t *page, const uint64_t *key) {
  digest sum = 0;
  for (size_t i = 0; i < PAGE_WORDS; i += 2)
    sum += (digest)(page[i] + key[i]) * (page[i + 1] + key[i + 1]);
  return sum;
}

static void take_key(struct workshop *shop) {
  copy_bytes(shop->key, shop->words, sizeof shop->key);
  for (size_t i = 0; i < PAGE_WORDS; i++) shop->words[i] = 0;
  shop->digest_of_zeros = digest_of(shop->words, shop->key);
}

/* A page of zeros gets the digest zero, and so does one past the end of its file. */
static void send_digests(struct workshop *shop, size_t count) {
  for (size_t i = 0; i < count; i++) {
    const uint64_t *page = (void *)shop->words[i];
    shop->digests[i] =
        urdb_can_read((uintptr_t)page) ? digest_of(page, shop->key) - shop->digest_of_zeros : 0;
  }
  send_all(adapter, shop->digests, count * sizeof(digest));
}

static void send_pages(const uint64_t *pages, size_t count) {
  for (size_t first = 0, end = 1; first < count; first = end++) {
    while (end < count && pages[end] == pages[end - 1] + URDB_PAGE) end++;
    send_all(adapter, (void *)pages[first], (end - first) * URDB_PAGE);
  }
}

static void change_ranges(long call, const uint64_t *words, size_t count, long how) {
  for (size_t i = 0; i < count; i += 2) urdb_sys(call, words[i], words[i + 1], how);
  send_all(adapter, &count, sizeof count);
}

static __attribute__((noreturn)) void serve(struct workshop *shop) {
  struct {
    uintptr_t workshop, entry, argument;
    struct register_layout layout;
  } greeting = {(uintptr_t)shop, (uintptr_t)switch_resume, (uintptr_t)fiber, {{0}}};
  read_register_layout(&greeting.layout);
  send_all(adapter, &greeting, sizeof greeting);
  for (struct { uint64_t verb, count; } request;;) {
    receive_all(adapter, &request, sizeof request);
    receive_all(adapter, shop->words, request.count * sizeof *shop->words);
    /* Any advice will do: the kernel lists a range apart once it differs from its neighbours. */
    if (request.verb == SET_APART)
      change_ranges(SYS_madvise, shop->words, request.count, MADV_RANDOM);
    if (request.verb == MAKE_READABLE)
      change_ranges(SYS_mprotect, shop->words, request.count, PROT_READ);
    if (request.verb == TAKE_KEY) take_key(shop);
    if (request.verb == SEND_DIGESTS) send_digests(shop, request.count);
    if (request.verb == SEND_PAGES) send_pages(shop->words, request.count);
  }
}

/* Being shared, the workshop is never merged with a mapping beside it. */
static void enter_workshop(void *unused) {
  (void)unused;
  struct workshop *shop = (void *)urdb_sys(SYS_mmap, 0, sizeof *shop, PROT_READ | PROT_WRITE,
                                           MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if ((long)shop < 0) urdb_die("there is no memory to write a checkpoint");
  __asm__ volatile("mov %0, %%rsp; call *%1" : : "r"(shop + 1), "r"(serve), "D"(shop) : "memory");
}

void showing_begin_if_asked(void) {
  if (adapter < 0) return;
  urdb_sys(SYS_prctl, PR_SET_DUMPABLE, 1); /* or the adapter could not read its maps */
  shared_drop_backings();
  resuming_prepare();
  switch_park(&fiber, enter_workshop, NULL);
  adapter = -1;
  resuming_finish();
}

bool showing_command(char *line) {
  if (!urdb_verb(&line, "show-memory")) return false;
  adapter = connect_by_path(urdb_take_text(&line));
  urdb_put_number(adapter >= 0);
  return true;
}
