/* The few parts of Octave that we use, under their C++ link names, so no headers are needed. */
#ifndef URDB_LIBOCTINTERP_H
#define URDB_LIBOCTINTERP_H

#include <stdbool.h>
#include <stddef.h>

#pragma GCC visibility push(default)

typedef struct evaluator Evaluator;
typedef struct statement Statement;
typedef struct function Function;
typedef struct symbols Symbols;

/* libstdc++'s std::string. Short text is kept in `local`. */
typedef struct {
  char *text;
  size_t length;
  char local[16];
} String;

/* An octave_value is a pointer to one of these, which counts its users. */
typedef struct counted {
  struct counted_methods *methods;
  long users;
} Counted;

struct counted_methods {
  void (*destroy)(void *), (*destroy_and_free)(void *);
};

/* An octave_value_list. A function that returns one, or a value, takes it as its first argument. */
typedef struct {
  Counted **first, **end, **room_end;
  struct counted_methods *names; /* the start of a string_vector */
  void *rest[28];
} Values;

/* A class's std::type_info, and with single inheritance, its base's. */
typedef struct type {
  void **kind;
  const char *name;
  const struct type *base;
} Type;

typedef Values *executor(Values *, Function *, Evaluator *, int wanted, const Values *arguments);
typedef void visitor(Evaluator *, void *node);

#define STRING "RKNSt7__cxx1112basic_stringIcSt11char_traitsIcESaIcEEE"
#define EVALUATOR "_ZN6octave14tree_evaluator"
#define SYMBOLS "_ZN6octave12symbol_table"
#define SCOPE "RKNS_12symbol_scopeE"
#define EXECUTE "7executeERN6octave14tree_evaluatorEiRK17octave_value_list"

/* Weak, so that a missing one can be reported. */
#define OCTAVE(name) __asm__(name) __attribute__((weak))
extern void *evaluator_methods[] OCTAVE("_ZTVN6octave14tree_evaluatorE");
extern void *function_methods[] OCTAVE("_ZTV20octave_user_function");
extern void *script_methods[] OCTAVE("_ZTV18octave_user_script");
extern void *builtin_methods[] OCTAVE("_ZTV14octave_builtin");
extern void *single_inheritance[] OCTAVE("_ZTVN10__cxxabiv120__si_class_type_infoE");
executor execute_function OCTAVE("_ZN20octave_user_function" EXECUTE);
executor execute_script OCTAVE("_ZN18octave_user_script" EXECUTE);
executor execute_builtin OCTAVE("_ZN14octave_builtin" EXECUTE);
visitor visit_statement OCTAVE(EVALUATOR "15visit_statementERNS_14tree_statementE");
visitor visit_block OCTAVE(EVALUATOR "20visit_statement_listERNS_19tree_statement_listE");
visitor visit_try OCTAVE(EVALUATOR "23visit_try_catch_commandERNS_22tree_try_catch_commandE");
void go_to_frame(Evaluator *, size_t index, bool verbose) OCTAVE(EVALUATOR "10goto_frameEmb");
Values *eval_string(Values *, Evaluator *, const String *, bool silent, int *status, int wanted)
    OCTAVE(EVALUATOR "11eval_stringE" STRING "bRii");
Values *call_by_name(Values *, const char *name, const Values *arguments, int wanted)
    OCTAVE("_ZN6octave5fevalEPKcRK17octave_value_listi");
int statement_line(Statement *) OCTAVE("_ZNK6octave14tree_statement4lineEv");
int statement_column(Statement *) OCTAVE("_ZNK6octave14tree_statement6columnEv");
bool statement_ends_code(Statement *)
    OCTAVE("_ZNK6octave14tree_statement23is_end_of_fcn_or_scriptEv");
extern void *loaded_function_methods[] OCTAVE("_ZTV19octave_dld_function");
void file_of_loaded_function(void) OCTAVE("_ZNK19octave_dld_function13fcn_file_nameB5cxx11Ev");
/* Up to Octave 7, and from 8. */
void *error_system_for(const String *who) OCTAVE("_ZN6octave20__get_error_system__E" STRING);
void *error_system(void) OCTAVE("_ZN6octave20__get_error_system__Ev");

typedef Counted **finder(Counted **, Symbols *, const String *name, const void *scope);
typedef Counted **call_finder(Counted **, Symbols *, const String *name, const Values *arguments,
                              const void *scope);
finder find_function OCTAVE(SYMBOLS "13find_functionE" STRING SCOPE);
finder find_method OCTAVE(SYMBOLS "11find_methodE" STRING "S8_");
call_finder find_for_call OCTAVE(SYMBOLS "13find_functionE" STRING "RK17octave_value_list" SCOPE);
Counted **find_builtin(Counted **, Symbols *, const String *name)
    OCTAVE(SYMBOLS "22find_built_in_functionE" STRING);
Counted **load_function(Counted **, const String *file, const String *folder, const String *class,
                        const String *package, const String *name, bool autoload)
    OCTAVE("_ZN6octave18load_fcn_from_fileE" STRING "S7_S7_S7_S7_b");
/* Up to Octave 9, and in 11. */
void note_folder(void) OCTAVE("_ZN6octave16symbol_scope_rep14cache_dir_nameE" STRING);
void nested_note_folder(void)
    OCTAVE("_ZN6octave12symbol_scope16symbol_scope_rep14cache_dir_nameE" STRING);
int read_key(bool wait) OCTAVE("_ZN6octave5kbhitEb");
void sleep_or_pause(void) OCTAVE("_ZN6octave5sleepEdb");
void save_exception(void *errors, const void *exception)
    OCTAVE("_ZN6octave12error_system14save_exceptionERKNS_19execution_exceptionE");
void raise_error(const char *format, ...) OCTAVE("_Z5errorPKcz");
void delete_memory(void *) OCTAVE("_ZdlPv");
void unblock_signals(void) OCTAVE("octave_unblock_async_signals");
void set_blas_threads(int) OCTAVE("openblas_set_num_threads");

#pragma GCC visibility pop

#endif
