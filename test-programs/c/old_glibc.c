/* Preloaded, this answers dlsym as glibc 2.34 does. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <string.h>

void *dlsym(void *handle, const char *name) {
  if (!strcmp(name, "_dl_find_object")) return NULL;
  if (!strncmp(name, "pthread_cond_", strlen("pthread_cond_")))
    return dlvsym(RTLD_NEXT, name, "GLIBC_2.2.5");
  void *(*real)(void *, const char *) = dlvsym(RTLD_NEXT, "dlsym", "GLIBC_2.2.5");
  return real(handle, name);
}
