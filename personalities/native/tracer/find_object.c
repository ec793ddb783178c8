/*
 * libgcc's unwinder asks _dl_find_object for an address's unwinding tables, and glibc has that only
 * from 2.35. With this in between, what is built on a newer system runs on 2.34.
 */
#include <dlfcn.h>
#include <link.h>

#include "native.h"

#if __GLIBC_PREREQ(2, 35)

static int (*from_glibc)(void *, struct dl_find_object *);

void find_object_start(void) { from_glibc = dlsym(RTLD_NEXT, "_dl_find_object"); }

struct search {
  uintptr_t address;
  void *tables;
};

static int search_library(struct dl_phdr_info *library, size_t size, void *state) {
  (void)size;
  struct search *search = state;
  bool inside = false;
  search->tables = NULL;
  for (int i = 0; i < library->dlpi_phnum; i++) {
    const Elf64_Phdr *segment = &library->dlpi_phdr[i];
    uintptr_t start = library->dlpi_addr + segment->p_vaddr;
    inside |= segment->p_type == PT_LOAD && search->address - start < segment->p_memsz;
    if (segment->p_type == PT_GNU_EH_FRAME) search->tables = (void *)start;
  }
  return inside;
}

/* glibc's is better: it does not need the loader's lock, which a halted thread may hold. */
__attribute__((used, visibility("hidden"))) int find_object(
    void *address, struct dl_find_object *result) __asm__("_dl_find_object");

int find_object(void *address, struct dl_find_object *result) {
  if (from_glibc) return from_glibc(address, result);
  struct search search = {.address = (uintptr_t)address};
  if (!dl_iterate_phdr(search_library, &search)) return -1;
  *result = (struct dl_find_object){.dlfo_eh_frame = search.tables};
  return 0;
}

#else
void find_object_start(void) {}
#endif
