/*
 * unwind_from(registers, work, argument) calls work(argument). To an unwinder it looks like a
 * signal's frame, whose caller has those registers. So any thread's stack can be walked.
 */
#define REGISTERS 0x73 /* DW_OP_breg3: an offset from %rbx */
#define OFFSET(index) ((index * 8) & 0x7f) | 0x80, (index * 8) >> 7
#define SAVED(dwarf, index) .cfi_escape 0x10, dwarf, 3, REGISTERS, OFFSET(index)

  .text
  .globl unwind_from
  .hidden unwind_from
  .type unwind_from, @function
unwind_from:
  .cfi_startproc simple
  .cfi_signal_frame
  /* The indices are those of gregset_t. The frame's address is the saved stack pointer. */
  .cfi_escape 0x0f, 4, REGISTERS, OFFSET(15), 0x06
  SAVED(8, 0); SAVED(9, 1); SAVED(10, 2); SAVED(11, 3); SAVED(12, 4); SAVED(13, 5); SAVED(14, 6)
  SAVED(15, 7); SAVED(5, 8); SAVED(4, 9); SAVED(6, 10); SAVED(3, 11); SAVED(1, 12); SAVED(0, 13)
  SAVED(2, 14); SAVED(7, 15); SAVED(16, 16)
  push %rbx
  mov %rdi, %rbx
  mov %rdx, %rdi
  call *%rsi
  pop %rbx
  ret
  .cfi_endproc

  .section .note.GNU-stack, "", @progbits
