/* Goes from one fiber's stack to another's. */
#define FUNCTION(name) .globl name; .hidden name; .type name, @function; name:

  .text
FUNCTION(switch_park)
  .cfi_startproc
  .irp register, rbx, rbp, r12, r13, r14, r15
  push %\register
  .cfi_adjust_cfa_offset 8
  .cfi_rel_offset %\register, 0
  .endr
  push %rax /* keeps the stack aligned */
  .cfi_adjust_cfa_offset 8
  mov %rsp, (%rdi)
  mov %rdx, %rdi
  call *%rsi
1:
  .irp register, rax, r15, r14, r13, r12, rbp, rbx
  pop %\register
  .cfi_adjust_cfa_offset -8
  .endr
  ret
  .cfi_endproc

FUNCTION(switch_resume)
  mov %rdi, %rsp
  jmp 1b

  .section .note.GNU-stack, "", @progbits
