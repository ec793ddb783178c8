/* Shared among the DMTCP engine's files. docs/dmtcp.md says what the whole achieves. */
#ifndef URDB_BRIDGE_H
#define URDB_BRIDGE_H

#include "intercept.h"

/* The few parts of DMTCP that we use. Weak, so that the library can say that they are missing. */
#define DMTCP __attribute__((weak, visibility("default")))
enum { DMTCP_AFTER_RESTART = 2 };
DMTCP int dmtcp_checkpoint(void);
/* DMTCP's own dlsym only guesses where RTLD_NEXT starts from. */
DMTCP void *dmtcp_dlsym(void *handle, const char *name);
DMTCP const char *dmtcp_get_ckpt_dir(void);
DMTCP int dmtcp_plugin_disable_ckpt(void);
DMTCP void dmtcp_plugin_enable_ckpt(void);
DMTCP uint32_t *dmtcp_current_thread(void) __asm__("_Z24dmtcp_get_current_threadv");

/* image.c */
#define LONGEST_FOLDER 108
extern char bridge_folder[LONGEST_FOLDER];

/* policy.c. Set if the program has companions, or has called fork or clone. */
extern bool bridge_has_other_processes;
/* A digest of what the main thread has printed. */
extern uint64_t bridge_printed;

#endif
