/* Shared among the agent's own files. */
#ifndef URDB_AGENT_INTERNAL_H
#define URDB_AGENT_INTERNAL_H

#include "bytes.h"
#include "engine.h"
#include "tracer.h"

void arena_start(void);

void channel_aim(const char *folder);
void channel_start(const char *folder);
/* False after a chroot, for example. A new copy could not connect then. */
bool channel_is_in_reach(void);
/* Opens a connection of this process's own, and introduces it. */
void channel_connect(void);
/* Takes the descriptor that channel_arrive will connect. */
void channel_reserve(void);
/* As channel_connect, for a process that the adapter does not expect. Returns whether it could. */
bool channel_arrive(uint64_t ticket);
char *channel_read_line(void);
void channel_end_line(void);

void halt_await_adoption(uint64_t ticket);

void attention_on_nudge(int signal, siginfo_t *info, void *context);
void attention_after_fork(void);
void attention_start_afresh(void);
void attention_start_slice(void);
/* Returns the processor time of this process and of those that it was copied from. */
uint64_t attention_end_slice(void);

#endif
