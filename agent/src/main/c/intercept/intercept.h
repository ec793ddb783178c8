/*
 * Stands between the program and the kernel: system calls, signals, children and confined copies.
 * Each engine builds this into its library, and provides the `policy_` functions.
 */
#ifndef URDB_INTERCEPT_H
#define URDB_INTERCEPT_H

#define RUNTIME_STACK_SIZE (4 << 20)
#define STUB_POOL_SIZE 65536
#define JUMP_SIZE 5
#define SYSCALL_SIZE 2
/* Not a result: the call has not happened, and is to be made again. */
#define RETRY (-4000)
/* Not a system call: the parent is back from a clone that it made outside the hook. */
#define CLONE_RETURNED 0x7ffe
#define CALL_STACK_OFFSET 112

#ifndef __ASSEMBLER__

#include <errno.h>
#include <sys/syscall.h>

#include "bytes.h"
#include "engine.h"
#include "tracer.h"

/* The program's registers at a system call, as entry.S stores them. */
struct call {
  long rbx, r12, rbp, r13, r14, r15;
  long arg[6];
  long number; /* the result, on the way out */
  uintptr_t resume, stack;
};
_Static_assert(offsetof(struct call, stack) == CALL_STACK_OFFSET, "entry.S reads it there");

/* x87, SSE, AVX and AVX-512. Our own code keeps off them, but a halt or a fiber does not. */
#define VECTOR_STATE 0xe7
struct vectors {
  char bytes[4096];
} __attribute__((aligned(64)));

static inline void save_vectors(struct vectors *vectors) {
  __asm__ volatile("xsave %0" : "+m"(*vectors) : "a"(VECTOR_STATE), "d"(0));
}

static inline void load_vectors(const struct vectors *vectors) {
  __asm__ volatile("xrstor %0" : : "m"(*vectors), "a"(VECTOR_STATE), "d"(0));
}

/* Ends early only at an error, or at the end of the file. */
static inline void read_fully(long file, char *to, size_t size, size_t offset) {
  for (long done = 0, part = 1; (size_t)done < size && part > 0; done += part)
    part = urdb_sys(SYS_pread64, file, to + done, size - done, offset + done);
}

/* entry.S */
extern char code_start[], code_end[], stub_pool[], interruptible_start[], interruptible_end[];
__attribute__((visibility("hidden"))) void hook_entry(void);
__attribute__((noreturn)) void hook_leave(struct call *call);
/* Returns false, where a plain copy would crash. */
bool careful_copy(void *to, const void *from, size_t size);
extern char careful_access[], careful_failure[], after_own_call[], after_signal_return[];
void after_clone(void);
void interrupted_exit(void);
void __restore_rt(void);
long interruptible_syscall(volatile bool *interrupted, long number, const long arg[6]);
__attribute__((noreturn)) void unmap_and_exit(void *memory, size_t size, long status);
/* Returns the go-between's pid, and zero in its child. `child` gets what its fork returned. */
long fork_by_go_between(volatile long *child);
long clone_thread(long flags, void *stack, void *parent_tid, void *child_tid, uintptr_t pointer);
/*
 * Clears `*lock`, then sets and wakes a futex, if not NULL. It needs no stack, so another thread
 * may take that at once.
 */
__attribute__((noreturn)) void exit_waking(volatile uint32_t *word, bool *lock, long status);

/* instructions.c */
typedef int32_t __attribute__((aligned(1), may_alias)) unaligned_int;
struct decoded {
  const uint8_t *end;      /* NULL if it is no instruction */
  const uint8_t *target;   /* of a direct jump or call */
  const uint8_t *relative; /* an offset in it that counts from its end */
  bool movable;
};
struct decoded instructions_decode(const uint8_t *at);

/*
 * sweep.c. Passes on each syscall instruction, with the start of the instructions before it that
 * can be moved, and into which nothing jumps. Returns whether all were found and taken by `visit`.
 */
bool sweep_system_calls(const uint8_t *code, size_t size, const void *frame_header,
                        bool (*visit)(uint8_t *window, uint8_t *call));

