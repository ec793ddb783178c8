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
struct workspace {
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

static void take_key(struct workspace *work) {
  copy_bytes(work->key, work->words, sizeof work->key);
  for (size_t i = 0; i < PAGE_WORDS; i++) work->words[i] = 0;
  work->digest_of_zeros = digest_of(work->words, work->key);
}

/* A page of zeros gets the digest zero, and so does one past the end of its file. */
static void send_digests(struct workspace *work, size_t count) {
  for (size_t i = 0; i < count; i++) {
    const uint64_t *page = (void *)work->words[i];
    work->digests[i] =
        urdb_can_read((uintptr_t)page) ? digest_of(page, work->key) - work->digest_of_zeros : 0;
  }
  send_all(adapter, work->digests, count * sizeof(digest));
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

static __attribute__((noreturn)) void serve(struct workspace *work) {
  struct {
    uintptr_t workspace, entry, argument;
    struct register_layout layout;
  } greeting = {(uintptr_t)work, (uintptr_t)switch_resume, (uintptr_t)fiber, {{0}}};
  read_register_layout(&greeting.layout);
  send_all(adapter, &greeting, sizeof greeting);
  for (struct { uint64_t verb, count; } request;;) {
    receive_all(adapter, &request, sizeof request);
    receive_all(adapter, work->words, request.count * sizeof *work->words);
    /*
     * The advice only makes the range differ from its neighbours, so that /proc/PID/smaps lists it
     * apart.
     */
    if (request.verb == SET_APART)
      change_ranges(SYS_madvise, work->words, request.count, MADV_RANDOM);
    if (request.verb == MAKE_READABLE)
      change_ranges(SYS_mprotect, work->words, request.count, PROT_READ);
    if (request.verb == TAKE_KEY) take_key(work);
    if (request.verb == SEND_DIGESTS) send_digests(work, request.count);
    if (request.verb == SEND_PAGES) send_pages(work->words, request.count);
  }
}

/* Being shared, the workspace is never merged with a mapping beside it. */
static void enter_workspace(void *unused) {
  (void)unused;
  struct workspace *work = (void *)urdb_sys(SYS_mmap, 0, sizeof *work, PROT_READ | PROT_WRITE,
                                           MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if ((long)work < 0) urdb_die("there is no memory to write a checkpoint");
  __asm__ volatile("mov %0, %%rsp; call *%1" : : "r"(work + 1), "r"(serve), "D"(work) : "memory");
}

void showing_begin_if_asked(void) {
  if (adapter < 0) return;
  urdb_sys(SYS_prctl, PR_SET_DUMPABLE, 1); /* or the adapter could not read its maps */
  shared_drop_backings();
  resuming_prepare();
  switch_park(&fiber, enter_workspace, NULL);
  adapter = -1;
  resuming_finish();
}

bool showing_command(char *line) {
  if (!urdb_verb(&line, "show-memory")) return false;
  adapter = connect_by_path(urdb_take_text(&line));
  urdb_put_number(adapter >= 0);
  return true;
}
