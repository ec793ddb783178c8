/*
 * Looks at what malloc and its kin return, for allocations.c. The stack must be left as it would
 * have been, so these take the place of the return address and use only r10 and r11.
 */
#define CALLER 0
#define SIZE 8
#define RESULT_PLACE 16
#define OLD_BLOCK 24

	.section .tbss, "awT", @nobits
	.balign 8
pending: .zero 32

	.text
.macro hook name, size, factor=$1, result_place=$0, old_block=$0
	.globl on_\name
	.hidden on_\name
on_\name:
	mov pending@gottpoff(%rip), %r11
	cmpq $0, %fs:CALLER(%r11)
	jne 1f				/* one of them has called another */
	mov (%rsp), %r10
	mov %r10, %fs:CALLER(%r11)
	mov \factor, %r10
	imul \size, %r10
	mov %r10, %fs:SIZE(%r11)
	movq \result_place, %fs:RESULT_PLACE(%r11)
	movq \old_block, %fs:OLD_BLOCK(%r11)
	lea on_return(%rip), %r10
	mov %r10, (%rsp)
1:	jmp *real_\name(%rip)
.endm

	hook malloc, %rdi
	hook calloc, %rdi, factor=%rsi
	hook realloc, %rsi, old_block=%rdi
	hook memalign, %rsi
	hook aligned_alloc, %rsi
	hook posix_memalign, %rdx, result_place=%rdi

on_return:
	mov pending@gottpoff(%rip), %r11
	pushq %fs:CALLER(%r11)
	movq $0, %fs:CALLER(%r11)
	mov %rax, %r10
	cmpq $0, %fs:RESULT_PLACE(%r11)
	je 1f
	test %eax, %eax
	jnz 2f
	mov %fs:RESULT_PLACE(%r11), %r10
	mov (%r10), %r10
1:	cmp %fs:OLD_BLOCK(%r11), %r10
	je 2f				/* it has failed, or has grown a block in its place */
	neg %r10
	add tracked_address(%rip), %r10
	cmp %fs:SIZE(%r11), %r10
	jae 2f
	.globl allocation_trap
	.hidden allocation_trap
allocation_trap:
	int3
2:	ret

	.section .note.GNU-stack, "", @progbits