/* patch.c */
/* While set, libc's system calls go straight to the kernel, and not to hook_entry. */
extern volatile bool patch_bypassed;
enum patched { PATCH_FORBIDDEN, PATCHED_SOME, PATCHED_ALL };
enum patched patch_libc(void);
/* These return whether the system allowed it. The second is for a vDSO that may be replaced. */
bool patch_vdso(void);
bool patch_use_of_vdso_entropy(void);
long patch_catch_the_rest(void);
/* Leads every call of this thread to the hook. Returns why that cannot be done here, or NULL. */
const char *patch_everything(void);
/* Code that makes the call with all of the program's registers, then goes on at `resume`. */
uintptr_t patch_clone_stub(uintptr_t resume);

/* hook.c */
void hook(struct call *call);
/* Runs the handlers of the signals that came during the call, and sets its result. */
void hook_finish(struct call *call, long result);
void hook_context(const struct call *call, ucontext_t *context);
void hook_event(enum urdb_event event, const struct call *call, const char *detail);

/* direct.c: makes the call for real. */
extern URDB_THREAD volatile bool interrupted, signalled;
long direct_call(struct call *call);
void direct_start_call(void);
/* Gives the mask that the call sets for as long as it waits, if it has one. */
bool direct_waiting_mask(const struct call *call, uint64_t *mask);

/* scratch.c: a system call that a helper or the user's expression makes in a copy. */
/*
 * A copy has closed the program's descriptors. Files that it opens get numbers from here on, so
 * that they are not taken for those.
 */
#define FIRST_SCRATCH_DESCRIPTOR 700
long scratch_call(struct call *call);

/* recorded.c: a copy that has come from a recording. */
/* The folder that stands for the root of the file system, or NULL. */
extern const char *recorded_root;
void recorded_start(const char *root, uintptr_t heap_end);
long recorded_move_heap_end(uintptr_t wanted);
/* Has `make` make the call, on the recording's files. */
long recorded_use_files(struct call *call, long (*make)(struct call *call));

/* outside.c */
void outside_note(const struct call *call, long result);
/* The expression has read shared memory whose contents at this moment are not known. */
void outside_note_memory(bool got_todays);
/* malloc draws one random word for itself, wherever it is first called: perhaps in the loader. */
bool outside_is_mallocs_draw(const struct call *call);

/* signals.c */
enum signal_time { BEFORE_CALL, AFTER_CALL };
/*
 * Those of our own signals that the program believes this thread has blocked. We never let the
 * kernel block them.
 */
extern URDB_THREAD uint64_t blocked_in_name;
uint64_t signals_mask(int how, uint64_t mask);
void signals_start(urdb_handler *on_nudge);
/* Tells the kernel of all handlers, as they are noted here. */
void signals_install_all(void);
/* Gives the kernel the program's own handlers and mask. */
void signals_step_aside(void);
void signals_ignore_nudges(void);
uint64_t signals_without_ours(uint64_t mask);
long signals_set_action(const struct call *call);
long signals_set_mask(const struct call *call);
/* For when the program may have set its mask unseen. */
void signals_take_over_mask(void);
long signals_set_stack(const struct call *call);
/* Runs the handlers of those that came before the call, or with a `result`, during it. */
void signals_deliver(struct call *call, long *result);
/* The same for those that came while the thread stood at `context`, waiting for its turn. */
void signals_deliver_at(ucontext_t *context);
/* Acts on a pthread_cancel that came while this thread was on its way to the kernel. */
void signals_repeat_cancel(struct call *call);
/* Whether the handler of the first that is waiting wants an interrupted call made again. */
bool signals_restart_call(void);

/* signal_stack.c */
void signals_keep_waiting(const siginfo_t *info);
bool signals_waiting(void);
/*
 * Whether some signal waits that has come just once. One that has come again is most likely a
 * timer's, and can wait longer.
 */
bool signals_any_waits_alone(void);
int signals_first_waiting(void);
bool signals_take_waiting(siginfo_t *info);
void signals_forget_waiting(void);
/* Returns its lower end, or -errno. `extra` bytes follow its top. `address` may be zero. */
long signals_map_stack(long address, size_t extra);
void signals_use_stack(char *bottom);
void signals_give_thread_a_stack(void);
__attribute__((noreturn)) void signals_exit_thread(long status);

