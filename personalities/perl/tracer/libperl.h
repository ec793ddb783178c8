/*
 * The few parts of perl that we use, so no headers are needed. They describe a perl that was built
 * with multiplicity, which passes the interpreter to every function.
 */
#ifndef URDB_LIBPERL_H
#define URDB_LIBPERL_H

#include <stddef.h>
#include <stdint.h>

#pragma GCC visibility push(default)

typedef struct scalar SV;
typedef struct op OP;

/* The start of intrpvar.h. */
typedef struct {
  SV **stack_pointer;
  OP *op;
  SV **pad;
  SV **stack_base;
} Perl;

typedef OP *operation(Perl *);
typedef void signal_hook(Perl *);

/* The head of every value, and the start of its body, from sv.h. */
struct scalar {
  struct body {
    void *stash, *magic;
    size_t length; /* of a string; for an array, its last index */
    size_t room;
    uint64_t integer, number;
  } *body;
  uint32_t references, flags;
  union {
    const char *text;
    SV *referent, **items;
  };
};

enum {
  SV_TYPE = 0xff,
  SV_ARRAY = 11,
  SV_HASH = 12,
  SV_INTEGER = 0x100,
  SV_NUMBER = 0x200,
  SV_TEXT = 0x400,
  SV_REFERENCE = 0x800,
  SV_STALE = 0x40000,
  SV_MAGICAL = 0xe00000,
  SV_CONSTANT = 0x8010000,
  HV_FETCH_JUST_SV = 0x20,
};

/* BASEOP of op.h, and the field that follows it in a statement's op. */
struct op {
  OP *next, *sibling;
  operation *run;
  size_t target;
  uint32_t type_and_flags, line;
};

typedef struct {
  int (*get)(Perl *, SV *, void *magic), (*set)(Perl *, SV *, void *magic);
  void *length, *clear, *free, *copy, *duplicate, *localize;
} MGVTBL;

enum { G_VOID = 1, G_DISCARD = 4, GV_ADD_MULTI = 3, PERL_MAGIC_EXT = '~' };

/* Weak, so that the library also loads into a program that is not perl. */
#define PERL __attribute__((weak))
PERL extern operation *PL_ppaddr[];
PERL extern const char *const PL_op_name[];
PERL extern const uint16_t PL_interp_size;
PERL int32_t Perl_call_argv(Perl *, const char *name, int32_t flags, const char **arguments);
PERL __attribute__((noreturn)) void Perl_croak(Perl *, const char *format, ...);
PERL signal_hook Perl_despatch_signals;
PERL void *Perl_find_runcv(Perl *, uint32_t *unused);
PERL SV *Perl_get_sv(Perl *, const char *name, int32_t flags);
PERL void *Perl_hv_common_key_len(Perl *, SV *, const char *, int32_t, int action, SV *, uint32_t);
PERL void Perl_hv_clear(Perl *, SV *);
PERL void Perl_hv_undef_flags(Perl *, SV *, uint32_t flags);
PERL void Perl_save_destructor_x(Perl *, void (*run)(Perl *, void *), void *argument);
PERL _Bool Perl_sv_2bool_flags(Perl *, SV *, int32_t flags);
PERL char *Perl_sv_2pv_flags(Perl *, SV *, size_t *length, uint32_t flags);
PERL void *Perl_sv_magicext(Perl *, SV *, SV *, int kind, const MGVTBL *, const char *, int32_t);
PERL void Perl_sv_setpv(Perl *, SV *, const char *text);

#pragma GCC visibility pop

#endif
