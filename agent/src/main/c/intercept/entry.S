/* Where the program's system calls arrive, and the only code that may enter the kernel. */
#include <sys/syscall.h>

#include "intercept.h"

#define FUNCTION(name) .globl name; .hidden name; .type name, @function; name:
#define LABEL(name) .globl name; .hidden name; name:
#define WAKE_PRIVATE 129
#define VM_AND_VFORK 0x4100
/* The register is saved at this offset from the stack pointer. */
#define SAVED_AT(register, offset) .cfi_escape 0x10, register, 2, 0x77, offset

  .text
  .balign 4096
LABEL(code_start)
LABEL(stub_pool)
  .skip STUB_POOL_SIZE, 0xcc

/*
 * Takes the registers of a syscall instruction, with the address to go on at in %rcx. Moves to the
 * runtime stack: what lies below the program's stack pointer later shows in its uninitialised
 * variables, and must not depend on whether we record or replay.
 */
FUNCTION(hook_entry)
  .cfi_startproc
  .cfi_def_cfa %rsp, 0
  .cfi_register %rip, %rcx
  mov urdb_stack_top@gottpoff(%rip), %r11
  mov %fs:(%r11), %r11
  test %r11, %r11
  jz 1f
  sub %rsp, %r11
  cmp $RUNTIME_STACK_SIZE, %r11
  jb 1f
  add %rsp, %r11
  jmp 2f
1:
  lea -128(%rsp), %r11
  and $-16, %r11
2:
  xchg %r11, %rsp
  .cfi_def_cfa %r11, 0
  push %r11 /* keeps the stack aligned */
  .irp register, r11, rcx, rax, r9, r8, r10, rdx, rsi, rdi, r15, r14, r13, rbp, r12, rbx
  push %\register
  .endr
  mov %r11, %rbx
  mov %rcx, %r12
  .cfi_def_cfa %rbx, 0
  .cfi_register %rip, %r12
  SAVED_AT(3, 0)
  SAVED_AT(12, 8)
  mov %rsp, %rdi
  call hook
LABEL(hook_exit)
  mov %rbx, %r11
  .cfi_undefined %rip
  .irp register, rbx, r12, rbp, r13, r14, r15, rdi, rsi, rdx, r10, r8, r9, rax, rcx
  pop %\register
  .endr
  mov %r11, %rsp
  .cfi_def_cfa %rsp, 0
  .cfi_register %rip, %rcx
  .cfi_restore %rbx
  .cfi_restore %r12
  xor %r11d, %r11d
  jmp *%rcx
  .cfi_endproc

/* For a thread that did not come by hook_entry: goes to the program with the call's registers. */
FUNCTION(hook_leave)
  mov %rdi, %rsp
  mov CALL_STACK_OFFSET(%rdi), %rbx
  jmp hook_exit

/* Copies to or from an address that the program has named. A fault is sent to careful_failure. */
FUNCTION(careful_copy)
  .cfi_startproc
  mov %rdx, %rcx
LABEL(careful_access)
  rep movsb
  mov $1, %eax
  ret
LABEL(careful_failure)
  xor %eax, %eax
  ret
  .cfi_endproc

/* Both sides of a clone stub come here. The parent goes back to the hook with the result. */
FUNCTION(after_clone)
  test %rax, %rax
  jnz 1f
  jmp *%rcx
1:
  shl $32, %rax
  or $CLONE_RETURNED, %rax
  jmp hook_entry

  .globl urdb_syscall
  .type urdb_syscall, @function
urdb_syscall:
  .cfi_startproc
  mov %rdi, %rax
  mov %rsi, %rdi
  mov %rdx, %rsi
  mov %rcx, %rdx
  mov %r8, %r10
  mov %r9, %r8
  mov 8(%rsp), %r9
  syscall
LABEL(after_own_call)
  ret
  .cfi_endproc

/* A signal between the two labels is sent to interrupted_exit, so that no call blocks over it. */
FUNCTION(interruptible_syscall)
  .cfi_startproc
  mov %rdi, %r11
  mov %rsi, %rax
  mov 0(%rdx), %rdi
  mov 8(%rdx), %rsi
  mov 24(%rdx), %r10
  mov 32(%rdx), %r8
  mov 40(%rdx), %r9
  mov 16(%rdx), %rdx
LABEL(interruptible_start)
  cmpb $0, (%r11)
  jne interrupted_exit
  syscall
LABEL(interruptible_end)
  ret
LABEL(interrupted_exit)
  mov $RETRY, %rax
  ret
  .cfi_endproc

FUNCTION(unmap_and_exit)
  mov $SYS_munmap, %eax
  syscall
  mov %rdx, %rdi
  mov $SYS_exit, %eax
  syscall

/* The new thread finds its function and its argument on its stack. */
FUNCTION(clone_thread)
  .cfi_startproc
  mov %rcx, %r10
  mov $SYS_clone, %eax
  syscall
  test %rax, %rax
  jz 1f
  ret
1:
  .cfi_undefined %rip
  pop %rax
  pop %rdi
  call *%rax
  .cfi_endproc

/* The go-between shares our stack, and never touches it. */
FUNCTION(fork_by_go_between)
  .cfi_startproc
  mov %rdi, %r9
  mov $VM_AND_VFORK, %edi
  xor %esi, %esi
  mov $SYS_clone, %eax
  syscall
  test %rax, %rax
  jnz 1f
  mov $SYS_getpid, %eax
  syscall
  mov %rax, (%r9)
  mov $SYS_fork, %eax
  syscall
  test %rax, %rax
  jz 1f
  mov %rax, (%r9)
  xor %edi, %edi
  mov $SYS_exit, %eax
  syscall
1:
  ret
  .cfi_endproc

FUNCTION(exit_waking)
  mov %rdx, %rbx
  movb $0, (%rsi)
  test %rdi, %rdi
  jz 1f
  movl $1, (%rdi)
  mov $WAKE_PRIVATE, %esi
  mov $1, %edx
  mov $SYS_futex, %eax
  syscall
1:
  mov %rbx, %rdi
  mov $SYS_exit, %eax
  syscall

/* gdb knows a signal frame by this name, and libgcc by these very instructions. */
  nop
FUNCTION(__restore_rt)
  movq $SYS_rt_sigreturn, %rax
  syscall
LABEL(after_signal_return)
  nop
  .size __restore_rt, . - __restore_rt
LABEL(code_end)

  .section .note.GNU-stack, "", @progbits