/* spawn.c */
/* Not a result: the hook is to leave for the clone stub. */
#define CLONE_OUTSIDE (-4001)
extern URDB_THREAD bool spawning;
/* Set in a child process that runs beside us in our own memory. */
extern URDB_THREAD bool spawn_is_apart;
extern bool spawn_saw_threads;
bool spawn_is_clone(long number);
/* Whether it makes a process with memory of its own. */
bool spawn_forks(const struct call *call);
bool spawn_makes_thread(const struct call *call);
long spawn(struct call *call);
void spawn_watch_again(void);
/* Turns interception back on if LeakSanitizer's helper thread has ended. */
void spawn_notice_helpers_end(void);
/* Turns CLONE_RETURNED back into the call that it was. Returns whether it was the program's. */
bool spawn_returned(struct call *call, long *result);
typedef void transfer(void *memory, size_t size);
/* Passes on the part of the stack that a vfork child may have changed. */
void spawn_transfer(const struct call *call, transfer *move);

/* mappings.c */
/* A larger mapping of a file is taken not to change. */
#define LARGEST_COPIED_MAPPING (64UL << 20)
bool mappings_maps_file(const struct call *call);
bool mappings_any(void);
bool mappings_has_inode(uint64_t inode);
/* Whether any of this memory is of a file, or shared. */
bool mappings_touch(uintptr_t start, size_t size);
bool mappings_may_be_shared(uintptr_t address);
void mappings_note(const struct call *call, long result);

/* copy.c */
extern bool copy_parent_is_keeper;

/* ending.c */
/* Ends the timeline if the program is about to end, or to go where it cannot be debugged. */
void ending_consider(const struct call *call);
/*
 * Takes our traps, timer and handlers out of a process that another debugger is about to ptrace.
 * That debugger would take our signals for the program's.
 */
void ending_step_aside(void);
/* A child that is being spawned has asked to be traced, so its exec is not followed. */
extern URDB_THREAD bool ending_child_is_traced;

/* private.c */
/* Gives a new copy private memory in place of each mapping that others could change. */
void private_take_all(void);

/* seccomp.c */
bool seccomp_sets_filter(const struct call *call);
long seccomp_set_filter(const struct call *call);

/* descriptors.c */
bool descriptors_ours(long descriptor);
void descriptors_close_ours(void);
void descriptors_close_programs(void);
long descriptors_close_range(unsigned first, unsigned last, long flags);
/* As getdents64, but /proc/self/fd does not show ours. */
long descriptors_list_folder(long folder, char *entries, size_t size);

/* The engine's part. First, the program's call in a thread on the timeline; it may return RETRY. */
long policy_call(struct call *call);
/* Any other call in the real process: ours, an edit's, a child's, or one after the end. */
long policy_unobserved_call(struct call *call);
/* Returns whether the nudge was the engine's to deal with. */
bool policy_nudge(const siginfo_t *info, ucontext_t *context);
/* Gives the engine the result of a clone that spawn() had made from a stub, outside the hook. */
void policy_cloned(const struct call *call, long result);
/* Any thread's call that is about to be made. Returns whether it has been answered instead. */
bool policy_answers(long number, const long arg[6], long *result);
/* Whether a signal that has come between two system calls is to wait for policy_take_signal. */
bool policy_defers_signal(int signal);
bool policy_take_signal(const struct call *call, enum signal_time when, siginfo_t *info);
/* Returns whether the fault was the engine's own. If not, it may have become another. */
bool policy_fault(siginfo_t *info, ucontext_t *context);
/* Whether a new copy is to keep the mapping that starts here as it is, though it is shared. */
bool policy_spares_mapping(uintptr_t start);
/* Turns the engine's own hooks on or off. They are off while the process runs undebugged. */
void policy_watch(bool watched);
/* This is a child that the program has just forked. Returns whether it is followed. */
bool policy_forked(bool may_be_followed);
/* The process is about to run on undebugged. */
void policy_let_go(void);
/* This new copy has just been cut off from the world. */
void policy_confined(void);

#endif
#endif
