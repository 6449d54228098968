/* A checked file together with the files that it uses. It is shared between threads. */
#pragma once

#include "lang/model.h"
#include "lang/study.h"

/* The path of the source that `use std` brings in. */
#define IMM_LIBRARY_PATH "<std>"

typedef enum {
  IMM_SYMBOL_TYPE,
  IMM_SYMBOL_MODEL,
  IMM_SYMBOL_FUNCTION,
  IMM_SYMBOL_CONSTANT,
  IMM_SYMBOL_MEMBER, /* of an enum; also a phase or a direction */
  IMM_SYMBOL_FIELD,
  IMM_SYMBOL_PARAMETER,
  IMM_SYMBOL_VARIABLE,
  IMM_SYMBOL_INPUT,
  IMM_SYMBOL_OUTPUT,
  IMM_SYMBOL_COMPONENT,
  IMM_SYMBOL_LOCAL,
} ImmSymbolKind;

/* A name in the text and the declaration that it means. A declaration refers to itself. */
typedef struct {
  ImmSpan span;
  const ImmNode *declaration;
  ImmSymbolKind kind;
  const ImmType *type; /* NULL where it has none */
} ImmReference;

typedef struct ImmChecker ImmChecker;
typedef struct ImmExercise ImmExercise;

typedef struct {
  GPtrArray *files;  /* ImmSyntax; the main file is the first */
  GPtrArray *tables; /* ImmSource: the files that table () has read */
  /* ImmModel: the declared ones, file by file, a generic one with its default type arguments if it
   * has them; then the other instances of generics. */
  GPtrArray *models;
  GPtrArray *globals;     /* ImmFunction: the top-level constants; each reads only earlier ones */
  GPtrArray *tests;       /* ImmTest, of the main file */
  GPtrArray *properties;  /* ImmProperty (lang/property.h), of the main file */
  GPtrArray *experiments; /* ImmExperiment, of the main file */
  GPtrArray *prunings;    /* ImmPruning, of the main file */
  GPtrArray *simplifications;  /* ImmSimplification, of the main file */
  GArray *references;          /* ImmReference; one span can appear more than once */
  const ImmExercise *exercise; /* of the main file (lang/exercise.h), or NULL */
  gint64 resolution;
  /* If set, the program is good for looking up names only: parts may be missing or invalid. */
  gboolean has_errors;
  ImmChecker *checker;
} ImmProgram;

/* Parses and checks the source, and reads the files that it uses. Never NULL. */
ImmProgram *imm_program_new (ImmSource *source, ImmDiagnostics *diagnostics);
/* The same, and the source uses `stand_in` in place of every file that it names. It puts a
 * student's models under a teacher's tests. */
ImmProgram *imm_program_new_with_stand_in (ImmSource *source, ImmSource *stand_in,
                                           ImmDiagnostics *diagnostics);
ImmProgram *imm_program_ref (const ImmProgram *self);
void imm_program_unref (ImmProgram *self);

/* With no name, the root: the main file's last model. NULL if there is none. */
const ImmModel *imm_program_find_model (const ImmProgram *self, const char *name);

/* Checks text that a user typed for a value, such as `Job(3)`, and gives a function without
 * arguments, which the program owns. NULL after an error. Safe from any thread. */
const ImmFunction *imm_program_check_value (ImmProgram *self, ImmSource *text, const ImmType *type,
                                            ImmDiagnostics *diagnostics);
/* The same for text that may also read the parameters of a model. */
const ImmFunction *imm_program_check_argument (ImmProgram *self, ImmSource *text,
                                               const ImmModel *model, const ImmType *type,
                                               ImmDiagnostics *diagnostics);
/* The same for an expression over a running model, such as `len(p.waiting) > 3`. With no type, any
 * will do. */
const ImmProbe *imm_program_check_probe (ImmProgram *self, ImmSource *text, const ImmModel *root,
                                         const ImmType *type, ImmDiagnostics *diagnostics);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmProgram, imm_program_unref)
